"""A table of nodes, with their demands and opening costs, to go with a graph's edges."""

from collections.abc import Collection
from dataclasses import replace

from rftfl.model.errors import InputError, at, notes_about, quoted
from rftfl.model.formats.files import display_name, read_text
from rftfl.model.formats.graphs.raw import (
    FLAGS,
    SYNONYMS,
    RawGraph,
    RawNode,
    ReadOptions,
    node_from_text,
    renamed,
)
from rftfl.model.formats.graphs.table_cells import (
    as_number,
    attributes_by_row,
    note_roles,
    respellings,
)
from rftfl.model.formats.tables.header import as_table, is_total, read_rows, without_totals
from rftfl.model.formats.tables.headings import column_of, has_word, only_one, plain_name
from rftfl.model.formats.tables.table import Table

_ID = ("id", "node", "nodeid", "name", "bus", "vertex", "label", "site")
_PLACES = (*_ID, "city", "town", "place", "location", "station", "stop", "district")
_WORDS = {"demand": ("demand", "load", "population"), "cost": ("cost",)}
_NO_QUANTITY = {"x", "y", "z", "lat", "lon", "lng", "long", "latitude", "longitude", "elevation"}
_NO_QUANTITY |= {"year", "date", "type", "code", "zip", "postcode", "zone", "region", "capacity"}
_HEADING_WORDS = frozenset((*_ID, *SYNONYMS["demand"], *SYNONYMS["cost"], "lat", "lon"))


def with_node_table(graph: RawGraph, path: str, options: ReadOptions) -> RawGraph:
    """The table's nodes come first. With --missing-demand, it may leave some out."""
    name, in_graph = display_name(path), {str(node.id): node for node in graph.nodes}
    with at(name), notes_about(name):
        listed = list(_nodes(read_text(path, options.encoding), in_graph, options, name))
    places = {str(node.id): node.place for node in (*listed, *graph.nodes)}
    if new_names := respellings(places, options.ids):
        graph = renamed(graph, new_names)
        listed = [
            n._replace(id=node_from_text(new_names.get(str(n.id), str(n.id)))) for n in listed
        ]
        in_graph = {str(node.id): node for node in graph.nodes}
    nodes = []
    for node in listed:
        if (known := in_graph.get(str(node.id))) is None:
            raise InputError(f"{node.place}: unknown node {quoted(node.id)}; no edge has it")
        nodes.append(RawNode(known.id, {**known.attributes, **node.attributes}, node.place))
    names = {str(node.id) for node in nodes}
    unlisted = [node for key, node in in_graph.items() if key not in names]
    if unlisted and options.missing_demand is None:
        raise InputError(
            f"{unlisted[0].place}: unknown node {quoted(unlisted[0].id)}; it is not in {name}. "
            "If such nodes are meant, give their demand with --missing-demand"
        )
    return replace(graph, nodes=nodes + unlisted)


def _nodes(text: str, known: Collection[str], options: ReadOptions, name: str) -> list[RawNode]:
    rows, delimiter = read_rows(text, replace(options, header=None), _HEADING_WORDS)
    # With no header the first row names a node. pandas' numbered one does not, or does so twice.
    first = rows[0].cells if rows else []
    is_numbered = first == list(map(str, range(len(first)))) and (
        "0" not in known or any(row.cells[0] == "0" for row in rows[1:])
    )
    table = as_table(rows, delimiter, "yes" if is_numbered else None, _HEADING_WORDS)
    totals = [
        r.line
        for r in table.rows
        if is_total(r) and not any(c in known for c in r.cells if not c.isdigit())
    ]
    table = without_totals(table, _unnamed_totals(table, totals, known), options.totals or "skip")
    roles = {"id": _id_column(table, known, options.id_column)}
    roles |= _quantities(table, roles["id"], options)
    note_roles(table, roles, options)
    attributes = attributes_by_row(table, roles, [roles["id"]], options)
    return [
        RawNode(node_from_text(cells[roles["id"]]), values, f"{name}, line {line}")
        for (line, cells), values in zip(table.rows, attributes, strict=True)
    ]


