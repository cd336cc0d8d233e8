"""DIMACS CNF, and the MaxSAT Evaluation's WCNF. Column j of a binary model is variable j + 1.

A row that is no clause is summed by a network of adders, which is exact for numbers of any length.
The encoders of PBLib (under PySAT) and Pindakaas hold only 64 bits.
"""

import math
import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from rftfl.model.errors import Refused
from rftfl.model.formats.solver_files.linear import Model, Row, Terms

MAX_CLAUSES = 30_000_000


def cnf_lines(model: Model, comments: Sequence[str], budget: int) -> Iterator[str]:
    """Satisfiable exactly when the objective can keep to the budget."""
    formula = _Formula(len(model.columns), [*model.rows, Row(model.objective, budget, "<=")])
    yield from (f"c {comment}" for comment in comments)
    yield f"p cnf {formula.variables} {formula.clauses}"
    yield from formula.blocks


def wcnf_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    """The format of 2022, with the older header as a comment. No cost may be negative."""
    formula = _Formula(len(model.columns), model.rows)
    top = sum(model.objective.values()) + 1
    yield from (f"c {comment}" for comment in comments)
    yield f"c p wcnf {formula.variables} {formula.clauses + len(model.objective)} {top}"
    yield from ("h " + block.replace("\n", "\nh ") for block in formula.blocks)
    yield from (f"{weight} -{j + 1} 0" for j, weight in model.objective.items())


def older_wcnf(text: str) -> str:
    """The same in the format before 2022, where a hard clause has the header's top weight."""
    header = re.search(r"^c (p wcnf \d+ \d+ (\d+))$", text, re.MULTILINE)
    assert header
    return text.replace(header[0], header[1], 1).replace("\nh ", f"\n{header[2]} ")


def _adder_template(inputs: int) -> str:
    """Clauses that make two more literals the low and the high bit of the sum of the inputs.

    Field 2k stands for literal k, and field 2k + 1 for its negation.
    """
    low, high, clauses = 2 * inputs, 2 * inputs + 2, []
    for values in product((0, 1), repeat=inputs):
        clauses.append([*(2 * k + x for k, x in enumerate(values)), low + 1 - sum(values) % 2])
    clauses += [[2 * a + 1, 2 * b + 1, high] for a, b in combinations(range(inputs), 2)]
    for rest in combinations(range(inputs), inputs - 1):
        clauses.append([*(2 * k for k in rest), high + 1])
    return "\n".join("".join(f"{{{field}}} " for field in clause) + "0" for clause in clauses)


_ADDERS = {inputs: _adder_template(inputs) for inputs in (2, 3)}


class _Formula:
    """Each of the `blocks` is the text of a clause, or of all the clauses of an adder."""

    def __init__(self, variables: int, rows: Sequence[Row]) -> None:
        self.variables, self.clauses, self.blocks = variables, 0, list[str]()
        for row in rows:
            if row.relation != ">=":
                self._at_most(row.terms, row.bound)
            if row.relation != "<=":
                self._at_most(*row.times(-1)[:2])

    def _at_most(self, terms: Terms, bound: int) -> None:
        bound -= sum(a for a in terms.values() if a < 0)
        if bound < 0:
            self._clause([1])
            self._clause([-1])
            return
        weights = {}
        for j, a in terms.items():
            literal = j + 1 if a > 0 else -j - 1
            if abs(a) > bound:
                self._clause([-literal])
            else:
                weights[literal] = abs(a)
        excess = sum(weights.values()) - bound
        if excess <= 0:
            return
        if excess <= min(weights.values()):
            self._clause([-literal for literal in weights])
            return
        unit = math.gcd(*weights.values())
        bits, most = self._sum({x: a // unit for x, a in weights.items()}), bound // unit
        # A sum that is too large has some bit that `most` lacks, and all its higher ones.
        for place, bit in bits.items():
            higher = [k for k in range(place + 1, most.bit_length()) if most >> k & 1]
            if not most >> place & 1 and all(k in bits for k in higher):
                self._clause([-bit, *(-bits[k] for k in higher)])

    def _sum(self, weights: dict[int, int]) -> dict[int, int]:
        """The literal of each bit of the sum, by its place. A bit that is always 0 is left out."""
        columns = defaultdict[int, deque[int]](deque)
        for literal, weight in weights.items():
            for place in range(weight.bit_length()):
                if weight >> place & 1:
                    columns[place].append(literal)
        bits = {}
        while columns:
            column = columns.pop(place := min(columns))
            while len(column) > 1:
                low, high = self._adder([column.popleft() for _ in range(min(len(column), 3))])
                column.append(low)
                columns[place + 1].append(high)
            bits[place] = column[0]
        return bits

    def _adder(self, inputs: list[int]) -> tuple[int, int]:
        low, high = self.variables + 1, self.variables + 2
        self.variables += 2
        fields = (str(signed) for x in (*inputs, low, high) for signed in (x, -x))
        self._add(_ADDERS[len(inputs)].format(*fields))
        return low, high

    def _clause(self, literals: list[int]) -> None:
        self._add(" ".join(map(str, (*dict.fromkeys(literals), 0))))

    def _add(self, block: str) -> None:
        self.blocks.append(block)
        self.clauses += block.count("\n") + 1
        if self.clauses > MAX_CLAUSES:
            raise Refused(f"the formula would pass the limit of {MAX_CLAUSES:,} clauses")
