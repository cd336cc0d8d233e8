"""Reading and writing instances. A format is one file, and one line in a table here."""

import re
from collections.abc import Callable
from pathlib import Path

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

READERS: dict[str, Callable[[str, ReadOptions], RawGraph]] = {
    "json": node_link.parse,
    "graphml": graphml.parse,
    "gml": gml.parse,
    "gexf": gexf.parse,
    "dimacs": numbered.parse_dimacs,
    "steinlib": numbered.parse_steinlib,
    "pajek": numbered.parse_pajek,
    "networkx": networkx_edge_list.parse,
    "matrix": matrix.parse,
    "adjacency": matrix.parse,
    "tsplib": tsplib.parse,
    "pmed": pmed.parse,
    "edges": edge_list.parse,
}
WRITERS: dict[str, Callable[[Instance], str]] = {
    "json": node_link.write,
    "graphml": graphml.write,
    "gml": gml.write,
    "csv": edge_list.write,
}

# The content decides first, since files are often misnamed.
_SIGNS = {
    "json": re.compile(r'\A\s*+(?:\{\s*+["}]|\[\s*+[\[{])'),
    "gexf": re.compile(r"\A\s*+(?:<[?!][^>]*+>\s*+)*+<(?:\w+:)?gexf\b"),
    "graphml": re.compile(r"\A\s*+<(?:\?xml|!|(?:\w+:)?graphml)"),
    "gml": re.compile(r"^[ \t]*+graph\s*+\[", re.IGNORECASE | re.MULTILINE),
    "tsplib": re.compile(
        r"^[ \t]*+(?:EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION)", re.I | re.MULTILINE
    ),
    "dimacs": re.compile(
        r"\A(?:\s*+[c#](?:[ \t][^\n]*+)?\n)*+\s*+p[ \t]++[a-z]++(?:[ \t]++\d++){2}\s"
    ),
    "steinlib": re.compile(r"\A\s*+33D32945|^[ \t]*+SECTION Graph\s", re.I | re.MULTILINE),
    "pajek": re.compile(r"^[ \t]*+\*vertices[ \t]++\d", re.I | re.MULTILINE),
    "networkx": re.compile(
        r"\A(?:\s*+#[^\n]*+\n)*+\s*+[^\n{\"]++\{(?:\}|['\"][^\n]*\})[ \t]*+(?:\n|\Z)"
    ),
}
_EXTENSIONS = {
    ".json": "json",
    ".graphml": "graphml",
    ".xml": "graphml",
    ".gml": "gml",
    ".gexf": "gexf",
    ".tsp": "tsplib",
}
_RECORDS = {
    "json": ("objects", ("{",)),
    "graphml": ("nodes and edges", ("<node", "<edge")),
    "gexf": ("nodes and edges", ("<node ", "<edge ")),
    "gml": ("lists", ("[",)),
}
# Text that marks each node and each edge, as these formats are usually written.
_NODES_AND_EDGES = {
    **dict.fromkeys(("graphml", "gexf"), ("<node ", "<edge ")),
    "gml": ("node [", "edge ["),
    "json": ('"id"', '"source"'),
}
_EDGE_WITH_ID = re.compile(r'"id"[^{}]{0,999}"source"|"source"[^{}]{0,999}"id"')
_CHARACTERS_TO_SNIFF = 100_000


def read_instance(path: PathLike, options: ReadOptions | None = None) -> Instance:
    options, name = options or ReadOptions(), display_name(path)
    with at(name), notes_about(name):
        return parse_instance(read_text(path, options.encoding), options, name)


def parse_instance(text: str, options: ReadOptions, name: str = "") -> Instance:
    kind = options.input_format or _format_of(text, Path(name.removesuffix(".gz")))
    reader = choose(READERS, kind, "input format")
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
    what, marks = _RECORDS.get(kind, ("lines", ("\n",)))
    if (count := sum(map(text.count, marks))) > MAX_RECORDS:
        raise InputError(f"{count:,} {what} are more than the limit of {MAX_RECORDS:,}")
    if kind in _NODES_AND_EDGES:
        nodes, edges = map(text.count, _NODES_AND_EDGES[kind])
        # In JSON an edge may have an id too, and a reduced tree has a source.
        has_ids = kind == "json" and nodes > MAX_NODES and _EDGE_WITH_ID.search(text)
        check_counts(nodes - edges if has_ids else nodes, edges - (kind == "json"))


def _format_of(text: str, file: Path) -> str:
    start = text[:_CHARACTERS_TO_SNIFF]
    for kind, sign in _SIGNS.items():
        if sign.search(start):
            return kind
    refuse_by_name(text, start)
    if file.suffix.lower() in _EXTENSIONS and not re.match(r"\s*+[\w\"]++[^\n]*[,;\t]", start):
        return _EXTENSIONS[file.suffix.lower()]
    _check_records(text, "edges")  # Telling the last two apart takes a look at every line.
    return "pmed" if pmed.looks_like(text, file.name) else "edges"
