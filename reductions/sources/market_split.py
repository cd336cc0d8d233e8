"""Market split (Cornuejols and Dawande): a few equations with short entries, each labelled."""

from collections.abc import Callable

from rftfl.model.chance import SeededRandom
from rftfl.model.errors import Refused
from rftfl.reductions.sources.equation_problem import planted_system
from rftfl.reductions.sources.equations import Equations
from rftfl.reductions.sources.families import Labelled, random_half
from rftfl.reductions.sources.table import solve_source

_LARGEST_ENTRY, _TRIES = 99, 50


def planted(rng: SeededRandom, rows: int, variables: int) -> Labelled:
    """The targets are the sums of a random half of the columns."""
    return Labelled(*_system(rng, rows, variables, 0), "witness")


def near_miss(rng: SeededRandom, rows: int, variables: int) -> Labelled:
    """With 1 added to the last target, the planted half misses by 1, the least that a no can."""
    for _ in range(_TRIES):
        system, subset = _system(rng, rows, variables, 1)
        if solve_source(system).answer == "no":
            return Labelled(system, subset, "source-solver")
    raise Refused(
        f"{rows} equations in {variables} variables nearly always have a solution, so there is "
        "no near miss; use a larger --alpha or a smaller --size"
    )


SYSTEM_FAMILIES: dict[str, Callable[[SeededRandom, int, int], Labelled]] = {
    "planted": planted,
    "near-miss": near_miss,
}


def _system(
    rng: SeededRandom, rows: int, variables: int, excess: int
) -> tuple[Equations, tuple[int, ...]]:
    table = [[rng.between(0, _LARGEST_ENTRY) for _ in range(variables)] for _ in range(rows)]
    subset = random_half(rng, variables)
    return planted_system(table, subset, rows - 1, excess), subset
