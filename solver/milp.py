"""A mixed-integer programme on HiGHS, for any graph and any alpha.

Failure scenarios, and longer runs of closed sites, are added as solutions need them.
HiGHS works in floating point, so its sets are repriced and its bound is only ever an estimate.
"""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from rftfl.model.cost import price
from rftfl.model.distances import nearest_sites, shipping_table
from rftfl.model.failures import losses_by_group, worst_failure
from rftfl.model.formats.solver_files.linear import Column, Model
from rftfl.model.formats.solver_files.programme import cheapest_first, shipping_rows
from rftfl.model.network import Network
from rftfl.running.limits import Stopped
from rftfl.solver.shared.task import Progress, Task

_SCENARIOS_A_ROUND = 6
_LARGEST_COEFFICIENT = 2**20


def search(task: Task) -> Iterator[Progress]:
    network = task.network
    sites = task.start or frozenset(range(network.size))
    best = price(network, sites).total
    yield Progress(0, sites, best)
    relaxation = _Relaxation(network)
    scaled_to = best
    # A much better set calls for another round too: at the old scale, small costs were invisible.
    while relaxation.extend_to_price(sites) or 16 * best < scaled_to:
        scaled_to = best
        sites, estimate, finished = relaxation.solve(best, task)
        cost = price(network, sites).total
        best = min(best, cost)
        yield Progress(0, sites, cost, estimate=min(estimate, best))
        if not finished:
            raise Stopped("time limit")
        if estimate >= best and 16 * best >= scaled_to:
            return


class _Relaxation:
    """The problem with only some failures, and with each client seeing only its nearest sites."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.prices = shipping_table(network)
        self.orders = cheapest_first(self.prices)
        self.depth = [network.alpha + 1] * network.size
        self.scenarios: list[frozenset[int]] = []

    def extend_to_price(self, sites: frozenset[int]) -> bool:
        """Add what is missing for `sites` to get their true cost. False if nothing was."""
        network, before = self.network, (len(self.scenarios), sum(self.depth))
        for client, order in enumerate(self.orders):
            ranks = [rank for rank, site in enumerate(order) if site in sites]
            if ranks[network.alpha] >= self.depth[client]:
                self.depth[client] = min(ranks[network.alpha] * 3 // 2 + 2, network.size)
        losses = losses_by_group(network.demand, nearest_sites(network, sites, network.alpha + 1))
        for _ in range(_SCENARIOS_A_ROUND):
            _, failed = worst_failure(losses, network.alpha)
            if failed not in self.scenarios:
                self.scenarios.append(failed)
            losses = {group: loss for group, loss in losses.items() if not group & failed}
        return before != (len(self.scenarios), sum(self.depth))

    def solve(
        self, upper: int, task: Task, rounded: bool = False
    ) -> tuple[frozenset[int], int, bool]:
        """The best sites here, HiGHS's bound, and whether it finished.

        The columns are the sites, the worst shipping cost, and the runs. HiGHS sometimes rejects
        its own solution by a hair, and is then asked again with all `rounded` to whole numbers.
        """
        import numpy as np
        from scipy.optimize import LinearConstraint, milp
        from scipy.sparse import coo_array

        network, worst = self.network, self.network.size
        scale = upper // _LARGEST_COEFFICIENT + 1

        def scaled(value: int) -> float:
            capped = min(value, upper + 1)  # Anything dearer is ruled out all the same.
            return capped // scale if rounded else capped / scale

        model = Model([Column()] * (worst + 1))
        near = [order[:depth] for order, depth in zip(self.orders, self.depth, strict=True)]
        rows: list[tuple[Mapping[int, float], float]] = [
            ({worst: 1} | {run: -scaled(-weight) for run, weight in terms.items()}, scaled(least))
            for terms, least in shipping_rows(model, self.prices, self.scenarios, orders=near)
        ]
        model.require(dict.fromkeys(range(network.size), 1), network.alpha + 1)
        rows += [(row.terms, row.bound) for row in model.rows]

        entries = [(x, i, j) for i, (row, _) in enumerate(rows) for j, x in row.items()]
        values, row_of, column_of = zip(*entries, strict=True)
        columns = np.arange(len(model.columns))
        result = milp(
            [*map(scaled, network.cost), 1] + [0] * (len(columns) - worst - 1),
            integrality=columns < worst + rounded,
            bounds=(0, np.where(columns == worst, np.inf, 1)),
            constraints=LinearConstraint(
                coo_array((values, (row_of, column_of)), shape=(len(rows), len(columns))),
                lb=[least for _, least in rows],
            ),
            # It stops early enough to hand over its best set before the process is ended.
            options={"mip_rel_gap": 0, "time_limit": max(0.9 * task.seconds_left - 0.1, 0)},
        )
        if result.status > 1 and not rounded:
            return self.solve(upper, task, rounded=True)
        if result.x is None:
            raise Stopped("time limit" if result.status == 1 else f"HiGHS: {result.message}")
        sites = frozenset(np.flatnonzero(result.x[:worst] > 0.5).tolist())
        return sites, _ceiling(max(result.mip_dual_bound, 0), scale), result.success


def _ceiling(bound: float, scale: int) -> int:
    """Costs are whole numbers, so a bound rounds up once HiGHS's tolerance is allowed for."""
    return math.ceil(Fraction(bound - 1e-4) * scale)
