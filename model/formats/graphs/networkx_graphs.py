"""networkx graphs in."""

from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.graphs.building import build_instance
from rftfl.model.formats.graphs.raw import DIRECTED, RawEdge, RawGraph, RawNode, ReadOptions
from rftfl.model.instance import Instance

if TYPE_CHECKING:
    import networkx as nx

GraphLike: TypeAlias = "nx.Graph | Instance"


def from_networkx(graph: "nx.Graph") -> Instance:
    """The instance that a graph's `demand`, `cost` and `length` describe. Missing ones are 1."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
    if graph.is_directed():
        raise InputError(DIRECTED)
    nodes = [RawNode(v, data, f"node {quoted(v)}") for v, data in graph.nodes(data=True)]
    edges = [
        RawEdge(u, v, data, f"edge {quoted(u)}-{quoted(v)}")
        for u, v, data in graph.edges(data=True)
    ]
    return build_instance(RawGraph(nodes, edges, graph.graph), ReadOptions(), note_defaults=False)


def as_instance(graph: GraphLike, alpha: int | None = None) -> Instance:
    """`alpha`, if given, replaces the graph's own."""
    instance = graph if isinstance(graph, Instance) else from_networkx(graph)
    return instance if alpha is None or alpha == instance.alpha else replace(instance, alpha=alpha)
