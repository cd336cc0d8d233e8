from typing import Annotated

from typer import Option

import rftfl
from rftfl.cli.options import AsJson, Jobs, Scheduler, Seed, comma_list
from rftfl.cli.output import progress_bar, say, show_json


def generate(
    out: Annotated[str, Option(metavar="DIR", help="The folder for the set.")],
    preset: Annotated[
        str, Option(metavar="NAME", help="smoke, easy, medium, hard, narrow or extreme.")
    ] = "smoke",
    seed: Seed = 0,
    family: Annotated[
        list[str] | None,
        Option(
            metavar="A,B",
            help="Of planted, near-miss, partition, balanced-partition, todd, avis, random-tree "
            "and approximation-trap.",
        ),
    ] = None,
    variant: Annotated[
        str | None, Option(metavar="V", help="<variants>. [default: the preset's]")
    ] = None,
    size: Annotated[
        int | None, Option(metavar="N", help="Items, or nodes for the last two families.")
    ] = None,
    bits: Annotated[int | None, Option(metavar="N", help="Of each item. [default: --size]")] = None,
    density: Annotated[
        str | None, Option(metavar="D", help="Items / bits, in place of --bits. 1 is hardest.")
    ] = None,
    count: Annotated[int | None, Option(metavar="N", help="Instances in all.")] = None,
    alpha: Annotated[
        int | None, Option(metavar="K", help="Failures, for random trees and the preset narrow.")
    ] = None,
    formats: Annotated[
        list[str] | None, Option("--format", metavar="A,B", help="Also write <solver formats>.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace a set that is already there.")] = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Write a benchmark set in which every optimum is known.

    \b
    Example:
      rftfl generate --out smoke --preset smoke --format lp,smt2
    """
    with progress_bar("generating") as on_progress:
        made = rftfl.generate(
            out,
            preset=preset,
            seed=seed,
            families=comma_list(",".join(family)) if family else None,
            variant=variant,
            size=size,
            bits=bits,
            density=density,
            count=count,
            alpha=alpha,
            formats=(comma_list(",".join(formats)) or ()) if formats else (),
            force=force,
            jobs=jobs,
            scheduler=scheduler,
            on_progress=on_progress,
        )
    if as_json:
        show_json(made)
    else:
        say(f"{made.instances} instances, {made.yes} yes and {made.no} no: {made.manifest}")
