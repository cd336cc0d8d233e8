"""Subset sum for small totals: bit s of an integer says that some subset sums to s."""

from collections.abc import Sequence


def closest_subset(items: Sequence[int], target: int) -> list[int]:
    """Positions of a subset whose sum is closest to `target`. O(n * total) time, O(total) bits."""
    target = min(target, sum(items))
    sums = _sums(items)
    below = (sums & ((2 << target) - 1)).bit_length() - 1
    above = target + _lowest_bit(sums >> target)
    best = below if target - below <= above - target else above
    # Halving the items finds the subset without keeping a table for every prefix.
    subset = []
    pending = [(0, len(items), best)]
    while pending:
        start, stop, needed = pending.pop()
        if needed and stop - start == 1:
            subset.append(start)
        elif needed:
            middle = (start + stop) // 2
            remainders = 1 << needed
            for item in items[middle:stop]:
                remainders |= remainders >> item
            left = _lowest_bit(_sums(items[start:middle]) & remainders)
            pending += [(start, middle, left), (middle, stop, needed - left)]
    return subset


def _sums(items: Sequence[int]) -> int:
    sums = 1
    for item in items:
        sums |= sums << item
    return sums


def _lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
