"""An edge list in CSV or plain text."""

import csv
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from rftfl.model.errors import InputError, at, note, quoted, without_notes
from rftfl.model.exact import exact
from rftfl.model.formats.graphs import matrix, raw
from rftfl.model.formats.graphs.edge_columns import HEADING_WORDS, edge_roles
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode, ReadOptions, node_from_text
from rftfl.model.formats.graphs.table_cells import (
    attributes_by_row,
    note_roles,
    note_similar_names,
    respellings,
)
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.model.formats.tables.header import as_table, is_total, read_rows, without_totals
from rftfl.model.formats.tables.headings import plain_name
from rftfl.model.formats.tables.rows import Row, is_content
from rftfl.model.formats.tables.table import Table
from rftfl.model.instance import Instance
from rftfl.model.limits import MAX_NODES

# Columns that let one file hold a whole instance.
_PER_END = {
    f"{end}_{what}": (end, what) for end in ("source", "target") for what in ("demand", "cost")
}
_OF_GRAPH = ("format", "name", "alpha", "budget", "extra")
_OWN_COLUMNS = {plain_name(column): column for column in (*_PER_END, *_OF_GRAPH)}
_LINES_TO_SAMPLE = 1000


def parse(text: str, options: ReadOptions) -> RawGraph:
    if text.count("\n") > MAX_NODES // 2:
        _count_first(text, options)
    rows, delimiter = read_rows(text, options, HEADING_WORDS)
    is_left_to_us = (options.input_format, options.source_column, options.target_column) == (
        None,
    ) * 3
    if is_left_to_us and (square := matrix.as_square(rows, delimiter, options.header)):
        return matrix.graph_of(square, options)
    table = as_table(
        rows, delimiter, options.header or _numbers_on_top(rows, delimiter), HEADING_WORDS
    )
    # A total that lacks an end can be nothing else.
    last = table.rows[-1]
    if len(table.rows) > 1 and is_total(last) and "" in last.cells[:3]:
        table = without_totals(table, [last.line], options.totals or "skip")
    own = _own_columns(table)
    roles = edge_roles(table, options, list(own.values()))
    note_roles(table, roles, options)
    return _graph(table, roles, own, options)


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


def _graph(
    table: Table, roles: dict[str, int], own: dict[str, int], options: ReadOptions
) -> RawGraph:
    ends, edges, about = (roles["source"], roles["target"]), [], {}
    nodes: dict[str, RawNode] = {}
    numbers: dict[str, dict[str, Any]] = {}
    attributes = attributes_by_row(table, roles, ends, options)
    for (line, cells), values in zip(table.rows, attributes, strict=True):
        place, names = f"line {line}", {"source": cells[ends[0]], "target": cells[ends[1]]}
        for name in names.values():
            if name not in nodes:
                nodes[name] = RawNode(node_from_text(name), numbers.setdefault(name, {}), place)
        edges.append(RawEdge(nodes[names["source"]].id, nodes[names["target"]].id, values, place))
        given = {c: values.pop(table.names[k]) for c, k in own.items() if table.names[k] in values}
        for column in sorted(_PER_END.keys() & given.keys()):
            (end, what), value = _PER_END[column], given[column]
            if _differ(numbers[names[end]].setdefault(what, value), value, f"{place}: {what}"):
                raise InputError(f"{place}: node {quoted(names[end])} had another {what} before")
        if str(given.get("format")).startswith("rftfl"):
            about = raw.from_flat_attributes(
                given | {"name": cells[own["name"]] if "name" in own else ""}
            )
    graph = RawGraph(list(nodes.values()), edges, about, may_be_directed=True)
    for key in () if about else sorted(own.keys() & {"alpha", "budget"}):
        note(f"the column {quoted(table.names[own[key]])} is not used; give --{key}")
    if about:
        return graph  # Our own file, whose names are exact.
    places = {name: node.place for name, node in nodes.items()}
    if options.nodes is None:
        note_similar_names(places)
    return raw.renamed(graph, respellings(places, options.ids))


def _own_columns(table: Table) -> dict[str, int]:
    own = {_OWN_COLUMNS.get(plain_name(name), ""): k for k, name in enumerate(table.header or ())}
    is_ours = "format" in own and any(
        cell.startswith("rftfl") for cell in table.column(own["format"])
    )
    wanted = (*_PER_END, *(_OF_GRAPH if is_ours else ("alpha", "budget")))
    return {column: k for column, k in own.items() if column in wanted}


def _numbers_on_top(rows: list[Row], delimiter: str) -> str | None:
    """ "yes" if the first row is pandas' numbered headings or a line of counts, and no edge."""
    if len(rows) < 2 or not all(c.isascii() and c.isdigit() and len(c) < 10 for c in rows[0].cells):
        return None
    (line, first), body = rows[0], rows[1:]
    numbers, is_short = list(map(int, first)), len(first) < len(body[0].cells)
    is_numbered = numbers == list(range(len(first))) and not is_short and delimiter != " "
    if not (is_numbered or is_short or numbers[1:] == [len(body)]):
        return None
    names = {cell for _, cells in body for cell in cells[:2]}
    is_counts = numbers in ([len(names), len(body)], [len(names)], [len(body)])
    if not (is_numbered or is_counts):
        return None
    what = "the counts of nodes and edges" if is_counts else "numbered headings"
    if is_short or names.isdisjoint(first[:2]):
        note(f"line {line} is taken for {what}, and skipped")
        return "yes"
    if is_numbered and len(first) == 2:  # The commonest of first edges.
        note(f"line {line} is taken for an edge; if it is {what}, say --header yes")
        return None
    raise InputError(f"line {line} could be an edge, or {what}; say --header no or --header yes")


def _count_first(text: str, options: ReadOptions) -> None:
    """Count the nodes and edges of a long table, by the columns that its first lines show."""
    lines, counted = text.split("\n"), (0, 0)
    with suppress(InputError), without_notes():
        rows, delimiter = read_rows("\n".join(lines[:_LINES_TO_SAMPLE]), options, HEADING_WORDS)
        table = as_table(rows, delimiter, options.header or _short_top(rows), HEADING_WORDS)
        roles = edge_roles(table, replace(options, length=options.length or 1))
        u, v, names, count = roles["source"], roles["target"], set[str](), 0
        body = filter(is_content, islice(lines, table.rows[0].line - 1, None))
        with suppress(csv.Error, IndexError):
            split = map(str.split, body) if delimiter == " " and '"' not in text else None
            for cells in split or csv.reader(body, delimiter=delimiter, skipinitialspace=True):
                names.update(
                    (cells[u].strip().removesuffix(".0"), cells[v].strip().removesuffix(".0"))
                )
                count += 1
        counted = (len(names), count)
    raw.check_counts(*counted)


def _short_top(rows: list[Row]) -> str | None:
    return "yes" if len(rows) > 1 and len(rows[0].cells) < len(rows[1].cells) else None


def _differ(earlier: Any, later: Any, place: str) -> bool:
    """Compared as numbers, since a spreadsheet may spell one number in two ways."""
    if earlier == later:
        return False
    with at(place):
        for cell in (earlier, later):
            if isinstance(cell, InputError):
                raise cell
        return exact(earlier) != exact(later)
