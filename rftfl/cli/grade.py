import os
from typing import Annotated

from typer import Option

import rftfl
from rftfl.cli.options import (
    AsJson,
    AsPrinted,
    Jobs,
    ProgramLine,
    Scheduler,
    SetFolder,
    SolverFunction,
    Stage1,
)
from rftfl.cli.output import finish, progress_bar, say, show_json, show_table


def grade(
    folder: SetFolder,
    method: Annotated[
        str | None, Option(metavar="M", help="Test a built-in method. [default: auto]")
    ] = None,
    solver: SolverFunction = None,
    command: ProgramLine = None,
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

    The exit status is 1 if any answer is wrong or the solver crashes.

    \b
    Example:
      rftfl grade smoke --method tree --time-limit 10
    """
    with progress_bar("grading") as on_progress:
        grades = rftfl.grade(
            folder,
            method=method,
            solver=solver,
            command=command,
            decide=decide,
            stage1=stage1,
            as_printed=as_printed,
            time_limit=time_limit,
            out=out,
            jobs=jobs,
            scheduler=scheduler,
            on_progress=on_progress,
        )
    if as_json:
        show_json(grades)
    else:
        show_table(
            ("file", "family", "answer", "verdict", "seconds", "detail"),
            ((m.file, m.family, m.answer, m.verdict, m.seconds, m.detail) for m in grades.results),
        )
        say("")
        say(
            ", ".join(
                f"{getattr(grades, v)} {v}" for v in ("solved", "wrong", "unknown", "crashed")
            )
        )
        say(f"Written: {os.path.join(out, 'grades.csv')}, and cactus.svg beside it")
    finish(failed=bool(grades.wrong or grades.crashed))
