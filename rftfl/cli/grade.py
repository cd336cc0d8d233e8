import os
from collections.abc import Sequence
from typing import Annotated, Any

from typer import Option

import rftfl
from rftfl.cli.options import (
    AsJson,
    AsPrinted,
    Jobs,
    KnownSolver,
    Persistent,
    ProgramLine,
    Python,
    Scheduler,
    SetFolder,
    SolverFunction,
    Stage1,
    comma_list,
)
from rftfl.cli.output import finish, progress_bar, say, show_json, show_table

_VERDICTS, _EXCUSES = ("solved", "wrong", "unknown", "crashed"), ("imprecise", "unrepresentable")


def grade(
    folder: SetFolder,
    method: Annotated[
        str | None, Option(metavar="M", help="Test a built-in method. [default: auto]")
    ] = None,
    solver: SolverFunction = None,
    command: ProgramLine = None,
    with_: KnownSolver = None,
    python: Python = None,
    persistent: Persistent = False,
    decide: Annotated[
        bool, Option("--decide", help="A built-in method need only settle the budget.")
    ] = False,
    stage1: Stage1 = "byrka",
    as_printed: AsPrinted = False,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds for each instance.")] = 30,
    out: Annotated[str, Option(metavar="DIR", help="For the CSV and the plot.")] = "rftfl-grades",
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Score a solver on a benchmark set, repricing every answer exactly.

    --with a,b,c compares several. The exit status is 1 for any wrong answer or crash.

    \b
    Example:
      rftfl grade smoke --method tree --time-limit 10
    """
    running: dict[str, Any] = {
        "python": python,
        "time_limit": time_limit,
        "out": out,
        "jobs": jobs,
        "scheduler": scheduler,
    }
    with progress_bar("grading") as on_progress:
        if with_ and "," in with_ and not any((method, solver, command, persistent, decide)):
            every = rftfl.compare(
                folder, comma_list(with_) or (), **running, on_progress=on_progress
            )
        else:
            grades = rftfl.grade(
                folder,
                method=method,
                solver=solver,
                command=command,
                with_=with_,
                persistent=persistent,
                decide=decide,
                stage1=stage1,
                as_printed=as_printed,
                **running,
                on_progress=on_progress,
            )
            every = (grades,)
    if as_json:
        show_json(every[0] if len(every) == 1 else {"solvers": every})
    else:
        if len(every) == 1:
            _show_one(every[0])
        else:
            _show_several(every)
        say(f"Written: {os.path.join(out, 'grades.csv')}, and cactus.svg beside it")
    finish(failed=any(grades.wrong or grades.crashed for grades in every))


def _show_one(grades: "rftfl.Grades") -> None:
    show_table(
        ("file", "family", "answer", "verdict", "seconds", "detail"),
        ((m.file, m.family, m.answer, m.verdict, m.seconds, m.detail) for m in grades.results),
    )
    say("")
    counts = {verdict: getattr(grades, verdict) for verdict in (*_VERDICTS, *_EXCUSES)}
    say(", ".join(f"{n} {verdict}" for verdict, n in counts.items() if n or verdict in _VERDICTS))


def _show_several(every: Sequence["rftfl.Grades"]) -> None:
    names, verdicts = [g.subject.removeprefix("--with ") for g in every], (*_VERDICTS, *_EXCUSES)
    rows = []
    for marks in zip(*(grades.results for grades in every), strict=True):
        cells = (f"{m.seconds} s" if m.verdict == "solved" else m.verdict for m in marks)
        rows.append((marks[0].file, marks[0].family, marks[0].answer, *cells))
    rows += [(verdict, "", "", *(getattr(g, verdict) for g in every)) for verdict in verdicts]
    show_table(("file", "family", "answer", *names), rows)
