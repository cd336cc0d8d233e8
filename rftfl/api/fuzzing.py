"""Fuzzing a solver or a reduction."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rftfl.api.subjects import Solver, check_time_limit, only_one, subject_for
from rftfl.model.errors import InputError, choose
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike, make_folder, write_atomically
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.problems import PROBLEMS
from rftfl.running.runner import OnProgress, Runner
from rftfl.running.worker import dismiss_idle_workers
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz.run import Campaign, FuzzReport, replay_files, run_campaign
from rftfl.verify.subjects.python_code import UserObject

if TYPE_CHECKING:
    from rftfl.verify.fuzz.target import Target

_METHODS_FOR_LARGE_TREES = ("approx", "local", "tree", "auto")


def fuzz(
    *,
    method: str | None = None,
    solver: Solver | None = None,
    command: str | None = None,
    reduction: str | Reduction | None = None,
    stage1: str = "byrka",
    as_printed: bool = False,
    ratio: Number | str | None = None,
    seed: int = 0,
    examples: int | None = None,
    worst: bool = False,
    replay: Sequence[PathLike] = (),
    out: PathLike | None = None,
    time_limit: float = 10,
    max_nodes: int | None = None,
    max_alpha: int | None = None,
    shapes: Sequence[str] | None = None,
    numbers: Sequence[str] | None = None,
    max_items: int = 5,
    problems: Sequence[str] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> FuzzReport:
    """Test one subject on drawn instances, up to its first fault. docs/fuzzing.md has the options.

    The subject is a built-in `method` ("approx" if none is named), a Python `solver`, an outside
    `command` or a `reduction`. The folder `out` holds the corpus, the checkpoint and any finding.

    >>> fuzz(solver=lambda graph: list(graph), ratio=2, examples=25).failures[0].kind
    'ratio'
    """
    from rftfl.verify.fuzz import strategies
    from rftfl.verify.fuzz.climbing import ClimbingTarget
    from rftfl.verify.fuzz.reduction_target import ReductionTarget
    from rftfl.verify.fuzz.solver_target import SMALL, SolverTarget

    only_one(method=method, solver=solver, command=command, reduction=reduction)
    time_limit = check_time_limit(time_limit)
    promise = None if ratio is None else non_negative(ratio, "ratio")
    if promise is not None and promise < 1:
        raise InputError(f"the ratio must be at least 1, not {ratio}")
    if examples is None:
        examples = 200 if command is not None else 30_000 if worst else 1000
    if examples < 1:
        raise InputError(f"examples must be at least 1, not {examples}")

    target: Target[Any]
    if reduction is not None:
        if worst:
            raise InputError("--worst looks for a solver's ratio, and a reduction has none")
        for problem in problems or ():
            choose(PROBLEMS, problem, "source problem")
        target = ReductionTarget(
            UserObject(reduction), time_limit, max_items, tuple(problems or PROBLEMS)
        )
    else:
        builtin = (method or "approx") if solver is None and command is None else None
        settings = Settings(builtin or "auto", stage1=stage1, as_printed=as_printed)
        trees_only = builtin == "tree" or stage1 == "exact"
        if max_nodes is None:
            max_nodes = 300 if builtin in _METHODS_FOR_LARGE_TREES else SMALL
        if max_alpha is None:
            max_alpha = 1 if builtin == "tree" or worst else 3
        target = (ClimbingTarget if worst else SolverTarget)(
            subject_for(settings, solver, command),
            promise,
            time_limit,
            max_nodes,
            max_alpha,
            tuple(shapes or (strategies.TREE_SHAPES if trees_only else strategies.SHAPES)),
            tuple(numbers or strategies.NUMBERS),
        )

    campaign, folder = Campaign(target, seed, examples), None if out is None else Path(out)
    try:
        if replay:
            return replay_files(campaign, replay)
        report = run_campaign(campaign, folder, Runner(jobs, on_progress, scheduler))
    finally:
        dismiss_idle_workers()  # They hold the subject's modules, which may be edited next.
    if worst and folder and report.worst_case:
        from rftfl.drawing.charts import ratio_chart
        from rftfl.drawing.style import save_figure

        write_atomically(make_folder(folder) / "worst.json", report.worst_case)
        save_figure(ratio_chart(report.ratios), folder / "ratios.svg")
    return report
