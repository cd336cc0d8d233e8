import sys
from typing import Annotated

from typer import Argument, Option

import rftfl
from rftfl.cli.options import AsJson, Integer
from rftfl.cli.output import show_fields, show_json
from rftfl.cli.source_input import PROBLEM_HELP, Items, SourceFile, Target, read_source_arguments
from rftfl.model.errors import InputError


def reduce(
    problem: Annotated[str, Argument(metavar="SOURCE", help=f"{PROBLEM_HELP}.")],
    variant: Annotated[str, Option(metavar="V", help="unit-length or unit-demand.")],
    file: SourceFile = None,
    items: Items = None,
    target: Target = None,
    integer: Integer = False,
    pick: Annotated[
        int | None, Option(metavar="K", help="Take the K-th instance of a batch, from 1.")
    ] = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="[default: standard output]")
    ] = "",
    as_json: AsJson = False,
) -> None:
    """Turn a subset-sum or partition instance into a tree.

    \b
    Example:
      rftfl reduce subset-sum --items 3,5,7 --target 8 --variant unit-length -o tree.json
    """
    from rftfl.model.formats import node_link

    sources = read_source_arguments(problem, file, items, target)
    position = 1 if pick is None and len(sources) == 1 else pick
    if position is None or not 1 <= position <= len(sources):
        raise InputError(f"{file or '--items'}: choose an instance with --pick 1 to {len(sources)}")
    instance = rftfl.reduction_for(variant, integer=integer).instance(sources[position - 1])
    if output in ("", "-"):
        sys.stdout.write(node_link.write(instance))
        return
    rftfl.write(instance, output)
    summary = {"file": output, "nodes": len(instance.nodes), "budget": instance.budget}
    (show_json if as_json else show_fields)(summary)
