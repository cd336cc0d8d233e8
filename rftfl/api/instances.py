"""Reading, writing and pricing."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rftfl.model.cost import Cost, cost_of
from rftfl.model.exact import Number
from rftfl.model.files import PathLike
from rftfl.model.formats import read_instance, write_instance
from rftfl.model.formats.raw import GraphLike, ReadOptions, as_instance
from rftfl.model.instance import Node

if TYPE_CHECKING:
    import networkx as nx


def read(
    path: PathLike,
    *,
    opening_cost: Number | str | None = None,
    demand: Number | str | None = None,
    length: Number | str | None = None,
) -> "nx.Graph":
    """The validated graph in a file. Each quantity may be a number or an attribute's name."""
    return read_instance(path, ReadOptions(opening_cost, demand, length)).to_networkx()


def write(graph: GraphLike, path: PathLike) -> None:
    """Write a graph as an instance file, atomically and with every number exact."""
    write_instance(as_instance(graph), path)


def cost(graph: GraphLike, facilities: Iterable[Node], *, alpha: int | None = None) -> Cost:
    """The exact cost of opening `facilities`, with its breakdown and the worst failure.

    >>> import networkx as nx
    >>> cost(nx.path_graph(3), [0, 2])
    Cost(cost=5, opening=2, shipping=1, backup=2, worst_failure=(0,))
    """
    return cost_of(as_instance(graph, alpha), facilities)
