"""The problem with only some failures, and with each client looking only so far, for CP-SAT.

A client pays the step from one distance to the next while the ball inside it holds no live
facility. Each ball has one variable, true when it is empty, whichever client or failure asks.
The objective is the cost with nothing down plus M, and a failure's row bounds M by what that
failure adds, so it mentions only the clients that it affects.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from rftfl.running.limits import Stopped
from rftfl.solver.shared.distance_order import DistanceOrders

Sites = frozenset[int]

_NOTHING: Sites = frozenset()
_PARAMETERS = {
    "num_workers": 1,  # So that the same input gives the same set.
    "absolute_gap_limit": 0,
    "linearization_level": 2,
    # Presolve, probing and cuts took longer than they saved, on every family measured.
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "cut_level": 0,
    "add_lp_constraints_lazily": False,
}


class Round(NamedTuple):
    """No set costs less than `lower`. `found` are the model's solutions, its best last."""

    lower: int
    found: list[Sites]
    finished: bool


class Model:
    """Its solutions include every set that costs less than `cutoff`.

    `radii` says how far each client looks. Any price above the cutoff is lowered to it, which
    keeps the coefficients small and rules out the same sets.
    """

    def __init__(
        self,
        orders: DistanceOrders,
        radii: Mapping[int, int],
        failures: Collection[Sites],
        cutoff: int,
    ) -> None:
        network = orders.network
        self._orders, self._radii, self._cutoff = orders, radii, cutoff
        self._model = model = cp_model.CpModel()
        self._is_open = [model.new_bool_var("") for _ in range(network.size)]
        self._is_empty: dict[Sites, Any] = {_NOTHING: 1}
        model.add(cp_model.LinearExpr.sum(self._is_open) > network.alpha)

        unfailed = {client: self._shipping(client, _NOTHING) for client in radii}
        watchers: list[list[int]] = [[] for _ in range(network.size)]
        for client, radius in radii.items():
            for site in (client, *orders[client].others_within(radius - 1)):
                watchers[site].append(client)
        worst = model.new_int_var(0, cutoff, "")
        for failed in failures:
            added: Counter[Sites] = Counter()
            for client in sorted({client for site in failed for client in watchers[site]}):
                added.update(self._shipping(client, failed))
                added.subtract(unfailed[client])
            model.add(worst >= self._sum(added))

        shipping: Counter[Sites] = Counter()
        for steps in unfailed.values():
            shipping.update(steps)
        costs = [min(cost, cutoff) for cost in network.cost]
        total = cp_model.LinearExpr.weighted_sum(self._is_open, costs) + self._sum(shipping) + worst
        model.add(total < cutoff)
        model.minimize(total)

    def solve(self, is_enough: Callable[[Sites], bool]) -> Round:
        """Search to the end, to the task's gap or time, or to a solution that `is_enough`."""
        task, solver = self._orders.task, cp_model.CpSolver()
        for name, value in _PARAMETERS.items():
            setattr(solver.parameters, name, value)
        solver.parameters.relative_gap_limit = float(task.gap) / 2
        # It stops early enough to hand over its bound before the process is ended.
        solver.parameters.max_time_in_seconds = max(0.95 * task.seconds_left - 0.1, 0)
        solutions = _Solutions(self._is_open, is_enough)
        status = solver.solve(self._model, solutions)
        if status == cp_model.INFEASIBLE:
            return Round(self._cutoff, [], True)
        if status == cp_model.MODEL_INVALID:
            raise Stopped(f"CP-SAT rejects the model: {self._model.validate()[:200]}")
        # The bound is a whole number below 2^53, so its double is exact.
        lower = min(math.floor(max(solver.best_objective_bound, 0)), self._cutoff)
        return Round(lower, solutions.found, status == cp_model.OPTIMAL)

    def _shipping(self, client: int, failed: Sites) -> Counter[Sites]:
        """What the client pays more if each of its balls, less the failed sites, is empty."""
        demand, radius = self._orders.network.demand[client], self._radii[client]
        steps: Counter[Sites] = Counter()
        ball, paid = _NOTHING, 0
        ring: list[int] = []
        for distance, site in self._orders[client]:
            if (price := min(demand * distance, self._cutoff)) > paid:
                ball, ring = self._widened(ball, ring), []
                steps[ball] += price - paid
                paid = price
            if distance >= radius or paid == self._cutoff:
                break
            if site not in failed:
                ring.append(site)
        return steps

    def _widened(self, ball: Sites, ring: list[int]) -> Sites:
        """The ball with a ring of sites added, given a variable if it has none yet."""
        wider = ball.union(ring)
        if wider not in self._is_empty:
            if len(wider) == 1:
                self._is_empty[wider] = ~self._is_open[ring[0]]
            else:
                self._is_empty[wider] = self._model.new_bool_var("")
                occupied = [self._is_open[site] for site in ring]
                occupied += [~self._is_empty[ball]] if ball else []
                self._model.add_bool_or([self._is_empty[wider], *occupied])
        return wider

    def _sum(self, weights: Counter[Sites]) -> Any:
        balls = [ball for ball, weight in weights.items() if weight]
        return cp_model.LinearExpr.weighted_sum(
            [self._is_empty[ball] for ball in balls], [weights[ball] for ball in balls]
        )


class _Solutions(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self, is_open: list[Any], is_enough: Callable[[Sites], bool]) -> None:
        super().__init__()
        self._is_open, self._is_enough = is_open, is_enough
        self.found: list[Sites] = []

    def on_solution_callback(self) -> None:
        self.found.append(frozenset(v for v, x in enumerate(self._is_open) if self.value(x)))
        if self._is_enough(self.found[-1]):
            self.stop_search()
