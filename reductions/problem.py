"""What every source problem provides."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any


class Problem(ABC):
    """A decision problem that a `Reduction` starts from.

    In a problem of your own, a source and a witness are any JSON values. Your code gets a source
    as JSON reads it back, with lists for tuples and text for keys, and each call has its own copy.
    """

    @abstractmethod
    def draw(self, rng: random.Random, size: int) -> Any:
        """A random source of about this size, which is 1 or more. Only `rng` may decide it."""

    @abstractmethod
    def solve(self, source: Any) -> Any:
        """A witness, or None if there is none. Brute force will do."""

    @abstractmethod
    def is_witness(self, source: Any, witness: Any) -> bool:
        """Whether `witness` proves that the answer is yes."""

    def simpler(self, source: Any) -> Iterable[Any]:
        """Sources a little simpler than this one, simplest first. Findings shrink through them."""
        return ()
