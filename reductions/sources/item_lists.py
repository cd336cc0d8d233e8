"""Items in plain text: a list, a table's column, Burkardt's form or a knapsack file.

Where the numbers could be read in two ways, the error names the flag that settles it.
"""

import re
from itertools import takewhile
from typing import NamedTuple

from rftfl.model.errors import InputError, at, choose, note, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.tables.options import TextOptions
from rftfl.model.formats.tables.spelling import Spelling, readings
from rftfl.reductions.sources.item_tables import ItemOptions, column_of_items, is_table

FIRST_NUMBERS = dict.fromkeys(("item", "count", "target"))
_KNAPSACK_COLUMNS = {"profit": 0, "value": 0, "weight": 1, "column1": 0, "column2": 1}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?")


class _Row(NamedTuple):
    line: int
    numbers: list[Number]
    is_bracketed: bool = False


def items_and_target(text: str, options: ItemOptions) -> tuple[list[Number], Number | None]:
    if is_table(text, options):
        return _interpreted([_Row(1, column_of_items(text, options), True)], options)
    stripped = (
        re.split(r"#|//|^\s*%", line)[0].strip().rstrip(",;\t ") for line in text.split("\n")
    )
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line.strip('"')]
    if lines and lines[0][1].startswith("sep="):
        del lines[0]
    if array := re.fullmatch(r"\[([^][]*)\]", "\n".join(line for _, line in lines)):
        lines = [
            (lines[0][0], f"[{array[1].strip()}]".replace("\n", ","))
        ]  # JSON's, over many lines.
    titles = (
        list(takewhile(lambda line: _is_words(line[1]), lines)) or lines[: options.header == "yes"]
    )
    if len(titles) == len(lines):
        raise InputError("there are no items in it")
    for number, _ in titles:
        note(f"line {number} is taken for a title, and skipped")
    if options.item_column is not None and not _is_knapsack(lines[len(titles) :]):
        return column_of_items(text, options), None
    rows = _rows(lines[len(titles) :], options)
    if options.header == "yes" and all(len(row.numbers) == 1 for row in rows):
        rows = [_Row(rows[0].line, [row.numbers[0] for row in rows], True)]  # A headed column.
    if not titles and options.header is None and options.first is None:
        _check_for_numbered_heading(rows, options)
    return _interpreted(rows, options)


def _is_words(line: str) -> bool:
    start = re.match(r'"?\s*([^\W\d_]+)', line)
    return bool(start and start[1].lower() not in ("nan", "na", "inf", "infinity"))


def _is_knapsack(lines: list[tuple[int, str]]) -> bool:
    cells = [re.split(r"[\s,;]+", line) for _, line in lines]
    starts = 1 if len(cells[0]) == 2 else 2
    return cells[0][0] == str(len(cells) - starts) and {*map(len, cells[starts:])} == {2}


def _check_for_numbered_heading(rows: list[_Row], options: ItemOptions) -> None:
    """pandas heads a column that has no name with a 0."""
    if len(rows) > 1 and rows[0].numbers == [0] and all(len(row.numbers) == 1 for row in rows):
        doubt = f"line {rows[0].line}: the 0 could be an item, or a heading from pandas"
        if options.counts_zeros:
            raise InputError(f"{doubt}; say --first item or --header yes")
        note(f"{doubt}; it is kept, and changes no answer")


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


def _interpreted(rows: list[_Row], options: ItemOptions) -> tuple[list[Number], Number | None]:
    first = options.first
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
        return _knapsack(rows[0], rows[2:], options.item_column, None), numbers[1]
    if first in (None, "count") and len(rows) > 1 and widths[0] == 2:
        if set(widths[1:]) == {2} and numbers[0] == len(rows) - 1:
            note(f"{place} is taken for a knapsack's count and capacity")
            return _knapsack(rows[0], rows[1:], options.item_column, "weight"), numbers[1]
        if numbers[0] == len(numbers) - 2:
            note(f"{place} is taken for the count and the target")
            return numbers[2:], numbers[1]
    if first == "target" and len(rows) > 1 and widths[0] == 2 and numbers[1] == len(numbers) - 2:
        note(f"{place} is taken for the target and the count")
        return numbers[2:], numbers[0]
    if first == "target":
        return numbers[1:], numbers[0]
    if first == "count":
        _check_count(place, numbers[0], len(numbers) - 1)
        return numbers[1:], None
    is_one_list = len(rows) == 1 or max(widths) == 1
    if first is None and not is_one_list and widths[0] > 1:
        raise InputError(
            f"{place}: expected one item a line, or all on one line; "
            "name a column with --item-column, or if every number is an item, say --first item"
        )
    counts_the_rest = numbers[:1] == [len(numbers) - 1] and not rows[0].is_bracketed
    if first is None and (not is_one_list or counts_the_rest):
        raise InputError(
            f"{place}: the first number, {numbers[0]}, could be a count, a target or an item; "
            "say which with --first count, --first target or --first item"
        )
    return numbers, None


def _knapsack(count: _Row, rows: list[_Row], stated: str | None, usual: str | None) -> list[Number]:
    """A profit and a weight a line. Where they differ, the `usual` column is taken, if any is."""
    _check_count(f"line {count.line}", count.numbers[0], len(rows))
    differing = next((row for row in rows if row.numbers[0] != row.numbers[1]), None)
    if differing and stated is None:
        doubt = f"line {differing.line}: profit and weight differ"
        if usual is None:
            raise InputError(
                f"{doubt}, so this is not subset sum; --item-column weight takes those"
            )
        note(
            f"{doubt}; the second column, the weight, is the item, unless --item-column says profit"
        )
    return [row.numbers[choose(_KNAPSACK_COLUMNS, stated or "weight", "column")] for row in rows]


def _check_count(place: str, announced: Number, found: int) -> None:
    if announced != found:
        raise InputError(f"{place}: {announced} items announced but {found} follow")
