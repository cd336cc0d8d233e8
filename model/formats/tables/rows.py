"""Delimited text, as rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from rftfl.model.errors import InputError, note
from rftfl.model.formats.spreadsheet import unguarded
from rftfl.model.formats.tables.spelling import readings

COMMENT = re.compile(r"(?:#|%|//)+\s*")
ROWS_TO_SNIFF = 200
_FRACTION = re.compile(r"\d+\s*/\s*\d+")


class Row(NamedTuple):
    """Empty cells at its end are left out."""

    line: int
    cells: list[str]


def is_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"\u00a0')) and not COMMENT.match(line.lstrip())


def is_number(cell: str) -> bool:
    return cell.isdigit() or bool(readings(cell) or _FRACTION.fullmatch(cell))


def sniffed_delimiter(lines: list[str]) -> str:
    sample = [line.strip(" ") for line in islice(filter(is_content, lines), ROWS_TO_SNIFF)]
    body = sample[1:] or sample
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line.rstrip() for line in body) > len(body):
            return delimiter
    # Commas that occur only inside numbers, between spaces, belong to those numbers.
    words = [line.partition("#")[0].split() for line in body]
    spaced = all(len(row) > 1 and all("," not in w or readings(w) for w in row) for row in words)
    ends_in_comma = any(word.endswith(",") for row in words for word in row)
    return " " if (spaced and not ends_in_comma) or not any("," in line for line in body) else ","


def split_rows(lines: list[str], delimiter: str, skip: int) -> Iterator[Row]:
    start, in_row = 0, False

    def wanted_lines() -> Iterator[str]:
        nonlocal start, in_row
        for number, line in enumerate(lines[skip:], skip + 1):
            if in_row or is_content(line):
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
