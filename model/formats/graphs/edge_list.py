"""An edge list in CSV or plain text, with an optional table of nodes."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from rftfl.model.errors import InputError, at, note, quoted
from rftfl.model.exact import exact
from rftfl.model.formats.files import display_name, read_text
from rftfl.model.formats.graphs import raw
from rftfl.model.formats.graphs.building import FLAGS, SYNONYMS
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode, ReadOptions, node_from_text
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.model.formats.tables import Table, column_of, plain_name, read_table
from rftfl.model.instance import Instance, Node
from rftfl.model.limits import MAX_NODES

_SOURCE = ("source", "from", "src", "u", "start", "tail", "origin", "node1", "nodea", "fbus")
_TARGET = (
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
_ENDS = {
    "source": (*_SOURCE, *(end + word for end in _SOURCE[:2] for word in ("node", "bus", "id"))),
    "target": (*_TARGET, *(end + word for end in _TARGET[:2] for word in ("node", "bus", "id"))),
}
_ID = ("id", "node", "nodeid", "name", "bus", "vertex", "label", "site")
# Columns that let one file hold a whole instance.
_PER_END = {f"{end}_{what}": (end, what) for end in _ENDS for what in ("demand", "cost")}
_OF_GRAPH = ("format", "name", "alpha", "budget", "extra")
_OWN_COLUMNS = {plain_name(column): column for column in (*_PER_END, *_OF_GRAPH)}


def parse(text: str, options: ReadOptions) -> RawGraph:
    table = read_table(text, options, lambda cells: _has_columns(cells, *_ENDS.values()))
    if table.header is None and len(table.rows[0].cells) < 2:
        raise InputError(f"line {table.rows[0].line}: expected an edge, as source, target, length")
    headings = {
        _OWN_COLUMNS[plain_name(heading)]: heading
        for heading in table.header or ()
        if plain_name(heading) in _OWN_COLUMNS
    }
    edges, attributes = [], {}
    nodes: dict[str, RawNode] = {}
    own: dict[str, dict[str, Any]] = {}
    for (source, target), cells, place in _records(
        table, _ENDS, {"length": options.length}, options
    ):
        edges.append(RawEdge(source, target, cells, place))
        for node in (source, target):
            nodes.setdefault(str(node), RawNode(node, own.setdefault(str(node), {}), place))
        if len(nodes) > MAX_NODES:
            raise InputError(f"{place}: more than {MAX_NODES:,} nodes, the limit")
        given = {column: cells[name] for column, name in headings.items() if name in cells}
        for column in sorted(_PER_END.keys() & given.keys()):
            end, what = _PER_END[column]
            node, value = source if end == "source" else target, cells.pop(headings[column])
            if _differ(own[str(node)].setdefault(what, value), value, f"{place}: {what}"):
                raise InputError(f"{place}: node {quoted(node)} had another {what} before")
        if str(given.get("format")).startswith("rftfl"):
            attributes = raw.from_flat_attributes(given)
    if options.nodes is not None:
        return RawGraph(_with_table(nodes, options.nodes, options), edges, attributes)
    _note_similar_names(nodes.values())
    return RawGraph(list(nodes.values()), edges, attributes)


def write(instance: Instance) -> str:
    """One row an edge, with its ends' numbers. The first row also describes the graph."""
    names = [str(node) for node in instance.nodes]
    for name in names:
        if not name or name != name.strip() or not name.isprintable():
            raise InputError(f"CSV would not keep the name {quoted(name)}; choose another format")
    about = raw.flat_attributes(instance)
    rows: list[list[object]] = [["source", "target", "length", *_PER_END, *about]]
    for u, v, length in instance.edges:
        numbers = [values[end] for end in (u, v) for values in (instance.demand, instance.cost)]
        rest = about.values() if len(rows) == 1 else [""] * len(about)
        rows.append([names[u], names[v], length, *numbers, *rest])
    return csv_text(rows)


