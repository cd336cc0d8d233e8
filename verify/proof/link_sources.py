"""The sources on which `reduce` is compared with the provers, and what the provers take them for.

The range is the same in every run. It is read here without the help of the reductions' own code.
"""

import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from rftfl.model.exact import Number
from rftfl.reductions.sources.problems import Source

# The number of items and the bits of each, on both sides of where a machine's numbers end.
_SHAPES = ((1, 3), (2, 31), (3, 300), (4, 53), (5, 64), (8, 2), (13, 33), (34, 70))
MOST_ITEMS = 130
# So that the range has systems as wide as any that a benchmark set can label as a no.
_MOST_VARIABLES_SOLVED = 50


class Sample(NamedTuple):
    problem: str
    items: tuple[Number, ...]
    target: Number | None = None

    def source(self) -> Source:
        return Source(self.problem, self.items, self.target)

    def as_subset_sum(self) -> tuple[list[Number], Number]:
        """An item of zero keeps its place here, and gets no leg in a spider."""
        shift = sum(self.items) + 1 if self.problem == "balanced-partition" else 0
        items = [item + shift for item in self.items]
        return items, Fraction(sum(items), 2) if self.target is None else self.target

    def in_whole_numbers(self) -> tuple[list[int], int, int]:
        """The subset sum times the least number that clears its fractions, and that number."""
        items, target = self.as_subset_sum()
        scale = math.lcm(*(number.denominator for number in (*items, target)))
        return [int(item * scale) for item in items], int(target * scale), scale


class System(NamedTuple):
    rows: Sequence[Sequence[int]]
    targets: Sequence[int]


@cache
def samples() -> tuple[Sample, ...]:
    """Short ones come first, so that a fault is shown on a source that can be read."""
    rng = random.Random(0)
    found = [Sample("subset-sum", (5, 3, 7), target) for target in (8, 0, 15, 99, Fraction(7, 3))]
    for items in ((6, 6, 2, 6), (0, 4, 0, 9, 0), (Fraction(1, 3), 2, Fraction(5, 4))):
        found += _of_each_problem(items)
    for count, bits in _SHAPES:
        found += _of_each_problem(tuple(_number(rng, bits) for _ in range(count)))
    many = tuple(_number(rng, 8) for _ in range(MOST_ITEMS))
    return (*found, Sample("subset-sum", many, sum(many[::2])))


def systems(rows: int) -> Iterator[System]:
    yield System([[k + 1, 0] for k in range(rows)], [9] * rows)
    yield System([[0, 1, 0, 1] for _ in range(rows)], [9 * k for k in range(rows)])
    rng = random.Random(rows)
    for count, bits in (*_SHAPES[:-1], (max(MOST_ITEMS // rows, _MOST_VARIABLES_SOLVED), 7)):
        table = [[rng.getrandbits(bits) for _ in range(count)] for _ in range(rows)]
        yield System(table, [sum(row[::2]) + k % 2 for k, row in enumerate(table)])


def _of_each_problem(items: tuple[Number, ...]) -> Iterator[Sample]:
    yield Sample("subset-sum", items, sum(items[1::2]) + 1)
    yield Sample("partition", items)
    yield Sample("balanced-partition", items)


def _number(rng: random.Random, bits: int) -> int:
    return 1 << (bits - 1) | rng.getrandbits(bits - 1)
