"""CSV that a spreadsheet shows as it is, and never runs as a formula."""

import csv
import io
import re
from collections.abc import Iterable

# The start of a formula or a comment, after any apostrophes that are part of the text.
_FORMULA = re.compile(r"'*[=+\-@\t\r#%/]")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_guarded(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def unguarded(cell: str) -> str:
    """The text behind a cell that `csv_text` marked with an apostrophe."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guarded(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return f"'{text}" if _FORMULA.match(text) else text
