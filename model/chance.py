"""The one source of chance that every random generator takes as an argument."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")

# A whole number from the first to the second: a seeded `randint`, or a draw of Hypothesis's.
Between = Callable[[int, int], int]


def one_of(between: Between, options: Sequence[T]) -> T:
    return options[between(0, len(options) - 1)]
