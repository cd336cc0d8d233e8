"""Items in plain text: a list, a table's column, Burkardt's form or kplib's.

Where the numbers could be read in two ways, the error names the flag that settles it.
"""

import re
from itertools import takewhile
from typing import NamedTuple

from rftfl.model.errors import InputError, at, note, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.spelling import Spelling, readings
from rftfl.model.formats.tables import TextOptions, column_of, plain_name, read_table

FIRST_NUMBERS = dict.fromkeys(("item", "count", "target"))
_COLUMN = ("weight", "weights", "value", "values", "size", "amount", "number", "items", "item")
_TOTAL = ("total", "totals", "subtotal", "grandtotal", "sum")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?")


class _Row(NamedTuple):
    line: int
    numbers: list[Number]
    is_bracketed: bool = False


def items_and_target(
    text: str, options: TextOptions, first: str | None
) -> tuple[list[Number], Number | None]:
    stripped = (
        re.split(r"#|//|^\s*%", line)[0].strip().rstrip(",;\t ") for line in text.split("\n")
    )
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line.strip('"')]
    if lines and lines[0][1].startswith("sep="):
        del lines[0]
    titles = list(takewhile(lambda line: _is_words(line[1]), lines))
    if any(_is_header(re.split(r"[,;\t]", title)) for _, title in titles):
        return _interpreted(_column(text, options), first)
    if len(titles) == len(lines):
        raise InputError("there are no items in it")
    for number, _ in titles:
        note(f"line {number} is taken for a title, and skipped")
    return _interpreted(_rows(lines[len(titles) :], options), first)


def _is_words(line: str) -> bool:
    start = re.match(r'"?\s*([^\W\d_]+)', line)
    return bool(start and start[1].lower() not in ("nan", "inf", "infinity") and len(start[1]) > 1)


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and any(plain_name(cell) in _COLUMN for cell in cells)


def _column(text: str, options: TextOptions) -> list[_Row]:
    table = read_table(text, options, _is_header)
    # A column called "item" holds names if there is another that could hold the numbers.
    column = column_of(table.header or [], _COLUMN[:-2])
    if column is None and (column := column_of(table.header or [], _COLUMN)) is None:
        raise InputError("no column is called weight, value or item")
    spelling, items = table.spelling([column], options.decimal), []
    for line, cells in table.rows:
        with at(f"line {line}"):
            cell = cells[column] if column < len(cells) else ""
            items.append(non_negative(spelling.plain(cell), "the item"))
            if any(plain_name(label) in _TOTAL for label in cells):
                raise InputError(
                    "this row looks like a total; remove it, or rename it if it is an item"
                )
    return [_Row(table.rows[0].line, items, True)]


def _rows(lines: list[tuple[int, str]], options: TextOptions) -> list[_Row]:
    separator = options.separator() or _separator(lines, options.decimal)
    split = [(number, _cells(line, separator), line.startswith("[")) for number, line in lines]
    every_cell = (cell for _, cells, _ in split for cell in cells)
    spelling, rows = Spelling(every_cell, options.decimal, separator == ";"), []
    for number, cells, is_bracketed in split:
        with at(f"line {number}"):
            numbers = [non_negative(spelling.plain(c), f"item {k}") for k, c in enumerate(cells, 1)]
        rows.append(_Row(number, numbers, is_bracketed))
    return rows


def _cells(line: str, separator: str) -> list[str]:
    if line.startswith("[") and line.endswith("]"):
        line, separator = line[1:-1].strip(), ";" if ";" in line else ","
    sign = re.escape(separator)
    # Spaces separate too, except between semicolons, where they may set thousands apart.
    word = rf'[^{sign}"]++' if separator in ";\n" else rf'[^{sign} \t"]++'
    tokens = re.findall(rf'"[^"]*+"|{word}|{sign}[ \t]*+(?={sign})|"', line)
    cells = [
        t[1:-1] if len(t) > 1 and t[0] == '"' else t.strip(separator) for t in tokens if t.strip()
    ]
    return [cell.strip() for cell in cells]


def _separator(lines: list[tuple[int, str]], decimal: str | None) -> str:
    """What separates the numbers on a line. A line break means that each line is one number."""
    bare = [(n, re.sub(r'"[^"]*+"', "", line)) for n, line in lines if not line.startswith("[")]
    if any(";" in line for _, line in bare):
        return ";"
    spaced = [(number, line) for number, line in bare if " " in line]
    if spaced and len(bare) > 2 and all(_SPACED_THOUSANDS.fullmatch(line) for _, line in spaced):
        if decimal:
            return "\n"
        if not all(len(line.split()) == 2 and len(set(line.split())) == 1 for _, line in spaced):
            raise _one_or_more(*spaced[0], "space")
    words = [(number, word) for number, line in bare for word in line.split()]
    inner = [(number, word.strip(",")) for number, word in words if "," in word.strip(",")]
    if decimal:
        return " " if inner else ","
    looks_grouped = all(_THOUSANDS.fullmatch(word) for _, word in inner)
    has_lone_commas = any(word != word.strip(",") for _, word in words)
    looks_decimal = len(words) > 1 and not has_lone_commas and all(readings(w) for _, w in inner)
    if inner and (looks_grouped or looks_decimal):
        raise _one_or_more(*inner[0], "comma")
    return ","


def _one_or_more(line: int, word: str, separator: str) -> InputError:
    return InputError(
        f"line {line}: {quoted(word)} could be one item or several; say "
        f"--delimiter {separator} for several, or for one, --decimal point or --decimal comma"
    )


def _interpreted(rows: list[_Row], first: str | None) -> tuple[list[Number], Number | None]:
    widths, place = [len(row.numbers) for row in rows], f"line {rows[0].line}"
    numbers = [number for row in rows for number in row.numbers]
    if (
        first is None
        and len(rows) in (2, 3)
        and widths[0] == 1
        and all(r.is_bracketed for r in rows[1:])
    ):
        return rows[1].numbers, numbers[0]
    if first is None and widths[:2] == [1, 1] and set(widths[2:]) == {2}:
        return _knapsack(rows)
    if first == "target":
        return numbers[1:], numbers[0]
    if first == "count":
        _check_count(place, numbers[0], len(numbers) - 1)
        return numbers[1:], None
    is_one_list = len(rows) == 1 or max(widths) == 1
    if first is None and not is_one_list and widths[0] > 1:
        raise InputError(
            f"{place}: expected one item a line, or all on one line; "
            "if every number is an item, say --first item"
        )
    counts_the_rest = numbers[:1] == [len(numbers) - 1] and not rows[0].is_bracketed
    if first is None and (not is_one_list or counts_the_rest):
        raise InputError(
            f"{place}: the first number, {numbers[0]}, could be a count, a target or an item; "
            "say which with --first count, --first target or --first item"
        )
    return numbers, None


def _knapsack(rows: list[_Row]) -> tuple[list[Number], Number]:
    """kplib: the count, the capacity, then a profit and an equal weight a line."""
    _check_count(f"line {rows[0].line}", rows[0].numbers[0], len(rows) - 2)
    for line, (profit, weight), _ in rows[2:]:
        if profit != weight:
            raise InputError(f"line {line}: profit and weight differ, so this is not subset sum")
    return [row.numbers[1] for row in rows[2:]], rows[1].numbers[0]


def _check_count(place: str, announced: Number, found: int) -> None:
    if announced != found:
        raise InputError(f"{place}: {announced} items announced but {found} follow")
