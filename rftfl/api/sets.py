"""Generating, auditing and grading on benchmark sets."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from rftfl.api.subjects import Solver, check_time_limit, listed, only_one, outside_subjects
from rftfl.drawing import PICTURE_FORMATS
from rftfl.model.errors import InputError, choose, note
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike
from rftfl.reductions.many_failures import NAME as MANY_FAILURES
from rftfl.report.grades import save_grades
from rftfl.running.runner import OnProgress, Runner
from rftfl.running.worker import dismiss_idle_workers
from rftfl.solver.driver import Settings
from rftfl.verify.sets import audit as auditing
from rftfl.verify.sets import generation, grading, ladder
from rftfl.verify.sets.specification import MOST_BITS, PRESETS, Specification
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.watch import Restraint

_BITS_OF_A_SECRET = 256
_WITHOUT_CHANCE = {"todd", "avis"}
_PLANS: dict[str, ladder.Plan] = {**PRESETS, ladder.NAME: ladder.Ladder()}


def generate(
    out: PathLike,
    *,
    preset: str = "smoke",
    seed: int = 0,
    secret: bool = False,
    families: Sequence[str] | None = None,
    variant: str | None = None,
    size: int | None = None,
    bits: int | None = None,
    density: Number | str | None = None,
    count: int | None = None,
    alpha: int | None = None,
    formats: Sequence[str] = (),
    certify: bool = False,
    time_limit: float = 30,
    force: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> generation.GeneratedSet:
    """Write instances with their exact optima into the folder `out`.

    The other options override the preset. `size` counts items, or nodes for the tree families,
    and `density` is items / bits. `alpha` is the number of equations in the preset "narrow", and
    otherwise, above 1, gives random trees with that many failures. With `secret`, the seed comes
    from the operating system and only the manifest holds it. With `certify`, each instance gets a
    certificate if one is found within `time_limit` seconds.
    """
    plan = choose(_PLANS, preset, "preset")
    if secret and seed:
        raise InputError("--secret draws its own seed, so give only one of --secret and --seed")
    changes: dict[str, Any] = {
        "count": plan.count if count is None else count,
        "formats": tuple(kind for kind in dict.fromkeys(formats) if kind != "json"),
        "seed": secrets.randbits(_BITS_OF_A_SECRET) if secret else seed,
        "secret": secret,
        "certify": certify,
    }
    if isinstance(plan, Specification):
        changes |= _reshaping(plan, families, variant, size, bits, density, alpha)
    elif families or (variant, size, bits, density, alpha) != (None,) * 5:
        raise InputError(
            "the ladder has its own families and sizes, so it takes no --family, --variant, "
            "--size, --bits, --density or --alpha"
        )
    plan = replace(plan, **changes)
    if secret and (fixed := sorted({slot.family for slot in plan.slots()} & _WITHOUT_CHANCE)):
        note(f"the seed does not change the items of {' or '.join(fixed)}, so those are no secret")
    runner = Runner(jobs, on_progress, scheduler)
    return generation.generate(plan, Path(out), force, runner, check_time_limit(time_limit))


def _reshaping(
    spec: Specification,
    families: Sequence[str] | None,
    variant: str | None,
    size: int | None,
    bits: int | None,
    density: Number | str | None,
    alpha: int | None,
) -> dict[str, Any]:
    """The fields of the preset that these options override."""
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
        "alpha": alpha,
    }
    return {key: value for key, value in changes.items() if value is not None}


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
    memory_limit: float | None = None,
    out: PathLike | None = None,
    plot_format: str = "svg",
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> grading.Grades:
    """Run a built-in `method` ("auto" if none is named), a Python `solver` or a `command` on a set.

    `with_` names a known solver instead, as installed for `python`. With `decide`, a built-in
    method only has to settle the budget. The limits are in seconds and megabytes. The folder `out`
    gets the marks as CSV, and plots of the times and the ratios as svg, png or pdf.
    """
    only_one(method=method, solver=solver, command=command, with_=with_)
    is_built_in = (solver, command, with_) == (None, None, None)
    return compare(
        folder,
        listed(with_),
        methods=[method or "auto"] if is_built_in else [],
        solvers=listed(solver),
        commands=listed(command),
        python=python,
        persistent=persistent,
        decide=decide,
        stage1=stage1,
        as_printed=as_printed,
        time_limit=time_limit,
        memory_limit=memory_limit,
        out=out,
        plot_format=plot_format,
        jobs=jobs,
        scheduler=scheduler,
        on_progress=on_progress,
    )[0]


def compare(
    folder: PathLike,
    with_: Sequence[str] = (),
    *,
    methods: Sequence[str] = (),
    solvers: Sequence[Solver] = (),
    commands: Sequence[str] = (),
    python: PathLike | None = None,
    persistent: bool = False,
    decide: bool = False,
    stage1: str = "byrka",
    as_printed: bool = False,
    time_limit: float = 30,
    memory_limit: float | None = None,
    out: PathLike | None = None,
    plot_format: str = "svg",
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: OnProgress | None = None,
) -> tuple[grading.Grades, ...]:
    """Grade any mix of subjects: the `methods`, the `solvers`, the `commands` and then `with_`.

    Each option is that of `grade`, and holds for the subjects that it suits. The folder `out` gets
    one CSV and one pair of plots for them all.
    """
    lists = {"with_": with_, "methods": methods, "solvers": solvers, "commands": commands}
    for name, given in lists.items():
        if isinstance(given, str) or callable(given):
            raise InputError(f"{name} must be a list, even if it has one entry")
    if not any(lists.values()):
        raise InputError("there is nothing to compare; give a list of solvers' names")
    if decide and not methods:
        raise InputError('--decide is for built-in methods; others may reply with an "answer"')
    choose(PICTURE_FORMATS, plot_format, "picture format")
    check_time_limit(time_limit)
    runner, results = Runner(jobs, on_progress, scheduler), None if out is None else Path(out)
    settings = Settings(memory_limit=memory_limit, stage1=stage1, as_printed=as_printed)
    try:
        restraint = Restraint(memory_limit, asks_to_stop=True)
        subjects = [
            *(BuiltinMethod(replace(settings, method=m), decide) for m in dict.fromkeys(methods)),
            *outside_subjects(solvers, commands, with_, persistent, python, restraint),
        ]
        every = grading.grade(Path(folder), subjects, time_limit, results, runner)
    finally:
        dismiss_idle_workers()
    if results:
        save_grades(every, results, plot_format)
    return every
