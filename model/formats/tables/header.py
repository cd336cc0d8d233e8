"""From text to a table: first whether there is a header, and then which rows are not data."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from rftfl.model.errors import InputError, note, quoted
from rftfl.model.formats.tables.headings import has_word, plain_name
from rftfl.model.formats.tables.options import TextOptions
from rftfl.model.formats.tables.rows import (
    COMMENT,
    ROWS_TO_SNIFF,
    Row,
    is_content,
    is_number,
    sniffed_delimiter,
    split_rows,
)
from rftfl.model.formats.tables.table import BLANKS, Table

_MOST_TITLE_ROWS = 10
_NOT_A_WORD = frozenset(
    ("nan", "inf", "infinity", "unknown", "missing", "tbd", *map(plain_name, BLANKS))
)
_TOTALS = ("total", "totals", "subtotal", "grandtotal", "sum")


def read_rows(text: str, options: TextOptions, known: Collection[str]) -> tuple[list[Row], str]:
    """The rows from the header on, and their delimiter. `known` are words that headings use."""
    lines, stated = text.split("\n"), options.separator()
    if hint := re.fullmatch(r'"?sep=([^\w"])"?\W*', lines[0]):
        lines[0], stated = "", stated or hint[1]
    for delimiter in "" if options.header == "no" else stated or "\t;|, ":
        if found := _known_header(lines, delimiter, known):
            if title := next(filter(is_content, lines[: found.line - 1]), None):
                note(f"{quoted(title.strip())} is above the header, and is taken for a title")
            rows = [found, *split_rows(lines, delimiter, found.line)]
            return _with_last_heading(rows, lines, delimiter), delimiter
    delimiter = stated or sniffed_delimiter(lines)
    rows = list(split_rows(lines, delimiter, 0))
    for _ in range(_MOST_TITLE_ROWS):
        if len(rows) > 1 and _is_title(rows[0].cells, rows[1].cells):
            note(f"line {rows.pop(0).line} is taken for a title, and skipped")
    return _with_last_heading(rows, lines, delimiter), delimiter


def as_table(rows: list[Row], delimiter: str, stated: str | None, known: Collection[str]) -> Table:
    """`stated` is "yes" or "no" if the user has said whether the first row is a header."""
    has_header = stated == "yes" or (stated is None and bool(rows) and _is_header(rows, known))
    header = rows[0].cells if rows and has_header else None
    body = [row for row in rows[1:] if row.cells != header] if has_header else rows
    if has_header and body and all(map(is_number, header or ())):
        header, body = None, rows[1:]  # Numbers name no column, and a row may equal them.
    if not body:
        raise InputError("there are no rows in it")
    if header and delimiter != "," and _has_row_names(header, body):
        header = ["", *header]
    table = Table(header, _filled(body, header, delimiter), delimiter)
    if header and _is_row_of_units(table):
        note(f"line {body[0].line} is taken for a row of units, and skipped")
        table = replace(table, rows=table.rows[1:])
    return table


def is_total(row: Row) -> bool:
    return any(plain_name(cell[:20]) in _TOTALS for cell in row.cells if not cell.isdigit())


def without_totals(table: Table, totals: Collection[int], stated: str | None) -> Table:
    """Drop the rows on the lines `totals`. Unless `stated` says "skip", ask first."""
    if not totals or stated == "keep":
        return table
    if stated is None:
        raise InputError(
            f"line {min(totals)}: this row looks like a total; "
            "leave it out with --totals skip, or say --totals keep"
        )
    note(f"line {min(totals)} is taken for a row of totals, and skipped")
    if not (rows := [row for row in table.rows if row.line not in totals]):
        raise InputError("there are no rows in it but totals")
    return replace(table, rows=rows)


def _known_header(lines: list[str], delimiter: str, known: Collection[str]) -> Row | None:
    """A row with two known headings. It may follow a title, or be written as a comment."""
    passed, commented = 0, None
    for number, line in enumerate(islice(lines, ROWS_TO_SNIFF), 1):
        comment = COMMENT.match(line.lstrip())
        bare = line.lstrip()[comment.end() :] if comment else line
        if comment and bare[:1] == delimiter:
            bare, comment = f"no{bare}", None  # A column that is headed "#".
        try:
            cells = next(split_rows([bare], delimiter, 0)).cells
        except (InputError, StopIteration):
            continue
        is_header = sum(plain_name(c) in known for c in cells) > 1 and not any(
            map(is_number, cells)
        )
        if comment:
            commented = Row(number, cells) if is_header and not passed else commented
        elif is_header and _fits_below(cells, lines[number : number + ROWS_TO_SNIFF], delimiter):
            return Row(number, cells)
        elif commented and not passed and len(commented.cells) != len(cells):
            commented, passed = None, 1
        elif (passed := passed + 1) > _MOST_TITLE_ROWS or sum(map(is_number, cells)) > 1:
            break
    return commented


def _with_last_heading(rows: list[Row], lines: list[str], delimiter: str) -> list[Row]:
    """A blank heading at the end, if dropped, would pass for R's missing one at the start."""
    is_short = len(rows) > 1 and len(rows[0].cells) + 1 == len(rows[1].cells)
    if is_short and delimiter != " " and lines[rows[0].line - 1].rstrip("\r ").endswith(delimiter):
        rows[0].cells.append("")
    return rows


