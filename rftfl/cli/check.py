import os
from typing import Annotated

from typer import Argument, Option

import rftfl
from rftfl.cli.options import (
    AsJson,
    Integer,
    Jobs,
    Method,
    Probing,
    ReducedAlpha,
    Scheduler,
    TimeLimit,
)
from rftfl.cli.output import finish, progress_bar, say, show_json, show_table
from rftfl.cli.source_input import (
    PROBLEM_HELP,
    Items,
    Reading,
    SourceFile,
    Target,
    read_source_arguments,
    reads_sources,
)
from rftfl.model.errors import at


@reads_sources
def check(
    reading: Reading,
    problem: Annotated[
        str, Argument(metavar="SOURCE", help=f"{PROBLEM_HELP}; or a file written by reduce.")
    ],
    file: SourceFile = None,
    items: Items = None,
    target: Target = None,
    variant: Annotated[
        str | None,
        Option(
            metavar="V",
            help="unit-length, unit-demand or many-failures. [default: the first two; the last for "
            "equations]",
        ),
    ] = None,
    integer: Integer = False,
    alpha: ReducedAlpha = None,
    method: Method = "auto",
    source_method: Annotated[
        str, Option(metavar="M", help="auto, bitset, meet-in-the-middle or z3.")
    ] = "auto",
    time_limit: TimeLimit = None,
    probing: Probing = True,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Confirm that a reduction keeps the answer of an instance.

    Source and tree are decided separately, witnesses are mapped both ways, and the optimum is
    held against the gap identity.

    \b
    Example:
      rftfl check partition --items 3,1,4,2,2 --method z3
    """
    subject: rftfl.Instance | list[rftfl.Source]
    if (file, items, target) == (None, None, None) and (problem == "-" or os.path.isfile(problem)):
        subject = _reduced_instance(problem)
    else:
        subject = read_source_arguments(problem, file, items, target, reading)
    with progress_bar("checking") as on_progress:
        report = rftfl.check(
            subject,
            variant,
            integer=integer,
            alpha=alpha,
            method=method,
            source_method=source_method,
            time_limit=time_limit,
            probing=probing,
            jobs=jobs,
            scheduler=scheduler,
            on_progress=on_progress,
        )
    (show_json if as_json else _show)(report)
    finish(failed=any(result.failures for result in report.results), undecided=not report.ok)


def _reduced_instance(path: str) -> "rftfl.Instance":
    from rftfl.model.formats.files import display_name
    from rftfl.model.formats.graphs import read_instance
    from rftfl.reductions.variants import origin_of

    instance = read_instance(path)
    with at(display_name(path)):
        origin_of(instance)
    return instance


def _show(report: "rftfl.CheckReport") -> None:
    results = report.results
    show_table(
        ("instance", "variant", "source", "tree", "optimum", "decided by", "verdict"),
        (
            (
                r.source,
                r.variant,
                r.source_answer,
                r.target_answer,
                r.optimum,
                r.decided_by,
                _verdict(r),
            )
            for r in results
        ),
    )
    for result in results:
        for failure in result.failures:
            say(f"{result.source}, {result.variant}: {failure.kind}: {failure.detail}")
        if result.undecided:
            say(f"{result.source}, {result.variant}: undecided: {result.undecided}")
    say(f"{sum(result.ok for result in results)} of {len(results)} passed")


def _verdict(result: "rftfl.CheckResult") -> str:
    return "FAILED" if result.failures else "undecided" if result.undecided else "ok"
