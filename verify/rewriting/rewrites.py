"""Rewrites of a model. Each takes an optimal solution to an optimal solution of the new model.

There are two arguments for that. A change of variables or of rows keeps all the solutions, and
their order by the objective. A restriction removes solutions, but never the one that it carries.
"""

from collections.abc import Callable, Iterable
from random import Random
from typing import TypeVar

from rftfl.model.formats.solver_files.linear import Column, Relation, Row, Terms, times
from rftfl.verify.rewriting.solved import Expression, Solved, combined

T = TypeVar("T")

Rewrite = Callable[[Solved, Random], Solved]


# Changes of variables.


def slacks(solved: Solved, rng: Random) -> Solved:
    """Inequalities become equations, each with a new column."""
    new, is_whole = solved.copy(), rng.random() < 0.5
    for k, row in _some(rng, enumerate(solved.model.rows)):
        if row.relation != "=" and not row.when:
            terms, bound, _, _ = row.times(1 if row.relation == ">=" else -1)
            most = solved.model.most(terms)
            upper = None if most is None or rng.random() < 0.7 else most - bound
            slack = new.add(Column(0, upper, is_whole), solved.sum_of(terms) - bound)
            new.model.rows[k] = Row({**terms, slack: -1}, bound, "=")
    return new


def twins(solved: Solved, rng: Random) -> Solved:
    """A column gets a copy, which is tied to it and stands for it in some rows."""
    new = solved.copy()
    for j in _few(rng, range(len(solved.solution))):
        twin = new.add(solved.model.columns[j], solved.solution[j])
        for k, row in enumerate(new.model.rows):
            if j in row.terms and rng.random() < 0.5:
                terms = {twin if i == j else i: a for i, a in row.terms.items()}
                new.model.rows[k] = row._replace(terms=terms)
        new.model.require(times({j: 1, twin: -1}, rng.randint(1, 3)), 0, "=")
    return new


def shifts(solved: Solved, rng: Random) -> Solved:
    """x becomes b + x or b - x. A binary column becomes its complement."""
    new, moves = solved.copy(), dict[int, Expression]()
    for j, column in _some(rng, enumerate(solved.model.columns)):
        sign, offset = (-1, 1) if column.is_binary else (rng.choice((1, -1)), rng.randint(-9, 9))
        ends = [None if end is None else sign * (end - offset) for end in column[:2]]
        lower, upper = ends[::sign]
        new.model.columns[j] = Column(lower, upper, column.is_whole)
        new.solution[j], moves[j] = sign * (solved.solution[j] - offset), ({j: sign}, offset)
    new.substitute(moves)
    for k, row in enumerate(new.model.rows):
        if row.when and row.when[0] in moves:
            new.model.rows[k] = row._replace(when=(row.when[0], 1 - row.when[1]))
    return new


def splits(solved: Solved, rng: Random) -> Solved:
    """x becomes x + k y, where the two share its range. So y is a parallel column."""
    new = solved.copy()
    for j in _few(rng, _without_switches(solved)):
        lower, upper, is_whole = new.model.columns[j]
        step, count = rng.choice((1, 1, -1, 2, -2, 3)), rng.randint(1, 4)
        taken = rng.randint(0, count)
        lower = None if lower is None else lower - min(step * count, 0)
        upper = None if upper is None else upper - max(step * count, 0)
        if _lies_in(rest := new.solution[j] - step * taken, lower, upper):
            part = new.add(Column(0, count, is_whole or rng.random() < 0.5), taken)
            new.model.columns[j], new.solution[j] = Column(lower, upper, is_whole), rest
            new.substitute({j: ({j: 1, part: step}, 0)})
    return new


def shears(solved: Solved, rng: Random) -> Solved:
    """x becomes x + k y for a whole column y, and its bounds become rows."""
    new = solved.copy()
    for j in _few(rng, _without_switches(solved)):
        other, factor = rng.randrange(len(solved.solution)), rng.choice((1, -1, 2, -2, 3))
        if other != j and new.model.columns[other].is_whole:
            old = {j: 1, other: -factor}
            lower, upper = new.model.least(old), new.model.most(old)
            new.model.rows += _bounds_as_rows(j, new.model.columns[j])
            new.model.columns[j] = Column(lower, upper, new.model.columns[j].is_whole)
            new.solution[j] = new.sum_of(old)
            new.substitute({j: ({j: 1, other: factor}, 0)})
    return new


