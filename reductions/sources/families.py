"""Families of hard source instances, each with its least miss and the grounds for it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from rftfl.model.chance import SeededRandom
from rftfl.model.errors import Refused
from rftfl.model.exact import Number
from rftfl.reductions.sources.item_problems import planted_source
from rftfl.reductions.sources.problems import AnySource, Source
from rftfl.reductions.sources.solver import METHODS
from rftfl.reductions.sources.table import solve_source

_MOST_ITEMS_TO_SOLVE = 46
_TRIES = 20


@dataclass(frozen=True)
class Labelled:
    """`subset` is a best one. A "residues" label rests on the argument in `misses_by_residues`."""

    source: AnySource
    subset: tuple[int, ...]
    basis: Literal["witness", "source-solver", "residues"]
    modulus: int | None = None

    @property
    def miss(self) -> Number:
        miss = self.source.miss_of(self.subset)
        assert miss is not None
        return miss


def misses_by_residues(source: Source, modulus: int) -> bool:
    """True if the items' remainders together stay below the target's, so no subset can hit it."""
    items, target = source.as_subset_sum
    whole = all(number.denominator == 1 for number in (*items.values(), target))
    return (
        whole and modulus > 0 and sum(item % modulus for item in items.values()) < target % modulus
    )


def planted(rng: SeededRandom, size: int, bits: int, _: int) -> Labelled:
    """Random items, and the sum of a random half. It is hardest at a density size/bits near 1."""
    items, subset = _random_items(rng, size, bits), random_half(rng, size)
    return Labelled(planted_source("subset-sum", items, subset), subset, "witness")


def near_miss(rng: SeededRandom, size: int, bits: int, _serial: int) -> Labelled:
    """A no-instance one away from a planted sum, with no parity or common divisor to show it."""
    for _ in range(_TRIES):
        items, subset = _random_items(rng, size, bits), random_half(rng, size)
        source = planted_source("subset-sum", items, subset, 2 * rng.between(0, 1) - 1)
        if not _is_in_reach(source):
            break
        if (found := _solved(source)).miss:
            return found
    # Too many items to solve, or so dense that every target is hit.
    modulus = 4 * size + 2 * rng.between(1, size) + 1
    subset = random_half(rng, size)
    while True:
        multiples = _random_items(rng, size, max(bits - modulus.bit_length(), 2))
        rests = [rng.between(1, 3) for _ in multiples]
        items = [
            m * modulus + (0 if k in subset else rest)
            for k, (m, rest) in enumerate(zip(multiples, rests, strict=True))
        ]
        if math.gcd(*items) == 1:
            return Labelled(
                planted_source("subset-sum", items, subset, -1), subset, "residues", modulus
            )


def partition(rng: SeededRandom, size: int, bits: int, _: int) -> Labelled:
    """Items of bits - 6 to bits bits, with an even total.

    Perfect partitions die out at about size - log2(size)/2 bits, so bits = size spans the change.
    """
    return _solved(Source("partition", _even_items(rng, size, bits - rng.between(0, 6))))


def balanced_partition(rng: SeededRandom, size: int, bits: int, _: int) -> Labelled:
    """As `partition`, with an even number of items. Equal sizes use up about three more bits."""
    items = _even_items(rng, size + size % 2, bits - rng.between(2, 8))
    return _solved(Source("balanced-partition", items))


def todd(_: SeededRandom, size: int, __: int, serial: int) -> Labelled:
    """Todd's family, from Chvatal's "Hard knapsack problems". It has one member a size."""
    n = _stepped_down(size, serial)
    k = n.bit_length() - 1
    items = [2 ** (k + n + 1) + 2 ** (k + j) + 1 for j in range(1, n + 1)]
    return _solved(Source("subset-sum", items, sum(items) // 2))


def avis(_: SeededRandom, size: int, __: int, serial: int) -> Labelled:
    """Avis's family, from the same paper."""
    n = _stepped_down(size, serial)
    items = [n * (n + 1) + j for j in range(1, n + 1)]
    return _solved(Source("subset-sum", items, (n - 1) // 2 * n * (n + 1) + math.comb(n, 2)))


# Each takes the generator, the number of items, their bits, and how many of its kind came before.
SOURCE_FAMILIES: dict[str, Callable[[SeededRandom, int, int, int], Labelled]] = {
    "planted": planted,
    "near-miss": near_miss,
    "partition": partition,
    "balanced-partition": balanced_partition,
    "todd": todd,
    "avis": avis,
}


def _random_items(rng: SeededRandom, size: int, bits: int) -> list[int]:
    while True:
        items = [rng.between(1, 2 ** max(bits, 2)) for _ in range(size)]
        if math.gcd(*items) == 1:
            return items


def _even_items(rng: SeededRandom, size: int, bits: int) -> list[int]:
    while True:
        if sum(items := _random_items(rng, size, bits)) % 2 == 0:
            return items


def random_half(rng: SeededRandom, size: int) -> tuple[int, ...]:
    return tuple(sorted(rng.shuffled(range(size))[: size // 2]))


def _stepped_down(size: int, serial: int) -> int:
    return size - serial % (size - 1)


def _is_in_reach(source: Source) -> bool:
    items = [int(item) for item in source.as_subset_sum.items.values()]
    return len(items) <= _MOST_ITEMS_TO_SOLVE or METHODS["bitset"].fits(items)


def _solved(source: Source) -> Labelled:
    if not _is_in_reach(source):
        raise Refused(
            f"no exact solver can label this family at {len(source.items)} items; use at most "
            f"{_MOST_ITEMS_TO_SOLVE}, or the families planted and near-miss"
        )
    solved = solve_source(source)
    return Labelled(source, solved.subset, "source-solver" if solved.miss else "witness")
