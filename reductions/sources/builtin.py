"""What a built-in source problem has beyond a `Problem`: files, exact numbers, a least miss."""

import random
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, Literal

from rftfl.model.chance import Between
from rftfl.model.exact import Number
from rftfl.reductions.problem import Problem
from rftfl.reductions.sources.item_tables import ItemOptions


@dataclass(frozen=True)
class SourceSolution:
    """`subset` holds the positions of a best subset, whose sum is `miss` away from the target.

    For a "no" to a large system of equations the least miss may be out of reach. It is then None,
    and `subset` is empty.
    """

    answer: Literal["yes", "no"]
    subset: tuple[int, ...]
    miss: Number | None
    method: str


@dataclass(frozen=True)
class SourceFile:
    """A file of sources, and what the user said of it. If it is JSON, `entries` has each object
    with its place."""

    name: str
    text: str
    uncommented: str
    entries: list[tuple[str, dict[str, Any]]]
    problem: str | None
    target: object
    options: ItemOptions

    def name_of(self, place: str) -> str:
        return f"{self.name}, {place}" if len(self.entries) > 1 else self.name


class BuiltinProblem(Problem):
    """A witness is a set of positions among a source's `items`.

    A source is a frozen dataclass whose field `problem` is this problem's name in the table. It
    has `items`, `is_witness(subset)` and `to_json()`.
    """

    @abstractmethod
    def drawn(self, between: Between, size: int, fractions: bool) -> Any:
        """A source of up to `size` items. They are whole unless `fractions` allows otherwise."""

    @abstractmethod
    def closest(self, source: Any, method: str) -> SourceSolution:
        """A subset of the least miss. It raises `Refused` at once if that is out of reach."""

    @abstractmethod
    def from_json(self, entry: Any) -> Any:
        """The way back from a source's `to_json`."""

    @abstractmethod
    def read(self, file: SourceFile) -> list[Any]: ...

    def draw(self, rng: random.Random, size: int) -> Any:
        return self.drawn(rng.randint, size, True)

    def solve(self, source: Any) -> tuple[int, ...] | None:
        found = self.closest(source, "auto")
        return found.subset if found.answer == "yes" else None

    def is_witness(self, source: Any, witness: Any) -> bool:
        return bool(source.is_witness(list(witness)))