def _differ(earlier: Any, later: Any, place: str) -> bool:
    """Compared as numbers, since a spreadsheet may spell one number in two ways."""
    if earlier == later:
        return False
    with at(place):
        for cell in (earlier, later):
            if isinstance(cell, InputError):
                raise cell
        return exact(earlier) != exact(later)


def _note_similar_names(nodes: Iterable[RawNode]) -> None:
    """With no list of nodes to check against, a slip of the hand would silently add a node."""
    seen: dict[str, RawNode] = {}
    for node in nodes:
        if isinstance(node.id, str):
            letters = unicodedata.normalize("NFKD", node.id).casefold().rstrip(".")
            bare = "".join(c for c in letters if not (unicodedata.combining(c) or c.isspace()))
            if (first := seen.setdefault(bare, node)) is not node:
                both = f"{quoted(node.id)} and {quoted(first.id)}"
                note(f"{node.place}: {both} look alike, and are taken for two nodes")


def _has_columns(cells: list[str], *wanted: Sequence[str]) -> bool:
    names = {plain_name(cell) for cell in cells}
    # A row with a number in it is data, even if its nodes are called u and v.
    return all(not names.isdisjoint(s) for s in wanted) and not any(n.isdigit() for n in names)


def _records(
    table: Table,
    naming: Mapping[str, Sequence[str]],
    quantities: Mapping[str, object],
    options: ReadOptions,
    file: str = "",
) -> Iterator[tuple[list[Node], dict[str, Any], str]]:
    """For each row: the nodes that it names, its other cells by column name, and its place."""
    width = len(table.header or table.rows[0].cells)
    header = table.header or [*naming, *quantities][:width]
    header += [f"column{k + 1}" for k in range(len(header), width)]
    if table.header is None and width > len(naming) + len(quantities):
        note(f"{file}there is no header, so the columns are taken as {', '.join(header[:8])}")
    name_columns = [column_of(header, synonyms) or 0 for synonyms in naming.values()]
    columns = {k: [name] for k, name in enumerate(header) if k not in name_columns and name}
    if table.header is None:
        columns = {k: [*names, f"column{k + 1}"] for k, names in columns.items()}
    if len({header[k] for k in columns}) < len(columns):
        raise InputError("two columns have the same name")
    for what, choice in quantities.items():
        if choice is None and (k := column_of(header, SYNONYMS[what], FLAGS[what])) is not None:
            columns[k].append(what)
    spelling = table.spelling(list(columns), options.decimal)
    for line, cells in table.rows:
        cells = cells + [""] * (width - len(cells))
        if not all(cells[k] for k in name_columns):
            raise InputError(f"line {line}: a node's name is missing")
        values: dict[str, Any] = {}
        for k, names in columns.items():
            if cells[k]:
                try:
                    values |= dict.fromkeys(names, spelling.plain(cells[k]))
                except InputError as doubt:
                    values |= dict.fromkeys(names, doubt)
        yield [node_from_text(cells[k]) for k in name_columns], values, f"{file}line {line}"


def _with_table(in_edges: Mapping[str, RawNode], path: str, options: ReadOptions) -> list[RawNode]:
    """The table's nodes, and with --missing-demand also those that only the edges name."""
    name, quantities = display_name(path), {"demand": options.demand, "cost": options.opening_cost}
    with at(name):
        table = read_table(
            read_text(path, options.encoding), options, lambda c: _has_columns(c, _ID)
        )
        records = _records(table, {"id": _ID}, quantities, options, f"{name}, ")
        nodes = [RawNode(node, cells, place) for (node,), cells, place in records]
    for node in nodes:
        if str(node.id) not in in_edges:
            raise InputError(f"{node.place}: unknown node {quoted(node.id)}; no edge has it")
    listed = {str(node.id) for node in nodes}
    unlisted = [node for key, node in in_edges.items() if key not in listed]
    if unlisted and options.missing_demand is None:
        raise InputError(
            f"{unlisted[0].place}: unknown node {quoted(unlisted[0].id)}; it is not in {name}. "
            "If such nodes are meant, give their demand with --missing-demand"
        )
    return nodes + unlisted
