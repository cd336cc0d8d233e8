"""The `cpsat` method: solve a relaxation, add what its solutions show it to lack, and repeat."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec

from rftfl.model.cost import price
from rftfl.model.distances import nearest_sites
from rftfl.model.failures import losses_by_group, worst_failure
from rftfl.model.network import Network
from rftfl.running.limits import Stopped
from rftfl.solver.shared.descent import descend
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.task import Progress, Task

Sites = frozenset[int]

_SOLUTIONS_LEARNED, _FAILURES_A_SOLUTION, _FIRST_FAILURES = 3, 4, 12


def refusal(task: Task) -> str | None:
    if not is_installed():
        return "it needs OR-Tools: run `pip install '.[cpsat]'` in rftfl's folder"
    # CP-SAT reports its bound as a double, and wants each row's coefficients to sum to 62 bits.
    network, upper = task.network, _start(task.network)[0] + 1
    if upper >= 2**53 or 8 * network.size * upper >= 2**62:
        return f"in whole numbers its costs need {upper.bit_length()} bits, too many for CP-SAT"
    return None


def search(task: Task) -> Iterator[Progress]:
    return _Search(task).reports()


@cache
def is_installed() -> bool:
    return find_spec("ortools") is not None


def _start(network: Network) -> tuple[int, Sites]:
    """A bound on the cost of a plain set, found without looking for its worst failure."""
    bounds = []
    for sites in (frozenset(range(network.size)), network.cheapest_sites()):
        nearest = nearest_sites(network, sites, network.alpha + 1)
        shipping = sum(w * near[-1][0] for w, near in zip(network.demand, nearest, strict=True))
        bounds.append((sum(network.cost[site] for site in sites) + shipping, sites))
    return min(bounds, key=lambda bound: bound[0])


class _Search:
    """`radii` and `failures` are the relaxation. They only grow, so the search ends."""

    def __init__(self, task: Task) -> None:
        self.task, self.network, self.orders = task, task.network, DistanceOrders(task)
        self.best, self.upper = frozenset[int](), self.network.ceiling
        self.radii = dict.fromkeys(self.orders.clients(), 0)
        self.failures: dict[Sites, None] = {}

    def reports(self) -> Iterator[Progress]:
        from rftfl.solver.cpsat.model import Model

        bound, plain = _start(self.network)
        yield from self._improve(self.task.start or frozenset(range(self.network.size)))
        if self.upper > bound:
            yield from self._improve(plain)
        self._learn(self.best, _FIRST_FAILURES)
        task, lower = self.task, 0
        while lower < (cutoff := task.cutoff(self.upper)) and not task.is_met_by(self.upper):
            model = Model(self.orders, self.radii, self.failures, cutoff)
            outcome = model.solve(self._keeps_to_the_budget)
            lower = max(lower, outcome.lower)
            yield Progress(lower)
            for sites in reversed(outcome.found[-_SOLUTIONS_LEARNED:]):
                self._learn(sites, _FAILURES_A_SOLUTION)
                yield from self._improve(sites)
            if not outcome.finished and not self.task.is_met_by(self.upper):
                raise Stopped("time limit")
            self._learn(self.best, _FAILURES_A_SOLUTION)

    def _keeps_to_the_budget(self, sites: Sites) -> bool:
        budget = self.task.budget
        return budget is not None and price(self.network, sites).total <= budget

    def _improve(self, sites: Sites) -> Iterator[Progress]:
        """Report the set and those below it on the way to a local optimum, if they are the best."""
        cost = price(self.network, sites).total
        yield from self._offer(sites, cost)
        for step in descend(self.orders, sites, cost):
            yield from self._offer(step.sites or sites, step.cost)

    def _offer(self, sites: Sites, cost: int) -> Iterator[Progress]:
        if cost < self.upper:
            self.best, self.upper = sites, cost
            yield Progress(0, sites, cost)

    def _learn(self, sites: Sites, failures: int) -> None:
        """Grow the relaxation until it prices `sites` exactly, and a little more to save rounds."""
        network, alpha = self.network, self.network.alpha
        nearest = nearest_sites(network, sites, alpha + 1)
        for client, radius in self.radii.items():
            if (needed := nearest[client][alpha][0]) > radius:
                order = self.orders[client]
                rank = min(len(order.others_within(needed)) * 13 // 10 + 1, network.size - 1)
                order.has(rank)
                self.radii[client] = order.distances[rank]
        losses = dict(losses_by_group(network.demand, nearest))
        for _ in range(failures):
            loss, failed = worst_failure(losses, alpha)
            if not loss:
                break
            self.failures[failed] = None
            del losses[max((group for group in losses if group <= failed), key=losses.__getitem__)]
