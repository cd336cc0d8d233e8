"""A graph as its file states it, and the one step from there to an instance."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from rftfl.model.errors import InputError, InputNote, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.instance import Edge, Instance, Node

if TYPE_CHECKING:
    import networkx as nx

FORMAT = "rftfl/1"

GraphLike: TypeAlias = "nx.Graph | Instance"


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
    nodes: Sequence[RawNode]
    edges: Sequence[RawEdge]
    attributes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class ReadOptions:
    """Each quantity is one number for the whole graph, or the name of the attribute to use."""

    opening_cost: Number | str | None = None
    demand: Number | str | None = None
    length: Number | str | None = None


def from_networkx(graph: "nx.Graph") -> Instance:
    """The instance that a graph's `demand`, `cost` and `length` attributes describe."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
    if graph.is_directed():
        raise InputError("the graph is directed; only undirected graphs are covered")
    nodes = [RawNode(v, data, f"node {quoted(v)}") for v, data in graph.nodes(data=True)]
    edges = [
        RawEdge(u, v, data, f"edge {quoted(u)}-{quoted(v)}")
        for u, v, data in graph.edges(data=True)
    ]
    return build_instance(RawGraph(nodes, edges, graph.graph), ReadOptions())


def as_instance(graph: GraphLike, alpha: int | None = None) -> Instance:
    """`alpha`, if given, replaces the graph's own."""
    instance = graph if isinstance(graph, Instance) else from_networkx(graph)
    return instance if alpha is None or alpha == instance.alpha else replace(instance, alpha=alpha)


def build_instance(raw: RawGraph, options: ReadOptions) -> Instance:
    extra = dict(raw.attributes)
    version = extra.pop("format", FORMAT)
    if version != FORMAT:
        raise InputError(f"the format is {quoted(version)} and this release reads {FORMAT}")
    index: dict[str, int] = {}
    for node in raw.nodes:
        if str(node.id) in index:
            raise InputError(f"{node.place}: node {quoted(node.id)} is listed twice")
        index[str(node.id)] = len(index)
    return Instance(
        nodes=tuple(node.id for node in raw.nodes),
        demand=_quantity(raw.nodes, "demand", options.demand),
        cost=_quantity(raw.nodes, "cost", options.opening_cost),
        edges=_simple_edges(raw.edges, _quantity(raw.edges, "length", options.length), index),
        alpha=extra.pop("alpha", 1),
        budget=extra.pop("budget", None),
        name=str(extra.pop("name", "")),
        extra=extra,
    )


def _quantity(
    records: Sequence[RawNode] | Sequence[RawEdge], what: str, choice: Number | str | None
) -> tuple[Number, ...]:
    key = what
    if isinstance(choice, str) and any(choice in record.attributes for record in records):
        key = choice
    elif choice is not None:
        try:
            return (non_negative(choice, what),) * len(records)
        except InputError as error:
            raise InputError(f"{error}, and no attribute has that name") from None
    values = []
    for record in records:
        try:
            values.append(non_negative(record.attributes.get(key, 1), what))
        except InputError as error:
            raise InputError(f"{record.place}: {error}") from None
    return tuple(values)


def _simple_edges(
    edges: Sequence[RawEdge], lengths: Sequence[Number], index: Mapping[str, int]
) -> tuple[Edge, ...]:
    """Loops and the longer of parallel edges lie on no shortest path, so they can go."""
    shortest: dict[frozenset[int], Edge] = {}
    for edge, length in zip(edges, lengths, strict=True):
        for end in (edge.source, edge.target):
            if str(end) not in index:
                raise InputError(f"{edge.place}: unknown node {quoted(end)}")
        u, v = index[str(edge.source)], index[str(edge.target)]
        ends = frozenset((u, v))
        if u != v and (ends not in shortest or length < shortest[ends][2]):
            shortest[ends] = (u, v, length)
    if dropped := len(edges) - len(shortest):
        note = f"dropped {dropped} loops or parallel edges; of parallel edges the shortest wins"
        warnings.warn(note, InputNote, stacklevel=2)
    return tuple(shortest.values())