def subtotals(solved: Solved, rng: Random) -> Solved:
    """Part of a row becomes a new column, which an equation defines."""
    new = solved.copy()
    for k, row in _few(rng, enumerate(solved.model.rows)):
        if part := dict(_some(rng, row.terms.items())):
            rest = {j: a for j, a in row.terms.items() if j not in part}
            new.model.rows[k] = row._replace(terms=rest | {_define(new, part, rng): 1})
    return new


def objective_column(solved: Solved, rng: Random) -> Solved:
    """The objective becomes one column, which an equation defines."""
    new = solved.copy()
    if solved.model.objective:
        new.model.objective = {_define(new, solved.model.objective, rng): 1}
    return new


def order(solved: Solved, rng: Random) -> Solved:
    """The rows and the columns are shuffled."""
    new = solved.in_order(rng.sample(range(len(solved.solution)), len(solved.solution)))
    rng.shuffle(new.model.rows)
    return new


# Changes of rows, and of the objective.


def sums(solved: Solved, rng: Random) -> Solved:
    """Sums of two rows are added. A sum with an equation may replace the other row."""
    new, rows = solved.copy(), [k for k, row in enumerate(solved.model.rows) if not row.when]
    for k in _few(rng, rows):
        other, factor = rng.choice(rows), rng.randint(1, 3)
        first, second = _at_least(new.model.rows[k]), _at_least(new.model.rows[other])
        terms = combined([(1, first.terms), (factor, second.terms)])
        bound = first.bound + factor * second.bound
        if second.relation == "=" and other != k:
            new.model.rows[k] = Row(terms, bound, first.relation)
        else:
            new.model.require(terms, bound)
    return new


def scaling(solved: Solved, rng: Random) -> Solved:
    """Rows are multiplied by small numbers of either sign."""
    new = solved.copy()
    for k, row in _some(rng, enumerate(solved.model.rows)):
        new.model.rows[k] = row.times(rng.choice((-1, -1, 2, -3, 5)))
    return new


def halves(solved: Solved, rng: Random) -> Solved:
    """Equations become two inequalities."""
    new = solved.copy()
    for k, row in _some(rng, enumerate(solved.model.rows)):
        if row.relation == "=":
            new.model.rows[k] = row._replace(relation=">=")
            new.model.rows.append(row._replace(relation="<="))
    return new


def bound_rows(solved: Solved, rng: Random) -> Solved:
    """Columns become free, and their bounds become rows."""
    new = solved.copy()
    for j in _few(rng, _without_switches(solved)):
        new.model.rows += _bounds_as_rows(j, column := solved.model.columns[j])
        new.model.columns[j] = Column(None, None, column.is_whole)
    return new


def sense(solved: Solved, rng: Random) -> Solved:
    """The objective is negated, and maximised where it was minimised."""
    new = solved.copy()
    if solved.model.objective:
        new.model.objective = times(solved.model.objective, -1)
        new.model.maximises = not solved.model.maximises
    return new


def tilts(solved: Solved, rng: Random) -> Solved:
    """The objective gains multiples of rows that the solution meets with nothing to spare."""
    new, model = solved.copy(), solved.model
    rows = [*model.rows, *(r for j, c in enumerate(model.columns) for r in _bounds_as_rows(j, c))]
    tight = [_at_least(r) for r in rows if not r.when and solved.sum_of(r.terms) == r.bound]
    sign = -1 if model.maximises else 1
    parts = [(sign * rng.randint(1, 9), row.terms) for row in _few(rng, tight)]
    new.model.objective = combined([(1, model.objective), *parts])
    return new


# Restrictions.


def fixing(solved: Solved, rng: Random) -> Solved:
    """Some columns become constants."""
    share = rng.choice((0.1, 0.3, 0.5))
    return solved.with_fixed({j for j in range(len(solved.solution)) if rng.random() < share})


