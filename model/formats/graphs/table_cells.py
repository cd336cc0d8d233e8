"""The cells of a table as attributes of nodes or edges, and its names as nodes."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import Any

from rftfl.model.errors import InputError, note, quoted
from rftfl.model.exact import Number, exact
from rftfl.model.formats.graphs.raw import ReadOptions
from rftfl.model.formats.tables.headings import described
from rftfl.model.formats.tables.table import BLANKS, Table

_DECIMAL = re.compile(r"[+-]?\d{1,40}(?:[.,]\d{1,40})?(?:[eE][+-]?\d{1,2})?", re.ASCII)


def note_roles(
    table: Table, roles: Mapping[str, int], options: ReadOptions, file: str = ""
) -> None:
    """One note, unless every column was named by a flag or is headed by its role."""
    flags = {"source": options.source_column, "target": options.target_column}
    flags |= {"id": options.id_column}
    stated = {"length": options.length, "demand": options.demand, "cost": options.opening_cost}
    if any(
        (flags | stated)[role] is None and table.names[k].casefold() != role
        for role, k in roles.items()
    ):
        start = "there is no header, so " if table.header is None else ""
        note(f"{file}{start}{described(table.names, roles)}")


def attributes_by_row(
    table: Table, roles: Mapping[str, int], naming: Collection[int], options: ReadOptions
) -> Iterator[dict[str, Any]]:
    """Each row's filled cells outside the `naming` columns, by role and by heading."""
    stated = {"length": options.length, "demand": options.demand, "cost": options.opening_cost}
    keys = {k: [name] for k, name in enumerate(table.names) if k not in naming}
    # A heading that is a number or another column's role must not be mistaken for either.
    keys = {
        k: [n for n in names if not n.isdigit() and n not in roles] for k, names in keys.items()
    }
    for role, k in roles.items():
        if k in keys:
            keys[k].append(role if stated.get(role) is None else str(stated[role]))
    spelling = table.spelling(list(keys), options.decimal)
    for line, cells in table.rows:
        if not all(cells[k] for k in naming):
            raise InputError(f"line {line}: a node's name is missing")
        values: dict[str, Any] = {}
        for k, names in keys.items():
            if cells[k] not in BLANKS:
                try:
                    values |= dict.fromkeys(names, spelling.plain(cells[k]))
                except InputError as doubt:
                    values |= dict.fromkeys(names, doubt)
        yield values


def as_number(name: str) -> Number | None:
    with suppress(InputError):
        return exact(name.replace(",", ".")) if _DECIMAL.fullmatch(name) else None
    return None


def respellings(places: Mapping[str, str], stated: str | None) -> dict[str, str]:
    """The names to be written as plain numbers, given where each name first stands.

    pandas writes a column of whole numbers as 2.0 once it has a blank, and that is undone. Any
    other two spellings of one number, such as 001 and 1, may be one node or two.
    """
    odd = {name: as_number(name) for name in places if not name.isdigit() or name[0] == "0"}
    plain = {
        name: str(value) for name, value in odd.items() if value is not None and str(value) != name
    }
    first = {name: name for name in plain.values() if name in places}
    clashes = [
        (name, first[to]) for name, to in plain.items() if first.setdefault(to, name) != name
    ]
    if stated == "text" or not (clashes or stated):
        return {}
    if stated is None:
        name, other = clashes[0]
        both = f"{places[name]}: {quoted(name)} and {quoted(other)}"
        if not all(re.fullmatch(rf"{to}[.,]0+", each) for each, to in plain.items()):
            remedy = "say --ids numbers for one, or --ids text for two"
            raise InputError(f"{both} could be one node or two; {remedy}")
        note(f"{both} are taken for one node; --ids text keeps them apart")
    return {name: to if "/" not in to else first[to] for name, to in plain.items()}


def note_similar_names(places: Mapping[str, str]) -> None:
    """With no list of nodes to check against, a slip of the hand would silently add a node."""
    seen: dict[str, str] = {}
    for name, place in places.items():
        if not name.isdigit():
            letters = unicodedata.normalize("NFKD", name).casefold().rstrip(".")
            bare = "".join(c for c in letters if not (unicodedata.combining(c) or c.isspace()))
            if (first := seen.setdefault(bare, name)) != name:
                both = f"{quoted(name)} and {quoted(first)}"
                note(f"{place}: {both} look alike, and are taken for two nodes")
