"""Checking and proving the reductions, and reproducing the paper's results."""

from collections.abc import Iterable
from typing import Any

from rftfl.api.subjects import check_time_limit
from rftfl.model.errors import InputError, choose
from rftfl.model.formats.files import PathLike, make_folder, write_atomically
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.model.formats.json_text import json_text
from rftfl.model.instance import Instance
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources import solver as source_solver
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.variants import CONSTRUCTIONS, origin_of, reduction_for
from rftfl.running.runner import OnProgress, Runner
from rftfl.solver.driver import Settings
from rftfl.verify.preservation import Case, CheckReport, check_all
from rftfl.verify.proof import run as proof
from rftfl.verify.reproduction import run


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
            for each in _as_sources(source)
            for reduction in reductions
        ]
    if not cases:
        raise InputError("there is no source to check")
    return check_all(cases, Runner(jobs, on_progress, scheduler))


def reproduce(
    out: PathLike | None = None,
    *,
    sources: Iterable[Source] = (),
    seed: int = 0,
    max_items: int = 3,
    max_value: int = 5,
    samples: int = 60,
    time_limit: float | None = None,
    jobs: int = 1,
    on_progress: OnProgress | None = None,
) -> run.Reproduction:
    """Re-establish the paper's results, and write the report into the folder `out` if given.

    Every multiset of up to `max_items` items of 1..`max_value` is tried with every target, then
    `samples` random pairs of a planted instance and its off-by-one twin, then your `sources`.
    """
    scope = run.Scope(seed, max_items, max_value, samples)
    folder = None if out is None else make_folder(out)
    reproduction = run.reproduce(scope, _as_sources(sources), time_limit, Runner(jobs, on_progress))
    if folder is not None:
        from rftfl.report.page import report_page

        write_atomically(folder / "report.json", json_text(reproduction))
        write_atomically(folder / "report.html", report_page(reproduction))
    return reproduction


def prove(
    *,
    smt2: PathLike | None = None,
    max_items: int = 3,
    time_limit: float = 300,
    jobs: int = 1,
    on_progress: OnProgress | None = None,
) -> proof.Proof:
    """Machine-check the proof of both reductions, for every number of items and all values.

    The whole identity is also proved directly for 1 to `max_items` items. With `smt2`, each of
    Z3's obligations is written into that folder; all of them should be unsatisfiable.
    """
    folder, runner = None if smt2 is None else make_folder(smt2), Runner(jobs, on_progress)
    return proof.prove(
        CONSTRUCTIONS.values(), max_items, check_time_limit(time_limit), runner, folder
    )


def _as_sources(given: object) -> list[Source]:
    sources: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(source, Source) for source in sources):
        raise InputError('expected a Source, such as Source("partition", [3, 5, 8])')
    return sources
