"""Reading and writing instances. A format is one file, and one line in a table here."""

import re
from collections.abc import Callable
from pathlib import Path

from rftfl.model.errors import InputError, at, choose, notes_about
from rftfl.model.formats.files import PathLike, display_name, read_text
from rftfl.model.formats.graphs import edge_list, gml, graphml, node_link, pmed, tsplib
from rftfl.model.formats.graphs.building import build_instance
from rftfl.model.formats.graphs.raw import RawGraph, ReadOptions
from rftfl.model.instance import Instance
from rftfl.model.limits import MAX_RECORDS

READERS: dict[str, Callable[[str, ReadOptions], RawGraph]] = {
    "json": node_link.parse,
    "graphml": graphml.parse,
    "gml": gml.parse,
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
    "graphml": re.compile(r"\A\s*+<(?:\?xml|!|(?:\w+:)?graphml)"),
    "gml": re.compile(r"^[ \t]*+graph\s*+\[", re.IGNORECASE | re.MULTILINE),
    "tsplib": re.compile(
        r"^[ \t]*+(?:EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION)", re.I | re.MULTILINE
    ),
}
_EXTENSIONS = {
    ".json": "json",
    ".graphml": "graphml",
    ".xml": "graphml",
    ".gml": "gml",
    ".tsp": "tsplib",
}
_RECORDS = {
    "json": ("objects", ("{",)),
    "graphml": ("nodes and edges", ("<node", "<edge")),
    "gml": ("lists", ("[",)),
}
_CHARACTERS_TO_SNIFF = 100_000


def read_instance(path: PathLike, options: ReadOptions | None = None) -> Instance:
    options, name = options or ReadOptions(), display_name(path)
    with at(name), notes_about(name):
        return parse_instance(read_text(path, options.encoding), options, name)


def parse_instance(text: str, options: ReadOptions, name: str = "") -> Instance:
    kind = options.input_format or _format_of(text, Path(name))
    reader = choose(READERS, kind, "input format")
    if options.nodes is not None and kind != "edges":
        raise InputError(f"--nodes goes with an edge list, and this is {kind}")
    _check_records(text, kind)
    return build_instance(reader(text, options), options)


def _check_records(text: str, kind: str) -> None:
    """A count that costs no parsing, so that a file far past the limits is refused at once."""
    what, marks = _RECORDS.get(kind, ("lines", ("\n",)))
    if (count := sum(map(text.count, marks))) > MAX_RECORDS:
        raise InputError(f"{count:,} {what} are more than the limit of {MAX_RECORDS:,}")


def _format_of(text: str, file: Path) -> str:
    start = text[:_CHARACTERS_TO_SNIFF]
    for kind, sign in _SIGNS.items():
        if sign.search(start):
            return kind
    if file.suffix.lower() in _EXTENSIONS and not re.match(r"\s*+[\w\"]++[^\n]*[,;\t]", start):
        return _EXTENSIONS[file.suffix.lower()]
    _check_records(text, "edges")  # Telling the last two apart takes a look at every line.
    return "pmed" if pmed.looks_like(text, file.name) else "edges"
