"""Exact answers to systems of equations: a witness, and the least miss where it is in reach."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count, islice, pairwise

from rftfl.reductions.sources.equations import Equations, tilts

# Positions of a subset of the items whose sum is the target, if there is one; or the closest.
ExactSubset = Callable[[Sequence[int], int], list[int] | None]
ClosestSubset = Callable[[Sequence[int], int], list[int]]

_MOST_TO_TRY_ALL, _MOST_TO_TRY_ALL_LONG = 26, 18
_MOST_STEPS_FOR_NEAR_TARGETS, _MOST_NEAR_TARGETS = 2**25, 300


def solution_of(system: Equations, targets: Sequence[int], find: ExactSubset) -> list[int] | None:
    """Columns that add up to `targets`. A column is one number, with a row in each digit."""
    if any(not 0 <= goal <= sum(row) for row, goal in zip(system.rows, targets, strict=True)):
        return None
    items, target = [0] * len(system.rows[0]), 0
    for row, goal in zip(system.rows, targets, strict=True):
        base = sum(row) + 1  # So that nothing is ever carried.
        items = [item * base + entry for item, entry in zip(items, row, strict=True)]
        target = target * base + goal
    return find(items, target)


def best_subset(system: Equations, find: ExactSubset, closest: ClosestSubset) -> list[int] | None:
    """For a system with no solution: a subset of the least miss, or None if it is out of reach."""
    rows, variables = system.rows, len(system.rows[0])
    if not any(map(any, rows[1:])) and not any(system.targets[1:]):
        return _best_for_one_row(system, closest)
    largest = (len(rows) + 1) * (sum(map(sum, rows)) + sum(system.targets))
    if variables <= (_MOST_TO_TRY_ALL if largest < 2**61 else _MOST_TO_TRY_ALL_LONG):
        return _best_of_all(system, is_long=largest >= 2**61)
    tries = min(_MOST_STEPS_FOR_NEAR_TARGETS >> (variables // 2), _MOST_NEAR_TARGETS)
    for errors in islice(_errors_by_miss(len(rows)), tries):
        near = [target + error for target, error in zip(system.targets, errors, strict=True)]
        if (subset := solution_of(system, near, find)) is not None:
            return subset
    return None


def _best_for_one_row(system: Equations, closest: ClosestSubset) -> list[int]:
    """An excess of d misses by d and a shortfall by m d, so a further sum above may be better."""
    row, target = system.rows[0], system.targets[0]
    best = closest(row, target)
    shortfall = target - sum(row[i] for i in best)
    # No sum lies within `clear` above the target, so the closest to there is `best` or the next.
    clear = shortfall
    while 0 < clear < len(system.rows) * shortfall:
        other = closest(row, target + clear)
        if (excess := sum(row[i] for i in other) - target) > 0:
            return other if excess < len(system.rows) * shortfall else best
        clear = 2 * clear + shortfall
    return best


def _best_of_all(system: Equations, is_long: bool) -> list[int]:
    """Tilts are linear, so a subset's are the sum of those of its two halves."""
    import numpy as np

    columns, kind = system.items, object if is_long else np.int64
    middle = len(columns) // 2
    halves = []
    for part, start in (
        (columns[:middle], system.targets),
        (columns[middle:], [0] * len(system.rows)),
    ):
        table = -np.array([tilts(start)], kind).T
        for column in part:
            table = np.hstack((table, table + np.array([tilts(column)], kind).T))
        halves.append(table)
    left, right = halves
    least = ((right + left[:, [k]]).max(axis=0) for k in range(left.shape[1]))
    _, mask = min((m.min(), k | int(m.argmin()) << middle) for k, m in enumerate(least))
    return [i for i in range(len(columns)) if mask >> i & 1]


def _errors_by_miss(rows: int) -> Iterator[list[int]]:
    """Every W x - b but 0, in the order of its miss.

    The miss is the total by which the prefix sums fall short of the greatest of them.
    """
    for miss in count(1):
        for cuts in combinations(range(miss + rows), rows):
            short = [after - before - 1 for before, after in pairwise((-1, *cuts, miss + rows))]
            if min(short) == 0:
                yield [before - after for before, after in pairwise(short)]
