"""Sources of chance, and the draws that several generators share."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# A whole number from the first to the second: a seeded `randint`, or a draw of Hypothesis's.
Between = Callable[[int, int], int]


class SeededRandom:
    """Random numbers that are the same on every machine and in every version of Python."""

    def __init__(self, seed: str) -> None:
        self._seed, self._draws = seed, 0

    def between(self, low: int, high: int) -> int:
        """Both ends included. Sixteen spare bytes make the bias of the remainder negligible."""
        self._draws += 1
        source = hashlib.shake_256(f"{self._seed}/{self._draws}".encode())
        count = high - low + 1
        return low + int.from_bytes(source.digest(count.bit_length() // 8 + 16)) % count

    def shuffled(self, things: Iterable[T]) -> list[T]:
        mixed = list(things)
        for k in range(len(mixed) - 1, 0, -1):
            other = self.between(0, k)
            mixed[k], mixed[other] = mixed[other], mixed[k]
        return mixed


def one_of(between: Between, options: Sequence[T]) -> T:
    return options[between(0, len(options) - 1)]


def tree_edges(between: Between, size: int) -> Iterator[tuple[int, int]]:
    """A random tree in which each node hangs from an earlier one."""
    return ((between(0, v - 1), v) for v in range(1, size))