def wholes(solved: Solved, rng: Random) -> Solved:
    """Continuous columns become whole."""
    new = solved.copy()
    for j, column in _some(rng, enumerate(solved.model.columns)):
        new.model.columns[j] = column._replace(is_whole=True)
    return new


def boxes(solved: Solved, rng: Random) -> Solved:
    """Bounds close in on the solution."""
    new = solved.copy()
    for j, (lower, upper, is_whole) in _some(rng, enumerate(solved.model.columns)):
        low, high = (solved.solution[j] + sign * rng.choice((0, 1, 2, 5, 30)) for sign in (-1, 1))
        low = low if lower is None else max(low, lower)
        high = high if upper is None else min(high, upper)
        if low < high:
            new.model.columns[j] = Column(low, high, is_whole)
    return new


def strides(solved: Solved, rng: Random) -> Solved:
    """x becomes k x + r, with the remainder r that the solution has."""
    new = solved.copy()
    for j in _few(rng, _without_switches(solved)):
        (lower, upper, is_whole), step = solved.model.columns[j], rng.choice((2, 3, 5, 10))
        value, rest = divmod(solved.solution[j], step)
        lower = None if lower is None else -((rest - lower) // step)
        upper = None if upper is None else (upper - rest) // step
        if lower is None or lower != upper:
            new.model.columns[j], new.solution[j] = Column(lower, upper, is_whole), value
            new.substitute({j: ({j: step}, rest)})
    return new


def cuts(solved: Solved, rng: Random) -> Solved:
    """Random rows are added, which the solution meets."""
    new, largest = solved.copy(), rng.choice((1, 3, 20))
    for _ in range(rng.randint(1, 6)):
        columns = _few(rng, range(len(solved.solution)))
        terms = {j: rng.choice((1, -1)) * rng.randint(1, largest) for j in columns}
        relation: Relation = rng.choice((">=", ">=", "="))
        spare = 0 if relation == "=" else rng.randint(0, largest)
        new.model.require(terms, solved.sum_of(terms) - spare, relation)
    return new


def budget(solved: Solved, rng: Random) -> Solved:
    """A row holds the objective to the optimum."""
    new = solved.copy()
    new.model.require(new.model.objective, solved.value, ">=" if new.model.maximises else "<=")
    return new


REWRITES: dict[str, Rewrite] = {
    rewrite.__name__.replace("_", "-"): rewrite
    for rewrite in (
        *(slacks, twins, shifts, splits, shears, subtotals, objective_column, order),
        *(sums, scaling, halves, bound_rows, sense, tilts),
        *(fixing, wholes, boxes, strides, cuts, budget),
    )
}


def _some(rng: Random, items: Iterable[T]) -> list[T]:
    share = rng.choice((0.2, 0.6, 1))
    return [item for item in items if rng.random() < share]


def _few(rng: Random, items: Iterable[T]) -> list[T]:
    every = list(items)
    return rng.sample(every, min(len(every), rng.randint(1, 8)))


def _without_switches(solved: Solved) -> list[int]:
    return sorted(set(range(len(solved.solution))) - solved.switches)


def _lies_in(value: int, lower: int | None, upper: int | None) -> bool:
    return (lower is None or lower <= value) and (upper is None or value <= upper)


def _at_least(row: Row) -> Row:
    return row.times(-1) if row.relation == "<=" else row


def _bounds_as_rows(j: int, column: Column) -> list[Row]:
    ends: list[tuple[int | None, Relation]] = [(column.lower, ">="), (column.upper, "<=")]
    return [Row({j: 1}, end, relation) for end, relation in ends if end is not None]


def _define(solved: Solved, terms: Terms, rng: Random) -> int:
    """Add a column that equals the sum of `terms`."""
    lower, upper = solved.model.least(terms), solved.model.most(terms)
    lower, upper = (None if rng.random() < 0.5 else end for end in (lower, upper))
    column = solved.add(Column(lower, upper, rng.random() < 0.5), solved.sum_of(terms))
    solved.model.require({**terms, column: -1}, 0, "=")
    return column
