"""A graph as its file states it, before anything is checked or defaulted."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rftfl.model.errors import InputError, at, note
from rftfl.model.exact import Number
from rftfl.model.formats.json_text import parse_json, plain
from rftfl.model.formats.tables import TextOptions
from rftfl.model.instance import Instance, Node

FORMAT = "rftfl/1"
DIRECTED = "the graph is directed; only undirected graphs are covered"


class RawNode(NamedTuple):
    id: Node
    attributes: Mapping[str, Any]
    place: str


class RawEdge(NamedTuple):
    source: Node
    target: Node
    attributes: Mapping[str, Any]
    place: str


@dataclass(frozen=True)
class RawGraph:
    """An attribute's value may be an InputError, which is raised only if that attribute is used."""

    nodes: Sequence[RawNode]
    edges: Sequence[RawEdge]
    attributes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class ReadOptions(TextOptions):
    """Each quantity is one number for the whole graph, or the name of the attribute to use."""

    opening_cost: Number | str | None = None
    demand: Number | str | None = None
    length: Number | str | None = None
    missing_demand: Number | str | None = None
    missing_length: Number | str | None = None
    nodes: str | None = None
    input_format: str | None = None


def node_from_text(text: str) -> Node:
    """Text that is a plain whole number becomes that number, so that all formats agree."""
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,14}", text) else text


def named_by_labels(graph: RawGraph) -> RawGraph:
    """Use the labels as names, if every node has one and no two are alike."""
    labels = [str(node.attributes.get("label", "")) for node in graph.nodes]
    name_of = {
        str(n.id): node_from_text(label) for n, label in zip(graph.nodes, labels, strict=True)
    }
    ends = {str(end) for edge in graph.edges for end in edge[:2]}
    if not all(labels) or len(name_of) < len(labels) or not ends <= name_of.keys():
        return graph
    if len(set(labels)) < len(labels):
        note("some labels repeat, so the nodes are named by their ids")
        return graph
    return RawGraph(
        [node._replace(id=name_of[str(node.id)]) for node in graph.nodes],
        [
            e._replace(source=name_of[str(e.source)], target=name_of[str(e.target)])
            for e in graph.edges
        ],
        graph.attributes,
    )


def flat_attributes(instance: Instance) -> dict[str, Any]:
    """For formats without nesting: all that is not a plain value goes as JSON under "extra"."""
    attributes = {"format": FORMAT, **instance.graph_attributes()}
    flat = {
        key: attributes[key] for key in ("format", "name", "alpha", "budget") if key in attributes
    }
    return flat | ({"extra": json.dumps(plain(instance.extra))} if instance.extra else {})


def from_flat_attributes(flat: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse. Another program's remarks on the graph are dropped."""
    named = {key.lower(): value for key, value in flat.items() if value != ""}
    attributes = {
        key: value for key, value in named.items() if key in ("format", "alpha", "budget")
    }
    attributes["name"] = named.get("name", named.get("label", ""))
    if attributes.get("format") != FORMAT or "extra" not in named:
        return attributes
    with at("extra"):
        extra = parse_json(str(named["extra"]))
        if not isinstance(extra, dict):
            raise InputError("expected a JSON object")
    return extra | attributes
