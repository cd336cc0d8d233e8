"""Reading and writing instances. A format is one file, and one line in a table here."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rftfl.model.errors import InputError, at, choose, notes_about
from rftfl.model.formats.files import PathLike, display_name, read_text
from rftfl.model.formats.graphs import (
    edge_list,
    gexf,
    gml,
    graphml,
    matrix,
    networkx_edge_list,
    node_link,
    numbered,
    pmed,
    tsplib,
)
from rftfl.model.formats.graphs.building import build_instance
from rftfl.model.formats.graphs.node_table import with_node_table
from rftfl.model.formats.graphs.other_formats import refuse_by_name
from rftfl.model.formats.graphs.raw import RawGraph, ReadOptions, check_counts
from rftfl.model.instance import Instance
from rftfl.model.limits import MAX_NODES, MAX_RECORDS


class Format(NamedTuple):
    """A file is of this format if `sign` is found near its start, or else by its extension.

    `write` serves the first extension. Before a file is parsed, its `records` are
    counted against the limits, and so are the `marks` of a node and of an edge.
    """

    parse: Callable[[str, ReadOptions], RawGraph]
    sign: str | None = None
    extensions: tuple[str, ...] = ()
    write: Callable[[Instance], str] | None = None
    records: tuple[str, tuple[str, ...]] = ("lines", ("\n",))
    marks: tuple[str, str] | None = None


_XML_MARKS = ("<node ", "<edge ")

# The signs are tried in this order, and before the extensions, since files are often misnamed.
FORMATS = {
    "json": Format(
        node_link.parse,
        r'\A\s*+(?:\{\s*+["}]|\[\s*+[\[{])',
        ("json",),
        node_link.write,
        ("objects", ("{",)),
        ('"id"', '"source"'),
    ),
    "gexf": Format(
        gexf.parse,
        r"\A\s*+(?:<[?!][^>]*+>\s*+)*+<(?:\w+:)?gexf\b",
        ("gexf",),
        records=("nodes and edges", _XML_MARKS),
        marks=_XML_MARKS,
    ),
    "graphml": Format(
        graphml.parse,
        r"\A\s*+<(?:\?xml|!|(?:\w+:)?graphml)",
        ("graphml", "xml"),
        graphml.write,
        ("nodes and edges", ("<node", "<edge")),
        _XML_MARKS,
    ),
    "gml": Format(
        gml.parse,
        r"(?im)^[ \t]*+graph\s*+\[",
        ("gml",),
        gml.write,
        ("lists", ("[",)),
        ("node [", "edge ["),
    ),
    "tsplib": Format(
        tsplib.parse, r"(?im)^[ \t]*+(?:EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION)", ("tsp",)
    ),
    "dimacs": Format(
        numbered.parse_dimacs,
        r"\A(?:\s*+[c#](?:[ \t][^\n]*+)?\n)*+\s*+p[ \t]++[a-z]++(?:[ \t]++\d++){2}\s",
    ),
    "steinlib": Format(numbered.parse_steinlib, r"(?im)\A\s*+33D32945|^[ \t]*+SECTION Graph\s"),
    "pajek": Format(numbered.parse_pajek, r"(?im)^[ \t]*+\*vertices[ \t]++\d"),
    "networkx": Format(
        networkx_edge_list.parse,
        r"\A(?:\s*+#[^\n]*+\n)*+\s*+[^\n{\"]++\{(?:\}|['\"][^\n]*\})[ \t]*+(?:\n|\Z)",
    ),
    "matrix": Format(matrix.parse),
    "adjacency": Format(matrix.parse),
    "pmed": Format(pmed.parse),
    "edges": Format(edge_list.parse),
}
WRITERS = {each.extensions[0]: each.write for each in FORMATS.values() if each.write}
WRITERS["csv"] = edge_list.write  # A .csv file that is read may also be a matrix.

_EDGE_WITH_ID = re.compile(r'"id"[^{}]{0,999}"source"|"source"[^{}]{0,999}"id"')
_CHARACTERS_TO_SNIFF = 100_000


def read_instance(path: PathLike, options: ReadOptions | None = None) -> Instance:
    options, name = options or ReadOptions(), display_name(path)
    with at(name), notes_about(name):
        return parse_instance(read_text(path, options.encoding), options, name)


def parse_instance(text: str, options: ReadOptions, name: str = "") -> Instance:
    kind = options.input_format or _format_of(text, Path(name.removesuffix(".gz")))
    reader = choose(FORMATS, kind, "input format").parse
    if kind != "edges" and (options.source_column or options.target_column):
        raise InputError(f"--source-column and --target-column go with a table, and this is {kind}")
    if options.id_column and options.nodes is None:
        raise InputError("--id-column names a column of the table of nodes; give one with --nodes")
    _check_records(text, kind)
    graph = reader(text, options)
    if options.nodes is not None:
        graph = with_node_table(graph, options.nodes, options)
    # The instance file has always said that what is missing is 1.
    return build_instance(graph, options, blank_lengths_are_1=kind == "json")


def _check_records(text: str, kind: str) -> None:
    """A count that costs no parsing, so that a file far past the limits is refused at once."""
    what, marks = FORMATS[kind].records
    if (count := sum(map(text.count, marks))) > MAX_RECORDS:
        raise InputError(f"{count:,} {what} are more than the limit of {MAX_RECORDS:,}")
    if node_and_edge := FORMATS[kind].marks:
        nodes, edges = map(text.count, node_and_edge)
        # In JSON an edge may have an id too, and a reduced tree has a source.
        has_ids = kind == "json" and nodes > MAX_NODES and _EDGE_WITH_ID.search(text)
        check_counts(nodes - edges if has_ids else nodes, edges - (kind == "json"))


def _format_of(text: str, file: Path) -> str:
    start = text[:_CHARACTERS_TO_SNIFF]
    for kind, each in FORMATS.items():
        if each.sign and re.search(each.sign, start):
            return kind
    refuse_by_name(text, start)
    named = [kind for kind, each in FORMATS.items() if file.suffix[1:].lower() in each.extensions]
    if named and not re.match(r"\s*+[\w\"]++[^\n]*[,;\t]", start):
        return named[0]
    _check_records(text, "edges")  # Telling the last two apart takes a look at every line.
    return "pmed" if pmed.looks_like(text, file.name) else "edges"
