"""Generating, auditing and grading on benchmark sets."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from rftfl.api.subjects import Solver, check_time_limit, only_one, subject_for
from rftfl.model.errors import InputError, choose
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike, make_folder, write_atomically
from rftfl.reductions.many_failures import NAME as MANY_FAILURES
from rftfl.report.grades import grades_csv
from rftfl.running.runner import OnProgress, Runner
from rftfl.running.worker import dismiss_idle_workers
from rftfl.solver.driver import Settings
from rftfl.verify.sets import audit as auditing
from rftfl.verify.sets import generation, grading
from rftfl.verify.sets.specification import MOST_BITS, PRESETS
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.known_solvers import known_solver
from rftfl.verify.subjects.reply import Subject


def generate(
    out: PathLike,
    *,
    preset: str = "smoke",
    seed: int = 0,
    families: Sequence[str] | None = None,
    variant: str | None = None,
    size: int | None = None,
    bits: int | None = None,
    density: Number | str | None = None,
    count: int | None = None,
    alpha: int | None = None,
    formats: Sequence[str] = (),
    force: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> generation.GeneratedSet:
    """Write instances with their exact optima into the folder `out`.

    The other options override the preset. `size` counts items, or nodes for the tree families,
    and `density` is items / bits. `alpha` is the number of equations in the preset "narrow", and
    otherwise, above 1, gives random trees with that many failures.
    """
    spec = choose(PRESETS, preset, "preset")
    of_systems = spec.is_of_systems if variant is None else variant == MANY_FAILURES
    if of_systems and (bits, density) != (None, None):
        raise InputError("a system's entries are 0..99, so --bits and --density do not apply")
    if not families and not of_systems and (alpha or 1) > 1:
        families = ["random-tree"]
    if of_systems and alpha and size is None:
        size = 10 * max(alpha - 1, 1)
    if density is not None:
        if bits is not None or not (ratio := non_negative(density, "density")):
            raise InputError("give either --bits or a positive --density")
        bits = math.ceil((spec.items if size is None else size) / Fraction(ratio))
    changes: dict[str, Any] = {
        "families": tuple(families) if families else None,
        "variants": None if variant is None else (variant,),
        "items": size,
        "nodes": size,
        "bits": min(size, MOST_BITS) if bits is None and size else bits,
        "count": count,
        "formats": tuple(kind for kind in dict.fromkeys(formats) if kind != "json"),
        "seed": seed,
        "alpha": alpha,
    }
    spec = replace(spec, **{key: value for key, value in changes.items() if value is not None})
    return generation.generate(spec, Path(out), force, Runner(jobs, on_progress, scheduler))


def audit(
    folder: PathLike, *, jobs: int = 1, on_progress: OnProgress | None = None
) -> auditing.Audit:
    """Check a set's files against their checksums, and establish every label again."""
    return auditing.audit(Path(folder), Runner(jobs, on_progress))


def grade(
    folder: PathLike,
    *,
    method: str | None = None,
    solver: Solver | None = None,
    command: str | None = None,
    with_: str | None = None,
    python: PathLike | None = None,
    persistent: bool = False,
    decide: bool = False,
    stage1: str = "byrka",
    as_printed: bool = False,
    time_limit: float = 30,
    out: PathLike | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> grading.Grades:
    """Run a built-in `method` ("auto" if none is named), a Python `solver` or a `command` on a set.

    `with_` names a known solver instead, as installed for `python`. With `decide`, a built-in
    method only has to settle the budget. The folder `out` gets the marks as CSV and a cactus
    plot.
    """
    only_one(method=method, solver=solver, command=command, with_=with_)
    subject = subject_for(
        Settings(method or "auto", stage1=stage1, as_printed=as_printed),
        solver,
        command,
        with_,
        persistent,
        python,
    )
    if decide:
        if not isinstance(subject, BuiltinMethod):
            raise InputError('--decide is for built-in methods; others may reply with an "answer"')
        subject = replace(subject, deciding=True)
    return _graded(folder, [subject], time_limit, out, Runner(jobs, on_progress, scheduler))[0]


def compare(
    folder: PathLike,
    with_: Sequence[str],
    *,
    python: PathLike | None = None,
    time_limit: float = 30,
    out: PathLike | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> tuple[grading.Grades, ...]:
    """Grade several known solvers. The folder `out` gets one CSV and one plot for them all."""
    if not with_ or isinstance(with_, str):
        raise InputError("--with needs a list of solvers' names")
    subjects = [known_solver(name, python) for name in dict.fromkeys(with_)]
    return _graded(folder, subjects, time_limit, out, Runner(jobs, on_progress, scheduler))


def _graded(
    folder: PathLike,
    subjects: Sequence[Subject],
    time_limit: float,
    out: PathLike | None,
    runner: Runner,
) -> tuple[grading.Grades, ...]:
    results = None if out is None else Path(out)
    try:
        every = grading.grade(Path(folder), subjects, check_time_limit(time_limit), results, runner)
    finally:
        dismiss_idle_workers()
    if results:
        from rftfl.drawing.charts import cactus_chart
        from rftfl.drawing.style import save_figure

        write_atomically(make_folder(results) / "grades.csv", grades_csv(every))
        save_figure(cactus_chart(every), results / "cactus.svg")
    return every
