"""Items that are one column of a table."""

from contextlib import suppress
from dataclasses import dataclass

from rftfl.model.errors import InputError, at, note, without_notes
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.tables.header import as_table, is_total, read_rows, without_totals
from rftfl.model.formats.tables.headings import column_of, described, plain_name
from rftfl.model.formats.tables.options import TextOptions
from rftfl.model.formats.tables.rows import is_number
from rftfl.model.formats.tables.table import Table

_ITEMS = ("weight", "weights", "value", "values", "size", "amount")
_HEADING_WORDS = frozenset((*_ITEMS, "item", "items", "number", "name", "id"))


@dataclass(frozen=True, kw_only=True)
class ItemOptions(TextOptions):
    """`first` says what the first number of a list is. `counts_zeros` is true if an item of 0
    could change the answer."""

    first: str | None = None
    item_column: str | None = None
    counts_zeros: bool = False


def is_table(text: str, options: ItemOptions) -> bool:
    """Rows with several cells, under a header or with text among them, and not a titled list."""
    with suppress(InputError), without_notes():
        rows, delimiter = read_rows(
            text[:100_000].rpartition("\n")[0] if len(text) > 100_000 else text,
            options,
            _HEADING_WORDS,
        )
        if (
            not rows
            or max(len(row.cells) for row in rows[1:] or rows) < 2
            or "[" in rows[-1].cells[0]
        ):
            return False
        first = rows[0].cells
        is_known = len(first) > 1 and any(plain_name(cell) in _HEADING_WORDS for cell in first)
        if is_known and delimiter != " ":
            return True
        table = as_table(rows, delimiter, options.header, _HEADING_WORDS)
        has_text = not all(map(table.is_numeric, range(table.width)))
        is_headed = table.header is not None and len(table.rows) > 1
        return any(map(table.is_numeric, range(table.width))) and (has_text or is_headed)
    return False


def column_of_items(text: str, options: ItemOptions) -> list[Number]:
    table = as_table(*read_rows(text, options, _HEADING_WORDS), options.header, _HEADING_WORDS)
    table = without_totals(table, [row.line for row in table.rows if is_total(row)], options.totals)
    column = _item_column(table, options.item_column)
    spelling, items = table.spelling([column], options.decimal), []
    for line, cells in table.rows:
        with at(f"line {line}"):
            items.append(non_negative(spelling.plain(cells[column]), "the item"))
    if _ends_in_bare_total(table, items):
        items = items[: len(without_totals(table, [table.rows[-1].line], options.totals).rows)]
    if options.item_column is None:
        note(described(table.names, {"item": column}))
    return items


def _item_column(table: Table, stated: str | None) -> int:
    if stated is not None:
        return table.named(stated, "--item-column")
    if (headed := column_of(table.header or (), _ITEMS, "--item-column")) is not None:
        return headed
    numeric = [k for k in range(table.width) if table.is_numeric(k) and not table.is_unnamed(k)]
    if len(numeric) > 1:
        numeric = [k for k in numeric if not table.is_index(k)]
    if len(numeric) != 1 or _has_unread_numbers(table, numeric[0]):
        raise table.doubt("it is not clear which column holds the items", "say --item-column")
    return numeric[0]


def _has_unread_numbers(table: Table, chosen: int) -> bool:
    """Beside an index, a column of amounts such as "$12" is more likely to be meant."""
    others = (table.rows[0].cells[k] for k in range(table.width) if k != chosen)
    return table.is_index(chosen) and any(is_number(cell.strip("$€£ %kg")) for cell in others)


def _ends_in_bare_total(table: Table, items: list[Number]) -> bool:
    """The sum of the others, in a last row that lacks the labels that they have."""
    if len(items) < 3 or 2 * items[-1] != sum(items):
        return False
    return sum(map(bool, table.rows[-1].cells)) < sum(map(bool, table.rows[-2].cells))
