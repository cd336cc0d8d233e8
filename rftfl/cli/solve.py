import rftfl
from rftfl.cli.graph_input import reads_graph
from rftfl.cli.options import Alpha, AsJson, MemoryLimit, Method, Probing, TimeLimit
from rftfl.cli.output import show_fields, show_json


@reads_graph
def solve(
    instance: "rftfl.Instance",
    method: Method = "auto",
    alpha: Alpha = None,
    time_limit: TimeLimit = None,
    memory_limit: MemoryLimit = None,
    probing: Probing = True,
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
        probing=probing,
    )
    if as_json:
        show_json(solution)
    else:
        show_fields(
            {
                "status": solution.status,
                "cost": solution.cost,
                "lower bound": solution.lower_bound,
                "floating-point bound (no proof)": solution.floating_point_bound,
                "method": solution.method,
                "stopped": solution.stopped,
                "open": solution.open,
            }
        )
