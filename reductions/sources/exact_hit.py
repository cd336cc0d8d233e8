"""Whether some items add up to a target exactly, in 2^(n/2) steps on machine words.

Sums are compared by their remainders modulo a prime, so the items may be of any length. Equal
sums have equal remainders, so no hit is missed, and each match is confirmed on the true sums.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

_PRIME = 3_141_592_653_589_793_239
# Sums are also split by a small prime, so that only a share of them is in memory at a time.
_CLASSES, _FEWEST_TO_SPLIT = 61, 34


def exact_subset(items: Sequence[int], target: int) -> list[int] | None:
    """Positions of a subset that adds up to `target`, or None if there is none."""
    count = len(items)
    classes = _CLASSES if count >= _FEWEST_TO_SPLIT else 1
    quarters = [subset_sums(items, range(count * k // 4, count * (k + 1) // 4)) for k in range(4)]
    # a + b + c + d = target just when a + b = (target - c) + (-d).
    left = _Half(quarters[0], quarters[1], classes)
    right = _Half(
        {target - total: mask for total, mask in quarters[2].items()},
        {-total: mask for total, mask in quarters[3].items()},
        classes,
    )
    for share in range(classes):
        ours, theirs = left.remainders(share), right.remainders(share)
        if len(theirs):
            nearest = theirs[np.minimum(np.searchsorted(theirs, ours), len(theirs) - 1)]
            for remainder in map(int, np.unique(ours[nearest == ours])):
                masks = dict(left.sums_with(remainder))
                for total, mask in right.sums_with(remainder):
                    if total in masks:
                        return [k for k in range(count) if (masks[total] | mask) >> k & 1]
    return None


def subset_sums(items: Sequence[int], positions: range) -> dict[int, int]:
    """Each sum of items at those positions, with one subset that has it, as a bit mask."""
    sums = {0: 0}
    for k in positions:
        sums = {total + items[k]: mask | 1 << k for total, mask in sums.items()} | sums
    return sums


class _Half:
    """The sums of one number from each of two tables."""

    def __init__(self, first: dict[int, int], second: dict[int, int], classes: int) -> None:
        self._first, self._second = first, second
        self._by_class = [_by_class(first, classes), _by_class(second, classes)]
        self._by_remainder: dict[int, list[int]] = {}
        for total in second:
            self._by_remainder.setdefault(total % _PRIME, []).append(total)

    def remainders(self, share: int) -> Any:
        """Those of the sums in one class, sorted."""
        first, second = self._by_class
        parts = [np.add.outer(some, second[share - k]).ravel() for k, some in enumerate(first)]
        sums = np.concatenate(parts)
        sums -= _PRIME * (sums >= _PRIME)
        sums.sort()
        return sums

    def sums_with(self, remainder: int) -> Iterator[tuple[int, int]]:
        for total, mask in self._first.items():
            for other in self._by_remainder.get((remainder - total) % _PRIME, ()):
                yield total + other, mask | self._second[other]


def _by_class(sums: dict[int, int], classes: int) -> list[Any]:
    remainders: list[list[int]] = [[] for _ in range(classes)]
    for total in sums:
        remainders[total % classes].append(total % _PRIME)
    return [np.array(some, np.int64) for some in remainders]
