"""Exact answers to the source problems: a witness, or the least miss."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rftfl.model.errors import Refused, choose
from rftfl.model.exact import Number, common_denominator, simplest
from rftfl.reductions.sources import bitset, meet_in_the_middle
from rftfl.reductions.sources.problems import Source


@dataclass(frozen=True)
class SourceSolution:
    """`subset` holds the positions of a best subset, whose sum is `miss` away from the target."""

    answer: Literal["yes", "no"]
    subset: tuple[int, ...]
    miss: Number
    method: str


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


def solve_source(source: Source, *, method: str = "auto") -> SourceSolution:
    """Solve a source problem exactly, or raise `Refused` at once if it is out of reach.

    >>> solve_source(Source("subset-sum", [3, 5, 7], 6)).miss
    1
    """
    items, target = source.as_subset_sum
    scale = common_denominator((*items.values(), target))
    whole = [int(item * scale) for item in items.values()]
    name = _cheapest_method(whole) if method == "auto" else method
    chosen = choose(METHODS, name, "source method")
    if not chosen.fits(whole):
        raise Refused(
            f"{len(whole)} items of up to {max(whole).bit_length()} bits are out of reach: "
            f"{name} handles {chosen.limit}"
        )
    positions = list(items)
    subset = tuple(sorted(positions[k] for k in chosen.closest_subset(whole, int(target * scale))))
    miss = simplest(abs(Fraction(sum(items[k] for k in subset) - target)))
    return SourceSolution("no" if miss else "yes", subset, miss, name)


def second_opinion(source: Source, other_than: str) -> SourceSolution | None:
    """The solution by another method than the one named, if one is in reach."""
    for name in ("meet-in-the-middle", "bitset", "z3"):
        if name != other_than:
            with suppress(Refused):
                return solve_source(source, method=name)
    return None


def _cheapest_method(items: Sequence[int]) -> str:
    # A step of the other search takes about as long as shifting 500 bits.
    faster = len(items) * sum(items) <= 500 << (len(items) // 2)
    return "bitset" if faster and METHODS["bitset"].fits(items) else "meet-in-the-middle"
