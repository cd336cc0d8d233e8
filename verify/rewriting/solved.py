"""A model together with a solution, and the edits that keep the two in step."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from rftfl.model.formats.solver_files.linear import Column, Model, Row, Terms, total
from rftfl.model.formats.solver_files.mip import in_bits

# A sum of columns and a constant.
Expression = tuple[Terms, int]


@dataclass
class Solved:
    """`add` and `substitute` edit it in place, so a rewrite uses them on a `copy`."""

    model: Model
    solution: list[int]

    @property
    def value(self) -> int:
        return self.sum_of(self.model.objective)

    @property
    def switches(self) -> set[int]:
        """The columns on which an indicator row depends. They must stay binary."""
        return {row.when[0] for row in self.model.rows if row.when}

    def sum_of(self, terms: Terms) -> int:
        return int(total(terms, self.solution))

    def largest_number(self) -> int:
        return max(self.model.largest_number(), abs(self.value), *map(abs, self.solution))

    def copy(self) -> "Solved":
        return Solved(self.model.copy(), [*self.solution])

    def add(self, column: Column, value: int, cost: int = 0) -> int:
        if cost:
            self.model.objective[len(self.solution)] = cost
        self.model.columns.append(column)
        self.solution.append(value)
        return len(self.solution) - 1

    def substitute(self, expressions: Mapping[int, Expression]) -> None:
        """Put expressions in the place of columns. The objective loses its constant."""

        def expanded(terms: Terms) -> tuple[dict[int, int], int]:
            parts = [(a, expressions.get(j, ({j: 1}, 0))) for j, a in terms.items()]
            constant = sum(a * constant for a, (_, constant) in parts)
            return combined((a, part) for a, (part, _) in parts), constant

        self.model.objective = expanded(self.model.objective)[0]
        for k, row in enumerate(self.model.rows):
            if not expressions.keys().isdisjoint(row.terms):
                terms, constant = expanded(row.terms)
                self.model.rows[k] = row._replace(terms=terms, bound=row.bound - constant)

    def with_finite_bounds(self, columns: Iterable[int], reach: int) -> "Solved":
        """Where these columns have no bound, they get one at `reach` from the solution."""
        new = self.copy()
        for j in columns:
            (lower, upper, is_whole), value = self.model.columns[j], self.solution[j]
            lower = value - reach if lower is None else lower
            new.model.columns[j] = Column(
                lower, value + reach if upper is None else upper, is_whole
            )
        return new

    def with_fixed(self, columns: Collection[int]) -> "Solved":
        """These columns become the constants that the solution gives them."""
        new = self.copy()
        new.substitute({j: ({}, self.solution[j]) for j in columns})
        rows, new.model.rows = new.model.rows, []
        for row in rows:
            if not row.when or row.when[0] not in columns:
                new.model.rows.append(row)
            elif self.solution[row.when[0]] == row.when[1]:
                new.model.rows.append(row._replace(when=None))
        return new.tidied()

    def tidied(self) -> "Solved":
        """Without the empty rows that hold, and without the columns that nothing names."""
        model, rows = self.model, []
        for row in model.rows:
            if row.terms or (not row.when and row.shortfall(())):
                rows.append(row)
            elif row.when and row._replace(when=None).shortfall(()):
                rows.append(Row({row.when[0]: 1}, 1 - row.when[1], "="))  # It rules its switch out.
        new = Solved(Model(model.columns, rows, model.objective, model.maximises), self.solution)
        return new.in_order(sorted(new.switches.union(model.objective, *(r.terms for r in rows))))

    def in_bits(self) -> "Solved":
        """As OPB has it. Every column must run from 0 to an upper bound."""
        model, bits = in_bits(self.model)
        digits = {
            bit: value >> k & 1
            for value, own in zip(self.solution, bits, strict=True)
            for k, bit in enumerate(own)
        }
        return Solved(model, [digits[bit] for bit in range(len(digits))])

    def in_order(self, columns: Sequence[int]) -> "Solved":
        place = {j: k for k, j in enumerate(columns)}

        def renamed(terms: Terms) -> dict[int, int]:
            return dict(sorted((place[j], a) for j, a in terms.items()))

        rows = [
            Row(renamed(terms), bound, relation, when and (place[when[0]], when[1]))
            for terms, bound, relation, when in self.model.rows
        ]
        kept = [self.model.columns[j] for j in columns]
        model = Model(kept, rows, renamed(self.model.objective), self.model.maximises)
        return Solved(model, [self.solution[j] for j in columns])


def combined(parts: Iterable[tuple[int, Terms]]) -> dict[int, int]:
    """The sum of each factor times its terms."""
    terms: dict[int, int] = {}
    for factor, part in parts:
        for j, a in part.items():
            terms[j] = terms.get(j, 0) + factor * a
    return {j: a for j, a in terms.items() if a}
