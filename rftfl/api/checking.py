"""Checking that a reduction keeps the answer."""

from collections.abc import Iterable
from typing import Any

from rftfl.model.errors import InputError, choose
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.model.instance import Instance
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources import solver as source_solver
from rftfl.reductions.sources.problems import AnySource
from rftfl.reductions.variants import default_variants, origin_of, reduction_for
from rftfl.running.runner import OnProgress, Runner
from rftfl.solver.driver import Settings
from rftfl.verify.check_results import Case, CheckReport
from rftfl.verify.preservation import check_all


def check(
    source: "AnySource | Iterable[AnySource] | GraphLike",
    variant: str | Reduction | None = None,
    *,
    integer: bool = False,
    alpha: int | None = None,
    method: str = "auto",
    source_method: str = "auto",
    time_limit: float | None = None,
    probing: bool = True,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> CheckReport:
    """Decide each source and its tree separately, and compare answers, witnesses and the optimum.

    `variant` is a built-in name or your own `Reduction`. None means the two cases of the tree
    theorem, or "many-failures" for `Equations`. A tree made by `reduce` may stand in for `source`;
    it is then checked as it stands.

    >>> from rftfl import Source
    >>> check(Source("partition", [3, 5, 8])).ok
    True
    """
    choose({"auto": None, **source_solver.METHODS}, source_method, "source method")
    settings = Settings(method, time_limit, probing=probing)
    if isinstance(source, Instance) or hasattr(source, "is_directed"):
        if variant is not None or integer or alpha is not None:
            raise InputError("a reduced instance records its own variant and form")
        stored = as_instance(source)
        cases = [Case(*origin_of(stored), settings, source_method, stored)]
    else:
        cases = [
            Case(each, _reduction(choice, each, integer, alpha), settings, source_method)
            for each in as_sources(source)
            for choice in (default_variants(each) if variant is None else [variant])
        ]
    if not cases:
        raise InputError("there is no source to check")
    return check_all(cases, Runner(jobs, on_progress, scheduler))


def _reduction(
    choice: str | Reduction, source: AnySource, integer: bool, alpha: int | None
) -> Reduction:
    if not isinstance(choice, str):
        return choice
    reduction = reduction_for(choice, integer=integer, alpha=alpha)
    # A source that a built-in reduction refuses is bad input, and no failure of the reduction.
    reduction.size(reduction.source_of_miss(source))
    return reduction


def as_sources(given: object) -> list[AnySource]:
    sources: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(source, AnySource) for source in sources):
        raise InputError('expected a Source, such as Source("partition", [3, 5, 8])')
    return sources
