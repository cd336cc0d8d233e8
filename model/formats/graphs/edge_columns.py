"""Which columns of a table are an edge's two ends, and which is its length."""

import difflib
from collections.abc import Iterator, Sequence
from itertools import combinations

from rftfl.model.errors import InputError
from rftfl.model.formats.graphs.raw import SYNONYMS, ReadOptions
from rftfl.model.formats.tables.headings import (
    INDEX_WORDS,
    column_of,
    has_word,
    only_one,
    plain_name,
    words_of,
)
from rftfl.model.formats.tables.table import Table

SOURCE = ("source", "from", "src", "u", "start", "tail", "origin", "node1", "nodea", "fbus")
TARGET = (
    "target",
    "to",
    "dst",
    "v",
    "end",
    "head",
    "destination",
    "node2",
    "nodeb",
    "tbus",
    "dest",
)
# Two headings that differ only in such a pair of words are a pair themselves.
_OPPOSITES = {
    *zip(SOURCE, TARGET, strict=False),
    *(("origin", "dest"), ("source", "dest"), ("source", "destination"), ("src", "dest")),
    *(("1", "2"), ("a", "b"), ("i", "j"), ("f", "t"), ("parent", "child"), ("init", "term")),
}
_NO_NODE = {"x", "y", "z", "lat", "lon", "lng", "latitude", "longitude", "time", "date", "year"}
_NO_NODE |= {"demand", "cost", "weight", "length", "value", "col", "column", "extra"}
_LENGTH_WORDS = {
    "length",
    "distance",
    "dist",
    "km",
    "miles",
    "mi",
    "metres",
    "meters",
    "feet",
    "ft",
}
_LIKE_A_LENGTH = {"time", "minutes", "min", "hours", "seconds", "duration", "cost", "w", "d", "m"}
_LIKE_A_LENGTH |= {"value", "latency", "delay", "resistance", "weight"}
_NO_LENGTH = {"capacity", "bandwidth", "speed", "maxspeed", "lanes", "flow", "year", "date", "type"}
_NO_LENGTH |= {
    "line",
    "route",
    "id",
    "key",
    "code",
    "class",
    "voltage",
    "alpha",
    "budget",
    "oneway",
}
_MOST_COLUMNS_TO_TRY = 8
_FLAGS = "name them with --source-column and --target-column"

HEADING_WORDS = frozenset((*SOURCE, *TARGET, *SYNONYMS["length"]))


def edge_roles(table: Table, options: ReadOptions, own: Sequence[int] = ()) -> dict[str, int]:
    """The columns of "source", "target" and, if there is one, "length". `own` have other roles."""
    roles = {
        role: table.named(name, f"--{role}-column")
        for role, name in (("source", options.source_column), ("target", options.target_column))
        if name is not None
    }
    if options.length is None:
        length = column_of(table.header or (), SYNONYMS["length"], "--length")
    else:
        length = (
            None if str(options.length)[:1].isdigit() else table.find(options.length, "--length")
        )
    taken = {*own, length}
    free = [k for k in range(table.width) if k not in taken and not table.is_empty(k)]
    ends, is_by_name = _ends(table, roles, free)
    if ends[0] == ends[1]:
        raise InputError("the source and the target must be two columns")
    if options.length is None and length is None:
        length = _length(table, [k for k in free if k not in ends], max(ends), is_by_name)
    return {"source": ends[0], "target": ends[1]} | ({} if length is None else {"length": length})


def _ends(table: Table, roles: dict[str, int], free: list[int]) -> tuple[tuple[int, int], bool]:
    """Also says whether the headings alone settled it."""
    for role, synonyms in (("source", SOURCE), ("target", TARGET)):
        if role not in roles and not table.goes_by_position:
            found = column_of(table.names, synonyms, f"--{role}-column")
            roles |= {} if found is None or found in roles.values() else {role: found}
    if len(roles) == 2:
        return (roles["source"], roles["target"]), True
    known = set(roles.values())
    if table.goes_by_position and not known:
        return _ends_by_position(table, free), False
    pairs = [pair for pair in _paired_headings(table, free) if known <= set(pair)]
    if not pairs:
        # A first column that only counts is no sure index: a tree's children may come in order.
        columns = [k for k in free if k in known or not _is_headed_as_index(table, k)]
        columns = free if len(columns) < 2 else columns
        pairs = [pair for pair in combinations(columns, 2) if known <= set(pair)]
        if len(columns) > 2:
            pairs = [
                p for p in pairs if len(columns) <= _MOST_COLUMNS_TO_TRY and _connects(table, p)
            ]
            if not all(set(table.column(u)) & set(table.column(v)) for u, v in pairs):
                pairs = []
    if len(pairs) != 1 or _is_rectangle(table, pairs[0]):
        matrix = ". A rectangular matrix of costs is not covered: list the edges of its network"
        remedy = _FLAGS + matrix if _is_rectangle(table, ()) else _FLAGS
        raise table.doubt("it is not clear which columns are the ends of an edge", remedy)
    u, v = pairs[0]
    return ((v, u) if roles.get("source") == v or roles.get("target") == u else (u, v)), False


