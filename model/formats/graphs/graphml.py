"""GraphML. networkx would read its numbers as floats, so it is read with expat."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from rftfl.model.errors import InputError, quoted
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.graphs import raw
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode, ReadOptions, node_from_text
from rftfl.model.instance import Instance
from rftfl.model.limits import MAX_NESTING

NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def parse(text: str, _: ReadOptions) -> RawGraph:
    graph = _Reader().read(text)
    only_numbered = [node.id for node in graph.nodes] == list(range(len(graph.nodes)))
    return raw.named_by_labels(graph) if only_numbered else graph


def write(instance: Instance) -> str:
    """A quantity is typed long where all its values fit one, and is otherwise a string."""
    columns: dict[tuple[str, str], Sequence[Any]] = {
        ("graph", key): [value] for key, value in raw.flat_attributes(instance).items()
    }
    lines = [_data(key, values[0]) for (_, key), values in columns.items()]
    columns[("node", "demand")], columns[("node", "cost")] = instance.demand, instance.cost
    columns[("edge", "length")] = [length for _, _, length in instance.edges]
    names = [quoteattr(str(node)) for node in instance.nodes]
    for name, demand, cost in zip(names, instance.demand, instance.cost, strict=True):
        lines.append(f"<node id={name}>{_data('demand', demand)}{_data('cost', cost)}</node>")
    for u, v, length in instance.edges:
        lines.append(f"<edge source={names[u]} target={names[v]}>{_data('length', length)}</edge>")
    keys = [
        f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{_type_of(values)}"/>'
        for (owner, key), values in columns.items()
    ]
    text = "\n".join(
        [
            '<?xml version="1.0" encoding="utf-8"?>',
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            *keys,
            '<graph edgedefault="undirected">',
            *lines,
            "</graph>\n</graphml>\n",
        ]
    )
    if forbidden := NOT_IN_XML.search(text):
        raise InputError(f"a name contains {forbidden[0]!r}, which XML cannot hold")
    return text


def _data(key: str, value: object) -> str:
    return f'<data key="{key}">{escape(str(value))}</data>'


def _type_of(values: Sequence[object]) -> str:
    fits = all(isinstance(value, int) and value <= LARGEST_EXACT_DOUBLE for value in values)
    return "long" if fits else "string"


class _Reader:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.open: list[tuple[str, Mapping[str, str]]] = []
        self.text: list[str] = []
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        self.owners: dict[str, dict[str, str]] = {}
        self.nodes: list[RawNode] = []
        self.edges: list[RawEdge] = []

    def read(self, text: str) -> RawGraph:
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.parser.AttlistDeclHandler = self._refuse_declarations
        self.parser.SkippedEntityHandler = self._refuse_declarations
        blank = text[: len(text) - len(text.lstrip())]
        try:
            # XML allows no space before its declaration, but people leave some there.
            self.parser.Parse(re.sub(r"^\s*<\?xml[^>]*>", blank, text, count=1), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"line {error.lineno}: not valid XML: {cause}") from None
        except InputError as error:
            raise InputError(f"line {self.parser.CurrentLineNumber}: {error}") from None
        if "graph" not in self.owners:
            raise InputError("there is no <graph> in it")
        return RawGraph(self.nodes, self.edges, raw.from_flat_attributes(self.owners["graph"]))

    def _refuse_declarations(self, *_: object) -> None:
        raise InputError(
            "XML entities and declared defaults are refused, as they can expand without limit"
        )

    def _start(self, qualified: str, given: Mapping[str, str]) -> None:
        inside_data = any(tag == "data" for tag, _ in self.open)
        tag = "foreign" if inside_data else qualified.rpartition(":")[2]
        self.open.append((tag, given))
        if len(self.open) > MAX_NESTING:
            raise InputError(f"nested more than {MAX_NESTING} deep, the limit")
        if tag in ("data", "default"):
            self.text.clear()
        elif tag == "hyperedge" or (tag == "graph" and tag in self.owners):
            raise InputError("hyperedges, nested graphs and several graphs are not covered")
        elif tag == "key":
            key = _required(given, "id", tag)
            self.key_names[key] = given.get("attr.name", key)
        elif tag in self.defaults:
            if given.get("edgedefault") == "directed" or given.get("directed") == "true":
                raise InputError(raw.DIRECTED)
            self._add(tag, given)

    def _add(self, tag: str, given: Mapping[str, str]) -> None:
        attributes = self.owners[tag] = dict(self.defaults[tag])
        place = f"line {self.parser.CurrentLineNumber}"
        if tag == "node":
            self.nodes.append(
                RawNode(node_from_text(_required(given, "id", tag)), attributes, place)
            )
        elif tag == "edge":
            source, target = (
                node_from_text(_required(given, end, tag)) for end in ("source", "target")
            )
            self.edges.append(RawEdge(source, target, attributes, place))

    def _end(self, _: str) -> None:
        tag, given = self.open.pop()
        if tag not in ("data", "default") or not self.open:
            return
        (parent, parents), value = self.open[-1], "".join(self.text).strip()
        if tag == "data" and parent in self.defaults:
            key = _required(given, "key", tag)
            if key not in self.key_names:
                raise InputError(f"<data> uses the undeclared key {quoted(key)}")
            if value:
                self.owners[parent][self.key_names[key]] = value
        elif tag == "default" and parent == "key" and value:
            for owner, defaults in self.defaults.items():
                if parents.get("for", "all") in (owner, "all"):
                    defaults[self.key_names[parents["id"]]] = value


def _required(given: Mapping[str, str], name: str, tag: str) -> str:
    if name not in given:
        raise InputError(f"<{tag}> has no {name}")
    return given[name]