def _unnamed_totals(table: Table, lines: list[int], known: Collection[str]) -> list[int]:
    """A node may have "total" in a column of remarks. A row of totals starts with it."""
    starts = {row.line: next(filter(None, row.cells)) for row in table.rows if row.line in lines}
    return [line for line, start in starts.items() if start not in known]


def _id_column(table: Table, known: Collection[str], stated: str | None) -> int:
    """Of the columns that hold the graph's nodes, the one that is headed so, or the only one."""
    if stated is not None:
        return table.named(stated, "--id-column")
    filled = [k for k in range(table.width) if not table.is_empty(k)]
    if table.goes_by_position:
        return next((k for k in filled if not table.is_unnamed(k)), filled[0])
    keys = {_key(name) for name in known}
    quantities = (*SYNONYMS["demand"], *SYNONYMS["cost"])
    free = [k for k in filled if plain_name(table.names[k]) not in quantities] or filled
    columns = {k: [_key(cell) for cell in table.column(k)] for k in free}
    fitting = [k for k, ids in columns.items() if len(keys.intersection(ids)) == len(ids)]
    headed = column_of([table.names[k] for k in fitting], _ID, "--id-column")
    if headed is not None:
        # An id that only counts may number the rows, while another column names the nodes.
        best = fitting[headed]
        rivals = [k for k in fitting if table.counts(best) and has_word(table.names[k], _PLACES)]
        fitting = [best, *rivals]
    if not fitting:
        # Some row is at fault, and reading on will name it.
        return max(
            free, key=lambda k: (plain_name(table.names[k]) in _ID, len(keys & {*columns[k]}))
        )
    if len({tuple(columns[k]) for k in fitting}) > 1:
        raise table.doubt("it is not clear which column names the nodes", "say --id-column")
    return fitting[0]


def _key(name: str) -> object:
    return name if (number := as_number(name)) is None else number


def _quantities(table: Table, id_column: int, options: ReadOptions) -> dict[str, int]:
    stated, names = {"demand": options.demand, "cost": options.opening_cost}, table.names
    rest = [k for k in range(table.width) if k != id_column and not table.is_empty(k)]
    roles: dict[str, int] = {}
    for role, choice in stated.items():
        if choice is not None:
            found = None if str(choice)[:1].isdigit() else table.find(choice, FLAGS[role])
        elif (found := column_of(table.header or (), SYNONYMS[role], FLAGS[role])) is None:
            worded = [k for k in rest if has_word(names[k], _WORDS[role]) and table.is_numeric(k)]
            found = only_one(names, worded, role, FLAGS[role]) if worded else None
        roles |= {} if found is None else {role: found}
    if len(set(roles.values())) < len(roles) and None in stated.values():
        raise table.doubt("one column cannot be both", "name them with --demand and --opening-cost")
    lacking = [role for role, choice in stated.items() if choice is None and role not in roles]
    if table.goes_by_position:
        placed = dict(zip(stated, (k for k in rest if k > id_column), strict=False))
        return roles | {
            r: placed[r] for r in lacking if r in placed and placed[r] not in roles.values()
        }
    unknown = [
        k
        for k in rest
        if k not in roles.values() and table.is_numeric(k) and not table.is_index(k)
        if not has_word(names[k], _NO_QUANTITY)
    ]
    if lacking and unknown:
        # A table of nodes is there to give something.
        if len(lacking) == len(unknown) == 1 and not roles:
            return {lacking[0]: unknown[0]}
        flags = " and ".join(FLAGS[role] for role in lacking)
        remedy = f"give {flags}, as a heading or as one number for all"
        raise table.doubt(f"it is not clear which column is the {' or the '.join(lacking)}", remedy)
    return roles