def _ends_by_position(table: Table, free: list[int]) -> tuple[int, int]:
    columns = [k for k in free if not table.is_unnamed(k)]
    if len(columns) < 2:
        raise InputError(f"line {table.rows[0].line}: expected an edge, as source, target, length")
    first, shifted = (columns[0], columns[1]), tuple(columns[1:3])
    if len(columns) > 3 and table.counts(columns[0]) and _connects(table, shifted):
        if _connects(table, first):
            raise table.doubt("the first column could number the rows, or be their source", _FLAGS)
        return shifted[0], shifted[1]
    return first


def _paired_headings(table: Table, free: list[int]) -> Iterator[tuple[int, int]]:
    """Such as "From City" and "To City", or stop1 and stop2 where there is no stop3."""
    words = {tuple(words_of(table.names[k])): k for k in free}
    for heading, u in words.items():
        for at, word in enumerate(heading):
            before, after = heading[:at], heading[at + 1 :]
            in_a_series = any((*before, w, *after) in words for w in ("0", "3", "c", "k"))
            for other in sorted(b for a, b in _OPPOSITES if a == word):
                v = words.get((*before, other, *after))
                if v is not None and not in_a_series and _NO_NODE.isdisjoint((*before, *after)):
                    yield u, v


def _connects(table: Table, pair: Sequence[int]) -> bool:
    """Whether these two columns, as edges, make a connected graph."""
    import networkx as nx

    graph = nx.Graph([row.cells[k].removesuffix(".0") for k in pair] for row in table.rows)
    return bool(graph) and "" not in graph and nx.is_connected(graph)


def _is_rectangle(table: Table, ends: Sequence[int]) -> bool:
    """Named rows over nothing but numbers, which no heading calls a length."""
    labels = table.column(0)
    return (
        table.width > 2
        and 0 not in ends
        and not table.is_numeric(0)
        and len(set(labels)) == len(labels)
        and all(
            table.is_numeric(k) and not has_word(table.names[k], HEADING_WORDS)
            for k in range(1, table.width)
        )
    )


def _length(table: Table, rest: list[int], last_end: int, ends_are_named: bool) -> int | None:
    """With no heading that says "length" outright."""
    if table.goes_by_position:
        return next((k for k in rest if k > last_end), None)
    names, numeric = table.names, [k for k in rest if table.is_numeric(k)]
    if worded := [k for k in numeric if has_word(names[k], _LENGTH_WORDS)]:
        return only_one(names, worded, "length", "--length")
    unsure = [k for k in numeric if not (table.is_unnamed(k) and table.is_index(k))]
    numeric = [k for k in unsure if not table.is_index(k)] or unsure
    if all(has_word(names[k], _NO_LENGTH) or _numbers_the_edges(table, k) for k in numeric):
        return None
    if len(numeric) == 1:
        name = names[numeric[0]]
        is_misspelt = difflib.get_close_matches(plain_name(name), SYNONYMS["length"], 1, 0.8)
        is_third = not ends_are_named and rest == numeric and numeric[0] > last_end
        if is_misspelt or is_third or has_word(name, _LIKE_A_LENGTH):
            return numeric[0]
    remedy = "name it with --length, or give one for all, such as --length 1"
    raise table.doubt("it is not clear which column is the length", remedy)


def _is_headed_as_index(table: Table, k: int) -> bool:
    is_called_so = table.is_unnamed(k) or has_word(table.names[k], INDEX_WORDS)
    return (is_called_so and table.is_index(k)) or _numbers_the_edges(table, k)


def _numbers_the_edges(table: Table, k: int) -> bool:
    is_called_so = has_word(table.names[k], ("link", "edge", "arc", "no", "nr", "number", "index"))
    return is_called_so and table.is_index(k)
