from typing import Annotated

from typer import Option

import rftfl
from rftfl.cli.graph_input import reads_graph
from rftfl.cli.options import Alpha, parse_nodes
from rftfl.model.errors import InputError


@reads_graph
def draw(
    instance: "rftfl.Instance",
    output: Annotated[str, Option("--output", "-o", metavar="FILE", help="svg, png or pdf.")],
    facilities: Annotated[
        str | None, Option("--open", metavar="A,B", help="Show these facilities at work.")
    ] = None,
    solve: Annotated[bool, Option("--solve", help="Show the facilities that solve finds.")] = False,
    alpha: Alpha = None,
) -> None:
    """Draw a graph, and how a facility set serves it before and after the worst failure.

    \b
    Example:
      rftfl draw examples/valley.json --open harbour,mill,orchard -o valley.svg
    """
    if solve and facilities is not None:
        raise InputError("give --open or --solve, not both")
    given = None if facilities is None else parse_nodes(facilities)
    rftfl.draw(
        instance, output, rftfl.solve(instance, alpha=alpha).open if solve else given, alpha=alpha
    )
