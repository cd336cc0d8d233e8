"""The steps by which the numbers of a failing case are made small."""

import math
from collections.abc import Iterator, Sequence

from rftfl.model.exact import Number


def simpler_lists(values: list[Number], cuts: Sequence[int]) -> Iterator[list[Number]]:
    """All at once, then each stretch between `cuts`, then each value."""
    stretches = [(0, len(values)), *zip((0, *cuts), (*cuts, len(values)), strict=True)]
    for start, stop in stretches:
        if any(value not in (0, 1) for value in values[start:stop]):
            yield [*values[:start], *(int(v > 0) for v in values[start:stop]), *values[stop:]]
    for k, value in enumerate(values):
        for simpler in simpler_numbers(value):
            yield [*values[:k], simpler, *values[k + 1 :]]


def simpler_numbers(value: Number) -> list[int]:
    whole = int(value)
    if value != whole:
        return [0, 1, whole, whole + 1]
    steps = (0, 1, math.isqrt(whole), whole // 1000, whole // 10, whole // 2, whole - 1)
    return sorted(
        {step for step in steps if 0 <= step < whole and (whole < 30 or step < whole - 1)}
    )