def _fits_below(cells: list[str], lines: list[str], delimiter: str) -> bool:
    """A title such as "Distance from town to town" is no header split at its spaces."""
    if delimiter != " ":
        return True
    return sniffed_delimiter(["", "x", *lines]) == " " and any(
        len(line.split()) >= len(cells) for line in filter(is_content, lines)
    )


def _is_title(first: list[str], second: list[str]) -> bool:
    return len(first) == 1 < len(second) and _is_word(first[0])


def _is_word(cell: str) -> bool:
    return (
        any(map(str.isalpha, cell)) and not is_number(cell) and plain_name(cell) not in _NOT_A_WORD
    )


def _is_header(rows: list[Row], known: Collection[str]) -> bool:
    """A header differs in kind from the rows below it, and its cells are none of theirs."""
    first, below = rows[0].cells, [row.cells for row in rows[1:] if row.cells != rows[0].cells]
    if not first[0] and any(cells[0] for cells in below):
        return True  # The corner above an index.
    known_count = sum(plain_name(cell) in known for cell in first)
    if any(map(is_number, first)):
        is_likely = known_count > 1 and bool(below)
    else:
        sample = below[:ROWS_TO_SNIFF]
        over_numbers = any(
            _is_word(cell)
            and 2 * sum(is_number("".join(c[k : k + 1])) for c in sample) > len(sample)
            for k, cell in enumerate(first)
        )
        has_known_word = any(has_word(cell, known) for cell in first)
        if known_count > 1 or (over_numbers and has_known_word):
            return True
        is_likely = over_numbers or (has_known_word and bool(below))
    words = set(filter(_is_word, first))
    return is_likely and bool(words) and all(map(words.isdisjoint, below))


def _has_row_names(header: list[str], body: list[Row]) -> bool:
    """R's write.table numbers the rows, and writes no heading above the numbers."""
    numbered = (cells[0] == str(k) for k, (_, cells) in enumerate(body, 1))
    return all(len(cells) == len(header) + 1 for _, cells in body) and all(numbered)


def _filled(rows: list[Row], header: list[str] | None, delimiter: str) -> list[Row]:
    """Under a header, a short row ends in blanks. Without one, it is a slip."""
    width = len(header or rows[0].cells)
    for line, cells in rows:
        if len(cells) > width or (header is None and len(cells) < width):
            where = "the header" if header else f"line {rows[0].line}"
            may_be_split = delimiter == "," and len(cells) > width
            hint = "; quote a number with a comma in it" if may_be_split else ""
            raise InputError(f"line {line}: {len(cells)} cells, but {where} has {width}{hint}")
        cells += [""] * (width - len(cells))
    return rows


def _is_row_of_units(table: Table) -> bool:
    """Words over the columns of numbers, and nothing or a bracket over the others."""
    if len(table.rows) < 2:
        return False
    first, rest = table.rows[0].cells, replace(table, rows=table.rows[1:ROWS_TO_SNIFF])
    units = [k for k, cell in enumerate(first) if cell not in BLANKS]
    return bool(units or "-" in first) and all(
        first[k][0] in "([" or (rest.is_numeric(k) and _is_unit(first[k])) for k in units
    )


def _is_unit(cell: str) -> bool:
    return not any(map(str.isdigit, cell[:1])) and (_is_word(cell) or cell in ("$", "€", "£", "%"))
