"""Systems of linear equations W x = b in 0/1 variables, such as market split and exact cover."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from rftfl.model.errors import InputError, quoted
from rftfl.model.exact import non_negative
from rftfl.model.limits import MAX_NODES

EQUATIONS = "equations"
MAX_ROWS = 1000


def tilts(errors: Sequence[Any]) -> list[Any]:
    """For m errors: each of their m + 1 prefix sums, times m + 1, less the total of those sums.

    The tilts add up to 0, so the largest is 0 just when every error is, and otherwise positive.

    >>> tilts([0, -1])
    [1, 1, -2]
    """
    sums = [0, *accumulate(errors)]
    total = sum(sums)
    return [len(sums) * each - total for each in sums]


def check_size(rows: int, variables: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the system is too large: {rows:,} rows, and the limit is {MAX_ROWS:,}")
    if variables * (rows + 2) + 2 * rows >= MAX_NODES:
        raise InputError(
            f"the system is too large: {rows:,} rows of {variables:,} entries make a tree of "
            f"over {MAX_NODES:,} nodes, the limit"
        )


@dataclass(frozen=True, init=False)
class Equations:
    """Is there a set of columns whose entries in each of the `rows` add up to that row's target?

    All numbers are whole, and none is negative. A subset is a collection of column positions.

    >>> Equations([[1, 2, 3], [2, 0, 1]], [3, 2]).is_witness({0, 1})
    True
    """

    problem: str
    rows: tuple[tuple[int, ...], ...]
    targets: tuple[int, ...]
    name: str = field(compare=False)

    def __init__(
        self, rows: Iterable[Iterable[object]], targets: Iterable[object], *, name: str = ""
    ) -> None:
        table = [_listed(row, f"row {k}") for k, row in enumerate(_listed(rows, '"rows"'), 1)]
        goals = _listed(targets, '"targets"')
        if not table or not table[0]:
            raise InputError("the system needs at least one row and one variable")
        check_size(len(table), len(table[0]))
        for k, row in enumerate(table, 1):
            if len(row) != len(table[0]):
                counts = f"row {k} has {len(row)} entries, and row 1 has {len(table[0])}"
                raise InputError(f"the system is ragged: {counts}")
        if len(goals) != len(table):
            raise InputError(f"the system has {len(table)} rows but {len(goals)} targets")
        checked = (
            tuple(_whole(entry, f"row {k}, entry {i}") for i, entry in enumerate(row, 1))
            for k, row in enumerate(table, 1)
        )
        object.__setattr__(self, "problem", EQUATIONS)
        object.__setattr__(self, "rows", tuple(checked))
        whole_goals = (_whole(goal, f"target {k}") for k, goal in enumerate(goals, 1))
        object.__setattr__(self, "targets", tuple(whole_goals))
        object.__setattr__(self, "name", str(name))

    @classmethod
    def from_json(cls, entry: object, name: str = "") -> "Equations":
        """From an object with "rows" and "targets"."""
        if not isinstance(entry, Mapping) or not {"rows", "targets"} <= entry.keys():
            raise InputError('expected an object with "rows" and "targets"')
        return cls(entry["rows"], entry["targets"], name=name)

    def to_json(self) -> dict[str, Any]:
        return {"problem": self.problem, "rows": self.rows, "targets": self.targets}

    @property
    def items(self) -> tuple[tuple[int, ...], ...]:
        """The columns."""
        return tuple(zip(*self.rows, strict=True))

    @property
    def as_equations(self) -> "Equations":
        return self

    def is_witness(self, subset: Collection[int]) -> bool:
        return (errors := self._errors(subset)) is not None and not any(errors)

    def miss_of(self, subset: Collection[int]) -> int | None:
        """The largest tilt of W x - b, or None if `subset` is no set of positions."""
        return None if (errors := self._errors(subset)) is None else int(max(tilts(errors)))

    def _errors(self, subset: Collection[int]) -> list[int] | None:
        if len(set(subset)) != len(subset) or not set(subset) <= set(range(len(self.rows[0]))):
            return None
        sums = (sum(row[i] for i in subset) for row in self.rows)
        return [total - target for total, target in zip(sums, self.targets, strict=True)]

    def __str__(self) -> str:
        if self.name:
            return self.name
        rows, variables = len(self.rows), len(self.rows[0])
        if rows * variables > 12:
            return f"{rows} equations in {variables} variables"
        sides = zip(self.rows, self.targets, strict=True)
        return "; ".join(f"{','.join(map(str, row))} -> {target}" for row, target in sides)


def _listed(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {quoted(values)}")
    return list(values)


def _whole(value: object, what: str) -> int:
    if not isinstance(number := non_negative(value, what), int):
        raise InputError(f"{what} is not a whole number ({number}); multiply its row through")
    return number
