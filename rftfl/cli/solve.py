from typing import Annotated

from typer import Option

import rftfl
from rftfl.cli.graph_input import reads_graph
from rftfl.cli.options import (
    Alpha,
    AsJson,
    AsPrinted,
    Certificate,
    MemoryLimit,
    Method,
    Probing,
    Stage1,
    TimeLimit,
)
from rftfl.cli.output import show_fields, show_json


@reads_graph
def solve(
    instance: "rftfl.Instance",
    method: Method = "auto",
    alpha: Alpha = None,
    time_limit: TimeLimit = None,
    memory_limit: MemoryLimit = None,
    gap: Annotated[
        str, Option(metavar="G", help="Stop once the certified gap is at most this, such as 0.01.")
    ] = "0",
    probing: Probing = True,
    stage1: Stage1 = "byrka",
    as_printed: AsPrinted = False,
    certificate: Certificate = None,
    as_json: AsJson = False,
) -> None:
    """Find the cheapest facility set.

    A limit or Ctrl-C gives the best set so far, with status feasible and a true lower bound.

    \b
    Example:
      rftfl solve examples/valley.json --alpha 2
    """
    solution = rftfl.solve(
        instance,
        method=method,
        alpha=alpha,
        time_limit=time_limit,
        memory_limit=memory_limit,
        gap=gap,
        probing=probing,
        stage1=stage1,
        as_printed=as_printed,
        certificate=certificate,
    )
    if as_json:
        show_json(solution)
    else:
        _show(solution, certificate is not None)


def _show(solution: "rftfl.Solution", wants_certificate: bool) -> None:
    fields = {
        "status": solution.status,
        "cost": solution.cost,
        "lower bound": solution.lower_bound,
        "certified gap": f"{float(solution.gap):.3%}" if solution.gap else None,
        "floating-point bound (no proof)": solution.floating_point_bound,
        "method": solution.method,
        "certified": solution.certified if wants_certificate else None,
        "stopped": solution.stopped,
        "open": solution.open,
    }
    if stages := solution.approximation:
        fields |= {
            "guarantee": stages.guarantee or "uncertified",
            "R1": stages.r1,
            "R2": stages.r2,
            "threshold": stages.threshold,
        }
    show_fields(fields)
