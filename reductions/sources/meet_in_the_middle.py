"""Subset sum for items of any size, in about 2^(n/2) steps."""

import heapq
from collections.abc import Iterator, Sequence

_FEWEST_FOR_ARRAYS = 26


def closest_subset(items: Sequence[int], target: int) -> list[int]:
    """Positions of a subset whose sum is closest to `target`."""
    target = min(target, sum(items))
    middle = len(items) // 2
    left, right = items[:middle], items[middle:]
    use_arrays = len(items) >= _FEWEST_FOR_ARRAYS and sum(items) < 2**62
    closest_pair = closest_pair_in_arrays if use_arrays else closest_pair_in_streams
    left_sum, right_sum = closest_pair(left, right, target)
    return _subset_of(left, left_sum) + [middle + k for k in _subset_of(right, right_sum)]


def closest_pair_in_streams(
    left: Sequence[int], right: Sequence[int], target: int
) -> tuple[int, int]:
    """A subset sum of each side, together closest to `target`. Holds only 2^(n/4) numbers."""
    rising = _sums_in_order(left)
    # What the left side would have to bring, for the right side's sums from the top down.
    least_wanted = target - sum(right)
    wanted = (least_wanted + left_out for left_out in _sums_in_order(right))
    have, want = next(rising), next(wanted)
    best, miss = (have, target - want), abs(have - want)
    try:
        while miss:
            if have < want:
                have = next(rising)
            else:
                want = next(wanted)
            if abs(have - want) < miss:
                best, miss = (have, target - want), abs(have - want)
    except StopIteration:
        pass
    return best


def closest_pair_in_arrays(
    left: Sequence[int], right: Sequence[int], target: int
) -> tuple[int, int]:
    """The same on sorted int64 arrays. The items must total from `target` to 2^62."""
    import numpy as np

    def sorted_sums(items: Sequence[int]) -> np.ndarray:
        sums = np.zeros(1, np.int64)
        for item in items:
            sums = np.concatenate((sums, sums + item))
        return np.sort(sums)

    lefts, rights = sorted_sums(left), sorted_sums(right)
    above = np.searchsorted(rights, target - lefts)
    pairs = []
    for step in (0, 1):
        partners = rights.take(above - step, mode="clip")
        best = np.abs(lefts + partners - target).argmin()
        pairs.append((int(lefts[best]), int(partners[best])))
    return min(pairs, key=lambda pair: abs(sum(pair) - target))


def _all_sums(items: Sequence[int]) -> list[int]:
    """Entry m is the sum of the items whose bits are set in m."""
    sums = [0]
    for item in items:
        sums += [total + item for total in sums]
    return sums


def _sums_in_order(items: Sequence[int]) -> Iterator[int]:
    middle = len(items) // 2
    inner = sorted(set(_all_sums(items[middle:])))
    return heapq.merge(*(map(outer.__add__, inner) for outer in set(_all_sums(items[:middle]))))


def _subset_of(items: Sequence[int], total: int) -> list[int]:
    middle = len(items) // 2
    high = {value: mask for mask, value in enumerate(_all_sums(items[middle:]))}
    mask = next(
        low | high[total - value] << middle
        for low, value in enumerate(_all_sums(items[:middle]))
        if total - value in high
    )
    return [k for k in range(len(items)) if mask >> k & 1]
