"""Exact answers to item lists and systems of equations: a witness, or the least miss."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from rftfl.model.errors import Refused, choose
from rftfl.model.exact import common_denominator, simplest
from rftfl.reductions.sources import bitset, meet_in_the_middle
from rftfl.reductions.sources.builtin import SourceSolution
from rftfl.reductions.sources.equation_solver import best_subset, solution_of
from rftfl.reductions.sources.equations import Equations
from rftfl.reductions.sources.problems import Source


@dataclass(frozen=True)
class _Method:
    closest_subset: Callable[[Sequence[int], int], list[int]]
    fits: Callable[[Sequence[int]], bool]
    limit: str


def _by_z3(items: Sequence[int], target: int) -> list[int]:
    from rftfl.reductions.sources import smt

    return smt.closest_subset(items, target)


METHODS = {
    "bitset": _Method(
        bitset.closest_subset,
        lambda items: sum(items) <= 2**31 and len(items) * sum(items) <= 2**38,
        "a total of 2^31, and 2^38 for the total times the number of items",
    ),
    "meet-in-the-middle": _Method(
        meet_in_the_middle.closest_subset, lambda items: len(items) <= 50, "50 items"
    ),
    "z3": _Method(_by_z3, lambda items: len(items) <= 20, "20 items"),
}


def solve_items(source: Source, method: str) -> SourceSolution:
    items, target = source.as_subset_sum
    scale = common_denominator((*items.values(), target))
    whole = [int(item * scale) for item in items.values()]
    name = _fitting_method(whole, method)
    positions = list(items)
    subset = tuple(
        sorted(positions[k] for k in METHODS[name].closest_subset(whole, int(target * scale)))
    )
    miss = simplest(abs(Fraction(sum(items[k] for k in subset) - target)))
    return SourceSolution("no" if miss else "yes", subset, miss, name)


def solve_system(system: Equations, method: str) -> SourceSolution:
    name = _fitting_method(system.rows[0], "meet-in-the-middle" if method == "auto" else method)

    def closest(items: Sequence[int], target: int) -> list[int]:
        return METHODS[_fitting_method(items, method)].closest_subset(items, target)

    def find(items: Sequence[int], target: int) -> list[int] | None:
        if name == "meet-in-the-middle":
            from rftfl.reductions.sources.exact_hit import exact_subset

            return exact_subset(items, target)
        subset = closest(items, target)
        return subset if sum(items[k] for k in subset) == target else None

    if (subset := solution_of(system, system.targets, find)) is not None:
        return SourceSolution("yes", tuple(sorted(subset)), 0, name)
    if (subset := best_subset(system, find, closest)) is None:
        return SourceSolution("no", (), None, name)
    return SourceSolution("no", tuple(sorted(subset)), system.miss_of(subset), name)


def _fitting_method(items: Sequence[int], method: str) -> str:
    name = _cheapest_method(items) if method == "auto" else method
    if not (chosen := choose(METHODS, name, "source method")).fits(items):
        raise Refused(
            f"{len(items)} items of up to {max(items).bit_length()} bits are out of reach: "
            f"{name} handles {chosen.limit}"
        )
    return name


def _cheapest_method(items: Sequence[int]) -> str:
    # A step of the other search takes about as long as shifting 500 bits.
    faster = len(items) * sum(items) <= 500 << (len(items) // 2)
    return "bitset" if faster and METHODS["bitset"].fits(items) else "meet-in-the-middle"
