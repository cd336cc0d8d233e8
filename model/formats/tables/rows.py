"""Delimited text as people and spreadsheets save it."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from rftfl.model.errors import InputError, note, quoted
from rftfl.model.formats.spelling import Spelling, readings
from rftfl.model.formats.spreadsheet import unguarded

_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_COMMENT = re.compile(r"(?:#|%|//)+\s*")
_ROWS_TO_SNIFF, _MOST_TITLE_ROWS = 200, 10


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class TextOptions:
    """What a file cannot always say of itself."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None

    def separator(self) -> str | None:
        named = _NAMED.get(self.delimiter or "", self.delimiter)
        if named is not None and (len(named) != 1 or named in '"\n\r' or named.isalnum()):
            raise InputError(f"the delimiter must be one sign, tab or space, not {quoted(named)}")
        return named


@dataclass(frozen=True)
class Table:
    """`header` is None if the file has none. No row is wider than a header."""

    header: list[str] | None
    rows: list[Row]
    delimiter: str

    def spelling(self, columns: Sequence[int], stated: str | None) -> Spelling:
        cells = (row.cells[k] for row in self.rows for k in columns if k < len(row.cells))
        return Spelling(cells, stated, self.delimiter == ";")


def plain_name(name: str) -> str:
    """A heading without case, spacing, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]+", "", re.sub(r"[(\[][^(\[]*$", "", name.casefold()))


def column_of(header: Sequence[str], synonyms: Sequence[str], flag: str = "") -> int | None:
    """The column called by the first synonym, or else by exactly one of the others."""
    names = [plain_name(name) for name in header]
    for wanted in (synonyms[:1], synonyms):
        matches = [k for k, name in enumerate(names) if name in wanted]
        if len(matches) > 1:
            both = " and ".join(quoted(header[k]) for k in matches[:2])
            remedy = f"choose with {flag}" if flag else "rename one"
            raise InputError(f"both {both} could be the {synonyms[0]} column; {remedy}")
        if matches:
            return matches[0]
    return None


def read_table(text: str, options: TextOptions, is_header: Callable[[list[str]], bool]) -> Table:
    lines, stated = text.split("\n"), options.separator()
    if hint := re.fullmatch(r'"?sep=([^\w"])"?\W*', lines[0]):
        lines[0], stated = "", stated or hint[1]
    for delimiter in stated or "\t;|, ":
        if found := _header_row(lines, delimiter, is_header):
            titles = [line for line in lines[: found.line - 1] if _is_content(line)]
            if titles:
                note(f"{quoted(titles[0].strip())} is above the header, and is taken for a title")
            rows = list(_rows(lines, delimiter, found.line))
            return _checked(
                Table(found.cells, [r for r in rows if r.cells != found.cells], delimiter)
            )
    delimiter = stated or _sniffed(lines)
    rows = list(_rows(lines, delimiter, 0))
    if len(rows) > 1 and _is_title(rows[0].cells, rows[1].cells):
        note(f"line {rows.pop(0).line} is taken for a title or a header, and skipped")
    return _checked(Table(None, rows, delimiter))


def _is_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"\u00a0')) and not _COMMENT.match(line.lstrip())


def _header_row(
    lines: list[str], delimiter: str, is_header: Callable[[list[str]], bool]
) -> Row | None:
    """A header may follow a title, and some programs write it as a comment."""
    passed, commented = 0, None
    for number, line in enumerate(islice(lines, _ROWS_TO_SNIFF), 1):
        comment = _COMMENT.match(line.lstrip())
        try:
            cells = next(
                _rows([line.lstrip()[comment.end() :] if comment else line], delimiter, 0)
            ).cells
        except (InputError, StopIteration):
            continue
        if comment:
            commented = Row(number, cells) if not passed and is_header(cells) else commented
        elif is_header(cells):
            return Row(number, cells)
        elif commented and not passed and len(commented.cells) != len(cells):
            commented, passed = None, 1
        elif (passed := passed + 1) > _MOST_TITLE_ROWS or _numbers_in(cells) > 1:
            break
    return commented


def _sniffed(lines: list[str]) -> str:
    sample = [line.strip() for line in islice(filter(_is_content, lines), _ROWS_TO_SNIFF)]
    body = sample[1:] or sample
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in body) > len(body):
            return delimiter
    # Commas that occur only inside numbers, between spaces, belong to those numbers.
    words = [line.partition("#")[0].split() for line in body]
    spaced = all(len(row) > 1 and all("," not in w or readings(w) for w in row) for row in words)
    ends_in_comma = any(word.endswith(",") for row in words for word in row)
    return " " if (spaced and not ends_in_comma) or not any("," in line for line in body) else ","


def _rows(lines: list[str], delimiter: str, skip: int) -> Iterator[Row]:
    start, in_row = 0, False

    def wanted_lines() -> Iterator[str]:
        nonlocal start, in_row
        for number, line in enumerate(lines[skip:], skip + 1):
            if in_row or _is_content(line):
                start, in_row = start if in_row else number, True
                yield (line.expandtabs(1).strip() if delimiter == " " else line) + "\n"
            elif re.match(rf"#\w[^{re.escape(delimiter)} ]*{re.escape(delimiter)}.*\d", line):
                note(f"line {number} starts with #, so it is a comment; quote a name that does")

    try:
        for raw in csv.reader(wanted_lines(), delimiter=delimiter, skipinitialspace=True):
            in_row = False
            cells = [cell.strip() for cell in raw]
            if delimiter == " " and "#" in cells:
                del cells[cells.index("#") :]
            while cells and not cells[-1]:
                cells.pop()
            if any("\n" in cell and delimiter in cell for cell in cells) or raw[-1].endswith("\n"):
                raise InputError(f"line {start}: a quotation mark is not closed on its line")
            if cells:
                yield Row(start, [unguarded(cell) for cell in cells])
    except csv.Error as error:
        raise InputError(f"line {start}: not a row of a table: {error}") from None


def _numbers_in(cells: list[str]) -> int:
    return sum(bool(readings(cell)) for cell in cells)


def _is_title(first: list[str], second: list[str]) -> bool:
    """Words alone above a row of another shape, or above numbers where it has none."""
    if not first[0][:1].isalpha() or any(c.lower() in ("nan", "inf", "infinity") for c in first):
        return False
    if len(first) == 1 < len(second):
        return True
    return not _numbers_in(first) and _numbers_in(second) == len(second)


def _checked(table: Table) -> Table:
    if not table.rows:
        raise InputError("there are no rows in it")
    width = len(table.header or table.rows[0].cells)
    for line, cells in table.rows:
        if len(cells) > width or (table.header is None and len(cells) < width):
            where = "the header" if table.header else f"line {table.rows[0].line}"
            hint = "; quote a number with a comma in it" if table.delimiter == "," else ""
            hint *= len(cells) > width
            raise InputError(f"line {line}: {len(cells)} cells, but {where} has {width}{hint}")
    return table
