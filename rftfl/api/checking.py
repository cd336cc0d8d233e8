"""Checking that a reduction keeps the answer."""

from collections.abc import Iterable
from typing import Any

from rftfl.model.errors import InputError, choose
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.model.instance import Instance
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources import solver as source_solver
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.variants import CONSTRUCTIONS, origin_of, reduction_for
from rftfl.running.runner import OnProgress, Runner
from rftfl.solver.driver import Settings
from rftfl.verify.preservation import Case, CheckReport, check_all


def check(
    source: "Source | Iterable[Source] | GraphLike",
    variant: str | Reduction | None = None,
    *,
    integer: bool = False,
    method: str = "auto",
    source_method: str = "auto",
    time_limit: float | None = None,
    probing: bool = True,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> CheckReport:
    """Decide each source and its tree separately, and compare answers, witnesses and the optimum.

    `variant` is a built-in name, your own `Reduction`, or None for both built-in ones. A tree
    made by `reduce` may stand in for `source`; it is then checked as it stands.

    >>> check(Source("partition", [3, 5, 8])).ok
    True
    """
    choose({"auto": None, **source_solver.METHODS}, source_method, "source method")
    settings = Settings(method, time_limit, probing=probing)
    if isinstance(source, Instance) or hasattr(source, "is_directed"):
        if variant is not None or integer:
            raise InputError("a reduced instance records its own variant and form")
        stored = as_instance(source)
        cases = [Case(*origin_of(stored), settings, source_method, stored)]
    else:
        reductions = [
            reduction_for(choice, integer=integer) if isinstance(choice, str) else choice
            for choice in (CONSTRUCTIONS if variant is None else [variant])
        ]
        cases = [
            Case(each, reduction, settings, source_method)
            for each in as_sources(source)
            for reduction in reductions
        ]
    if not cases:
        raise InputError("there is no source to check")
    return check_all(cases, Runner(jobs, on_progress, scheduler))


def as_sources(given: object) -> list[Source]:
    sources: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(source, Source) for source in sources):
        raise InputError('expected a Source, such as Source("partition", [3, 5, 8])')
    return sources
