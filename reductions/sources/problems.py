"""Subset sum, partition and balanced partition."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from rftfl.model.errors import InputError, choose
from rftfl.model.exact import Number, common_denominator, non_negative, simplest
from rftfl.reductions.sources.equations import EQUATIONS, Equations

ITEM_PROBLEMS = ("subset-sum", "partition", "balanced-partition")


class SubsetSum(NamedTuple):
    """Positive `items`, keyed by their position in the source, and the sum to hit."""

    items: dict[int, Number]
    target: Number


def balancing_shift(total: Any) -> Any:
    """Added to every item, it keeps parts of unequal size from having equal sums."""
    return total + 1


@dataclass(frozen=True, init=False)
class Source:
    """Items to be split. A subset is a collection of item positions.

    In "subset-sum" some items add up to the target. In "partition" they split into two parts of
    equal sum, and in "balanced-partition" the parts also have equal size.

    >>> Source("subset-sum", [3, 5, 7], 8).is_witness({0, 1})
    True
    """

    problem: str
    items: tuple[Number, ...]
    target: Number | None
    name: str = field(compare=False)

    def __init__(
        self, problem: str, items: Iterable[object], target: object = None, *, name: str = ""
    ) -> None:
        if problem == EQUATIONS:
            raise InputError("equations come from a file, or from rftfl.Equations(rows, targets)")
        choose(dict.fromkeys(ITEM_PROBLEMS), problem, "source problem")
        if isinstance(items, str) or not isinstance(items, Iterable):
            raise InputError("the items must be a list of numbers")
        values = tuple(non_negative(item, f"item {k}") for k, item in enumerate(items, 1))
        if not any(values):
            raise InputError("at least one item must be positive")
        if problem == "subset-sum" and target is None:
            raise InputError("subset-sum needs a target (--target)")
        if problem != "subset-sum" and target is not None:
            raise InputError(f"{problem} takes no target: it is half the sum of the items")
        goal = None if target is None else non_negative(target, "target")
        common_denominator((*values, goal or 0))
        object.__setattr__(self, "problem", problem)
        object.__setattr__(self, "items", values)
        object.__setattr__(self, "target", goal)
        object.__setattr__(self, "name", str(name))

    @classmethod
    def from_json(cls, entry: object) -> "Source":
        """From an object with "problem", "items" and, for subset sum, "target"."""
        if not isinstance(entry, Mapping):
            raise InputError('expected an object with "problem" and "items"')
        return cls(entry.get("problem", ""), entry.get("items", ()), entry.get("target"))

    def to_json(self) -> dict[str, Any]:
        return {"problem": self.problem, "items": self.items, "target": self.target}

    @property
    def is_balanced(self) -> bool:
        return self.problem == "balanced-partition"

    def is_witness(self, subset: Collection[int]) -> bool:
        """Whether `subset` proves a yes, by the problem's own definition."""
        positions = range(len(self.items))
        if len(set(subset)) != len(subset) or any(k not in positions for k in subset):
            return False
        if self.is_balanced and 2 * len(subset) != len(self.items):
            return False
        total = sum(self.items[k] for k in subset)
        return 2 * total == sum(self.items) if self.target is None else total == self.target

    def miss_of(self, subset: Collection[int]) -> Number | None:
        """How far a subset is from being a witness, or None if it is no set of positions."""
        if len(set(subset)) != len(subset) or not set(subset) <= set(range(len(self.items))):
            return None
        items, target = self.as_subset_sum
        return simplest(abs(Fraction(sum(items.get(k, 0) for k in subset) - target)))

    @cached_property
    def as_subset_sum(self) -> SubsetSum:
        """The subset-sum instance with the same witnesses, zero items apart."""
        shift = balancing_shift(sum(self.items)) if self.is_balanced else 0
        items = {k: item + shift for k, item in enumerate(self.items) if item + shift}
        half = simplest(Fraction(sum(items.values()), 2))
        return SubsetSum(items, half if self.target is None else self.target)

    @cached_property
    def as_equations(self) -> Equations:
        """The one equation with the same witnesses."""
        items, target = self.as_subset_sum
        scale = common_denominator((*items.values(), target))
        row = [items.get(k, 0) * scale for k in range(len(self.items))]
        return Equations([row], [target * scale])

    def __str__(self) -> str:
        if self.name:
            return self.name
        shown = ",".join(map(str, self.items[:8])) + (",..." if len(self.items) > 8 else "")
        return f"{self.problem} {shown}" + ("" if self.target is None else f" -> {self.target}")


AnySource = Source | Equations
