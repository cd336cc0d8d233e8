"""The problem with only some failures, and with each client looking only so far, for CP-SAT.

The objective is the cost with nothing down plus M, and a failure's row bounds M by what that
failure adds, so it mentions only the clients that it affects.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from rftfl.model.runs import Runs
from rftfl.running.limits import Stopped
from rftfl.solver.shared.distance_order import DistanceOrders

Sites = frozenset[int]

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
        self._is_closed: list[Any] = [1]  # The first is for what is always paid.
        self._runs = Runs(self._define)
        model.add(cp_model.LinearExpr.sum(self._is_open) > network.alpha)

        unfailed = {client: self._shipping(client, ()) for client in radii}
        watchers: list[list[int]] = [[] for _ in range(network.size)]
        for client, radius in radii.items():
            for site in (client, *orders[client].others_within(radius - 1)):
                watchers[site].append(client)
        worst = model.new_int_var(0, cutoff, "")
        for failed in failures:
            added: Counter[int] = Counter()
            for client in sorted({client for site in failed for client in watchers[site]}):
                added.update(self._shipping(client, failed))
                added.subtract(unfailed[client])
            model.add(worst >= self._sum(added))

        shipping: Counter[int] = Counter()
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

    def _shipping(self, client: int, failed: Collection[int]) -> Counter[int]:
        """What the client pays for each run, by its place in `_is_closed`."""
        demand, radius = self._orders.network.demand[client], self._radii[client]
        offers = []
        for distance, site in self._orders[client]:
            price = min(demand * distance, self._cutoff)
            is_last = distance >= radius or price == self._cutoff
            if is_last or site not in failed:
                offers.append((price, site))
            if is_last:
                break
        return Counter({run or 0: step for run, step in self._runs.steps(offers)})

    def _define(self, shorter: int | None, sites: list[int]) -> int:
        occupied = [self._is_open[site] for site in sites]
        if shorter is not None:
            occupied.append(~self._is_closed[shorter])
        if len(occupied) == 1:
            self._is_closed.append(~occupied[0])
        else:
            self._is_closed.append(self._model.new_bool_var(""))
            self._model.add_bool_or([self._is_closed[-1], *occupied])
        return len(self._is_closed) - 1

    def _sum(self, weights: Counter[int]) -> Any:
        runs = [run for run, weight in weights.items() if weight]
        return cp_model.LinearExpr.weighted_sum(
            [self._is_closed[run] for run in runs], [weights[run] for run in runs]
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
