"""Fuzzing a solver or a reduction."""

from collections.abc import Sequence
from pathlib import Path

from rftfl.api.subjects import Solver, check_time_limit, listed, only_one, outside_subjects
from rftfl.model.errors import InputError
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike
from rftfl.reductions.reduction import Reduction
from rftfl.report.worst_case import save_worst_case
from rftfl.running.runner import OnProgress, Runner
from rftfl.running.worker import dismiss_idle_workers
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz.options import Options, reduction_campaign, solver_campaign
from rftfl.verify.fuzz.report import FuzzReport
from rftfl.verify.fuzz.rewriting_target import model_campaign
from rftfl.verify.fuzz.run import replay_files, run_campaign
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.watch import Restraint


def fuzz(
    *,
    method: str | None = None,
    solver: Solver | None = None,
    command: str | None = None,
    with_: str | None = None,
    python: PathLike | None = None,
    plain: bool = False,
    persistent: bool = False,
    reduction: str | Reduction | None = None,
    stage1: str = "byrka",
    as_printed: bool = False,
    ratio: Number | str | None = None,
    seed: int = 0,
    examples: int | None = None,
    seconds: float | None = None,
    keep_going: bool = False,
    worst: bool = False,
    replay: Sequence[PathLike] = (),
    out: PathLike | None = None,
    time_limit: float = 10,
    memory_limit: float | None = None,
    max_nodes: int | None = None,
    max_alpha: int | None = None,
    shapes: Sequence[str] | None = None,
    numbers: Sequence[str] | None = None,
    max_items: int = 10,
    problems: Sequence[str] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> FuzzReport:
    """Test one subject on drawn instances, up to its first fault. docs/fuzzing.md has the options.

    The subject is a built-in `method` ("approx" if none is named), a Python `solver`, an outside
    `command`, a solver known by name (`with_`, as installed for `python`) or a `reduction`. The
    folder `out` holds the corpus, the checkpoint and any finding. A run lasts for `examples` cases
    or for `seconds`, and with `keep_going` it reports the first fault of each kind.

    >>> fuzz(solver=lambda graph: list(graph), ratio=2, examples=25).failures[0].kind
    'ratio'
    """
    only_one(method=method, solver=solver, command=command, with_=with_, reduction=reduction)
    options = Options(
        seed=seed,
        time_limit=check_time_limit(time_limit),
        memory_limit=memory_limit,
        ratio=None if ratio is None else non_negative(ratio, "ratio"),
        examples=examples,
        seconds=seconds,
        keep_going=keep_going,
        plain=plain,
        worst=worst,
        max_nodes=max_nodes,
        max_alpha=max_alpha,
        shapes=shapes,
        numbers=numbers,
        max_items=max_items,
        problems=problems,
    )
    folder = None if out is None else Path(out)
    try:
        settings = Settings(
            method or "approx", None, memory_limit, stage1=stage1, as_printed=as_printed
        )
        given = listed(solver), listed(command), listed(with_)
        outside = outside_subjects(*given, persistent, python, Restraint(memory_limit))
        subject = outside[0] if outside else BuiltinMethod(settings)
        if isinstance(subject, ModelSolver):
            campaign = model_campaign(subject, options)
        elif plain:
            raise InputError("--plain is for a solver of models, given by --with or --command")
        elif reduction is None:
            campaign = solver_campaign(subject, options)
        elif memory_limit is not None:
            raise InputError("--memory-limit is for a solver, and not for a reduction")
        else:
            campaign = reduction_campaign(reduction, options)
        if replay:
            return replay_files(campaign, replay)
        report = run_campaign(campaign, folder, Runner(jobs, on_progress, scheduler))
    finally:
        dismiss_idle_workers()  # They hold the subject's modules, which may be edited next.
    if worst and folder:
        save_worst_case(report, folder)
    return report
