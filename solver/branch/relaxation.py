"""The linear programme in HiGHS, which each node of the search starts warm from its parent's."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, compress
from typing import Any

import numpy as np

from rftfl.running.limits import Stopped
from rftfl.solver.branch.kernels import Floats
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.rows import Fact, Row
from rftfl.solver.shared.compiled import Ints

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which needs no work at a warm start.
    "simplex_scale_strategy": 0,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_PRICE_OF_BREAKING_FACTS = 30
_FEWEST_DROPPED = 0.1


@dataclass(frozen=True)
class Point:
    """A solution of the LP with these `rows`, and the `basis` to start from again.

    `breach` is how far it breaks the facts, and `idle` counts the solves for which each row has
    been slack. Past the cutoff only the duals mean anything.
    """

    value: float
    y: Floats
    t: Floats
    worst_loss: float
    breach: float
    reduced_costs: Floats
    duals: Floats
    rows: list[Row]
    idle: Ints
    basis: Any

    @cached_property
    def is_whole(self) -> bool:
        return bool(np.minimum(self.y, 1 - self.y).max() < 1e-7)


def new_highs(costs: Floats, uppers: Floats) -> Any:
    """A HiGHS with these columns, which are all at least 0, and no rows."""
    import highspy  # Only here, since a process that has it can no longer load OR-Tools.

    highs: Any = highspy.Highs()
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    highs.addVars(len(costs), np.zeros(len(costs)), uppers)
    highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    return highs


def add_rows(highs: Any, rows: list[Row], are_equations: bool = False) -> None:
    lowers = np.array([row.lower for row in rows], float)
    uppers = lowers if are_equations else np.full(len(rows), np.inf)
    columns = [row.columns for row in rows]
    starts = np.array([0, *accumulate(map(len, columns))], np.int32)
    matrix = np.concatenate(columns, dtype=np.int32), np.concatenate([row.values for row in rows])
    highs.addRows(len(rows), lowers, uppers, starts[-1], starts[:-1], *matrix)


def columns_of(nearby: Nearby) -> tuple[Floats, Floats]:
    """The columns' costs and upper bounds."""
    size, dear = nearby.size, _PRICE_OF_BREAKING_FACTS * nearby.typical
    costs = np.concatenate([nearby.opening, np.ones(size + 1), [dear]])
    return costs, np.concatenate([np.ones(size), np.full(size + 2, np.inf)])


class Relaxation:
    """Minimise opening plus the clients' t plus M, under the rows that are loaded."""

    def __init__(self, nearby: Nearby) -> None:
        self._size = nearby.size
        self._highs = new_highs(*columns_of(nearby))
        self._rows: list[Row] = []
        self._idle: Ints = np.zeros(0, np.int16)
        self._basis: Any = None
        self.solves = 0

    def add(self, rows: list[Row]) -> None:
        if rows:
            add_rows(self._highs, rows)
            self._rows, self._basis = self._rows + rows, None
            self._idle = np.concatenate([self._idle, np.zeros(len(rows), np.int16)])

    def solve(self, cutoff: float) -> Point:
        """The optimum, or any dual solution whose value is past `cutoff`."""
        highs, size = self._highs, self._size
        highs.setOptionValue("objective_bound", cutoff)
        self.solves += 1
        if not self._run():
            highs.clearSolver()
            if not self._run():
                raise Stopped("the LP solver failed")
        solution = highs.getSolution()
        x, duals = np.array(solution.col_value), np.maximum(solution.row_dual, 0)
        basic = highs.getBasicVariables()[1]
        slack_rows = -1 - basic[basic < 0]
        idle = np.zeros(len(duals), np.int16)
        idle[slack_rows] = np.minimum(self._idle[slack_rows], 999) + 1
        self._idle, self._basis = idle, highs.getBasis()
        primal = x[:size], x[size : 2 * size], x[-2], x[-1]
        reduced_costs = np.array(solution.col_dual[:size])
        value = highs.getObjectiveValue()
        return Point(value, *primal, reduced_costs, duals, self._rows, idle, self._basis)

    def return_to(self, point: Point) -> None:
        """Load the rows and the basis of an earlier point, changing as few rows as can be."""
        if self._basis is point.basis:
            return
        pairs = enumerate(zip(self._rows, point.rows, strict=False))
        shared = min(len(self._rows), len(point.rows))
        shared = next((k for k, (ours, theirs) in pairs if ours is not theirs), shared)
        self._delete(np.arange(shared, len(self._rows)))
        if shared < len(point.rows):
            add_rows(self._highs, point.rows[shared:])
        self._highs.setBasis(point.basis)
        self._rows, self._idle, self._basis = point.rows, point.idle, point.basis

    def without_idle_rows(self, point: Point, most: int) -> Point:
        """The same point without the rows, facts aside, that were slack for over `most` solves.

        A few are left alone, since dropping them makes the way back to other points longer.
        """
        is_dropped = point.idle > most
        if is_dropped.sum() < _FEWEST_DROPPED * len(is_dropped):
            return point
        for k in is_dropped.nonzero()[0].tolist():
            is_dropped[k] = not isinstance(point.rows[k].source, Fact)
        self.return_to(point)
        self._delete(is_dropped.nonzero()[0])
        kept = ~is_dropped
        self._rows, self._idle = list(compress(point.rows, kept.tolist())), point.idle[kept]
        self._basis = self._highs.getBasis()
        changes = {"rows": self._rows, "idle": self._idle, "basis": self._basis}
        return replace(point, duals=point.duals[kept], **changes)

    def _delete(self, positions: Ints) -> None:
        if len(positions):
            self._highs.deleteRows(len(positions), positions.astype(np.int32))

    def _run(self) -> bool:
        self._highs.run()
        return self._highs.getModelStatus().name in ("kOptimal", "kObjectiveBound")
