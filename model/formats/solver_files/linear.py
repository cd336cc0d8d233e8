"""A mixed-integer linear programme whose numbers are all whole."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from rftfl.model.exact import Number

Relation = Literal[">=", "=", "<="]
Terms = Mapping[int, int]

_MIRRORED: dict[Relation, Relation] = {">=": "<=", "=": "=", "<=": ">="}


def total(terms: Terms, values: Sequence[Number]) -> Number:
    return sum(a * values[j] for j, a in terms.items())


def times(terms: Terms, factor: int) -> dict[int, int]:
    return {j: factor * a for j, a in terms.items()}


class Column(NamedTuple):
    """A variable. A bound of None is no bound."""

    lower: int | None = 0
    upper: int | None = 1
    is_whole: bool = True

    @property
    def is_binary(self) -> bool:
        return self == (0, 1, True)


class Row(NamedTuple):
    """The sum of `terms` stands in `relation` to `bound`.

    An indicator row holds only `when` a binary column has a value, given as (column, value).
    """

    terms: Terms
    bound: int
    relation: Relation = ">="
    when: tuple[int, int] | None = None

    def times(self, factor: int) -> "Row":
        relation = self.relation if factor > 0 else _MIRRORED[self.relation]
        return Row(times(self.terms, factor), factor * self.bound, relation, self.when)

    def shortfall(self, values: Sequence[Number]) -> Number:
        """By how much the values miss the row, which is 0 if they meet it."""
        if self.when and round(values[self.when[0]]) != self.when[1]:
            return 0
        short = self.bound - total(self.terms, values)
        if self.relation == ("<=" if short > 0 else ">="):
            return 0
        return short if short > 0 else -short


@dataclass
class Model:
    """With no `objective`, any feasible solution will do."""

    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: dict[int, int] = field(default_factory=dict)
    maximises: bool = False

    def variable(self, upper: int = 1, cost: int = 0) -> int:
        """A new column from 0 to `upper`: binary if that is 1, and otherwise continuous."""
        if cost:
            self.objective[len(self.columns)] = cost
        self.columns.append(Column(0, upper, upper == 1))
        return len(self.columns) - 1

    def require(
        self,
        terms: Terms,
        bound: int,
        relation: Relation = ">=",
        when: tuple[int, int] | None = None,
    ) -> None:
        self.rows.append(Row({j: a for j, a in terms.items() if a}, bound, relation, when))

    def copy(self) -> "Model":
        return replace(
            self, columns=[*self.columns], rows=[*self.rows], objective={**self.objective}
        )

    def least(self, terms: Terms) -> int | None:
        """The least sum that the columns' bounds allow, or None if they allow any."""
        least = 0
        for j, a in terms.items():
            if (bound := self.columns[j].lower if a > 0 else self.columns[j].upper) is None:
                return None
            least += a * bound
        return least

    def most(self, terms: Terms) -> int | None:
        least = self.least(times(terms, -1))
        return None if least is None else -least

    def weight(self) -> int:
        """How far the objective and one row can move if every column may be off by 1."""
        heaviest = max(sum(map(abs, row.terms.values())) for row in self.rows)
        return sum(map(abs, self.objective.values())) + heaviest

    def largest_number(self) -> int:
        return max(map(abs, self._numbers()), default=0)

    def _numbers(self) -> Iterator[int]:
        yield from self.objective.values()
        for row in self.rows:
            yield row.bound
            yield from row.terms.values()
        for column in self.columns:
            yield from (column.lower or 0, column.upper or 0)
