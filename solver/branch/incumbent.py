"""The best set so far, and the ways in which the search looks for a better one."""

from functools import cached_property

import numpy as np

from rftfl.model.cost import price
from rftfl.solver.branch.kernels import TINY, Floats
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.service import Service
from rftfl.solver.shared.descent import descend
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.incremental_cost import Sites
from rftfl.solver.shared.task import Task


class Incumbent:
    """`sites` cost exactly `cost`."""

    def __init__(self, task: Task) -> None:
        self._task, self._tried = task, set[Sites]()
        self.sites = task.start or task.network.cheapest_sites()
        self.cost = price(task.network, self.sites).total
        if task.start is None and task.network.alpha <= 2:  # With more, it is slow to price.
            self.offer(frozenset(range(task.network.size)))

    @property
    def cutoff(self) -> int:
        """The search is over once no set is seen to cost less than this."""
        task = self._task
        if task.is_met_by(self.cost):
            return 0
        return max(task.cutoff(self.cost), min(task.to_certify or 0, self.cost))

    @property
    def is_said_to_be_optimal(self) -> bool:
        return self._task.to_certify == self.cost

    def offer(self, sites: Sites) -> None:
        network = self._task.network
        if (
            len(sites) > network.alpha
            and (cost := price(network, sites, self.cost).total) < self.cost
        ):
            self.sites, self.cost = sites, cost

    def offer_near(self, nearby: Nearby, service: Service) -> Sites:
        """Round a fractional solution. Floats tell whether the set is worth an exact price."""
        y = _rounded(nearby, service)
        sites = frozenset(y.nonzero()[0].tolist())
        if sites not in self._tried:
            self._tried.add(sites)
            whole = Service(nearby, y, np.zeros(nearby.size))
            estimate = nearby.opening @ y + whole.paid.sum() + whole.worst_loss()
            if estimate < nearby.to_float(min(self.cost, nearby.cap)) * (1 + 1e-12):
                self.offer(sites)
        return sites

    def descend_from(self, sites: Sites) -> None:
        for better in descend(self._orders, sites, price(self._task.network, sites).total):
            if better.sites and better.cost < self.cost:
                self.sites, self.cost = better.sites, better.cost

    @cached_property
    def _orders(self) -> DistanceOrders:
        return DistanceOrders(self._task)


def _rounded(nearby: Nearby, service: Service) -> Floats:
    """Open the sites that are over half open, and each other one that has no open site near."""
    y = service.y
    is_open = y > 0.5
    (partly,) = ((y > TINY) & ~is_open).nonzero()
    for site in partly[np.argsort(-y[partly], kind="stable")].tolist():
        is_open[site] = not is_open[nearby.sites[site, : service.reach[site] + 1]].any()
    if (missing := nearby.alpha + 1 - is_open.sum()) > 0:
        is_open[np.argsort(np.where(is_open, 1, -y), kind="stable")[:missing]] = True
    return is_open.astype(float)
