"""Optimising and deciding."""

from rftfl.model.exact import Number
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.solver import driver
from rftfl.solver.driver import Decision, Settings, Solution


def solve(
    graph: GraphLike,
    *,
    method: str = "auto",
    alpha: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    probing: bool = True,
    stage1: str = "byrka",
    as_printed: bool = False,
) -> Solution:
    """The cheapest facility set found, with an exact lower bound.

    A limit (seconds, megabytes) or Ctrl-C gives the best so far with status "feasible".
    `stage1` and `as_printed` choose the version of the methods "approx" and "local".

    >>> import networkx as nx
    >>> solve(nx.path_graph(3)).cost
    4
    """
    settings = Settings(method, time_limit, memory_limit, probing, stage1, as_printed)
    return driver.solve(as_instance(graph, alpha), settings)


def decide(
    graph: GraphLike,
    budget: Number | str | None = None,
    *,
    method: str = "auto",
    alpha: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    probing: bool = True,
) -> Decision:
    """Whether the optimum is at most `budget`, by default the graph's. A limit gives "unknown"."""
    settings = Settings(method, time_limit, memory_limit, probing)
    return driver.decide(as_instance(graph, alpha), budget, settings)
