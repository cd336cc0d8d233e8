"""Files that hold text inside them: gzip, and the sheets of an xlsx workbook."""

import csv
import gzip
import io
import warnings
import zipfile
import zlib
from typing import Any

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.tables.headings import listed
from rftfl.model.limits import MAX_BYTES, MAX_RECORDS

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
_MOST_CELLS = 10 * MAX_RECORDS


def unpacked(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"it is compressed with gzip, but damaged: {error}") from None
    _check_size(len(data))
    return data


def sheet_text(data: bytes, sheet: str | None) -> str:
    """One sheet as text with tabs, a line for each row. Without a name, it must be the only one."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            _check_size(sum(member.file_size for member in archive.infolist()))
            warnings.simplefilter("ignore")  # About styles, which are not read.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            names = [each.title for each in book.worksheets]
            if sheet is not None and sheet not in names:
                raise InputError(
                    f"there is no sheet {quoted(sheet)}; its sheets are {listed(names)}"
                )
            texts = {name: _text(book[name]) for name in ([sheet] if sheet else names)}
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parts raise.
        raise InputError(
            "this is a zip archive, or a workbook that cannot be read; "
            "unpack it, or save the sheet as CSV"
        ) from None
    filled = [name for name, text in texts.items() if text.strip()]
    if len(filled) > 1:
        remedy = f"name one after the file, as in FILE.xlsx#{filled[0]}"
        raise InputError(f"it has the sheets {listed(filled)}; {remedy}")
    return texts[filled[0]] if filled else ""


def _text(sheet: Any) -> str:
    sheet.reset_dimensions()  # A file may claim any size.
    text, cells = io.StringIO(), 0
    writer = csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if (cells := cells + len(row)) > _MOST_CELLS or number >= MAX_RECORDS:
            raise InputError(
                f"a sheet is past the limit of {MAX_RECORDS:,} rows or {_MOST_CELLS:,} cells"
            )
        values = ["" if cell is None else " ".join(str(cell).split()) for cell in row]
        # An apostrophe keeps a name from being taken for a comment, as in our own CSV.
        values[:1] = [
            f"'{cell}" if cell.startswith(("#", "%", "/")) else cell for cell in values[:1]
        ]
        writer.writerow(values if any(values) else ())
        _check_size(text.tell())
    return text.getvalue()


def _check_size(count: int) -> None:
    if count > MAX_BYTES:
        raise InputError(f"unpacked, it is larger than {MAX_BYTES >> 20} MB, the limit")
