"""Optimising and deciding."""

from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.solver import driver
from rftfl.solver.driver import Decision, Settings, Solution
from rftfl.verify import certificates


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
    gap: Number | float | str = 0,
    certificate: PathLike | None = None,
) -> Solution:
    """The cheapest facility set found, with an exact lower bound.

    A limit (seconds, megabytes) or Ctrl-C gives the best so far with status "feasible". So
    does `gap`, which ends the search once (cost - lower bound) / cost is no more than that.
    `stage1` and `as_printed` choose the version of the methods "approx" and "local".

    `certificate` names a file for a proof of the answer, which `verify_certificate` checks. The
    search goes on until it has one, and writes nothing if a limit comes first.

    >>> import networkx as nx
    >>> solve(nx.path_graph(3)).cost
    4
    """
    allowed = non_negative(gap, "the gap")
    settings = Settings(method, time_limit, memory_limit, probing, stage1, as_printed, allowed)
    if certificate is not None:
        return certificates.solve(as_instance(graph, alpha), settings, certificate)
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
    certificate: PathLike | None = None,
) -> Decision:
    """Whether the optimum is at most `budget`, by default the graph's. A limit gives "unknown".

    `certificate` is as for `solve`.
    """
    settings = Settings(method, time_limit, memory_limit, probing)
    if certificate is not None:
        return certificates.decide(as_instance(graph, alpha), budget, settings, certificate)
    return driver.decide(as_instance(graph, alpha), budget, settings)
