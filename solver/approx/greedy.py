"""The greedy algorithm of Jain, Mahdian and Saberi for facility location, in exact arithmetic.

Against any fractional solution of opening cost F and shipping cost C, it costs at most
1.11 F + 1.7764 C.
"""

import heapq
from collections import defaultdict
from fractions import Fraction

from rftfl.solver.shared.distance_order import DistanceOrders


def greedy_sites(orders: DistanceOrders) -> frozenset[int]:
    """Let time rise. A waiting client offers a site demand * (time - distance)+, and a served one
    what it would save by moving there. A site opens when its offers cover its cost."""
    return _Auction(orders).run()


class _Auction:
    def __init__(self, orders: DistanceOrders) -> None:
        self.orders, self.demand = orders, orders.clients()
        self.opened: set[int] = set()
        self.served_at: dict[int, int] = {}
        self.ranks_reached = dict.fromkeys(self.demand, 0)
        self.bidders: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        # A site is paid for at the time t with rate * t = owed.
        self.owed = list(orders.network.cost)
        self.rate = [0] * orders.network.size
        self.changed: set[int] = set()
        self.arrivals = [(0, client) for client in self.demand]
        self.due: list[tuple[Fraction, int, int, int]] = []

    def run(self) -> frozenset[int]:
        while len(self.served_at) < len(self.demand):
            self.orders.task.check_time()
            self._refresh_due_times()
            if self.arrivals and not (self.due and self.due[0][0] < self.arrivals[0][0]):
                now = self.arrivals[0][0]
                while self.arrivals and self.arrivals[0][0] == now:
                    self._arrive(*heapq.heappop(self.arrivals))
            else:
                self._open(heapq.heappop(self.due)[1])
        return frozenset(self.opened)

    def _refresh_due_times(self) -> None:
        for site in self.changed:
            if self.rate[site]:
                owed, rate = self.owed[site], self.rate[site]
                heapq.heappush(self.due, (Fraction(owed, rate), site, owed, rate))
        self.changed.clear()
        while self.due:
            _, site, owed, rate = self.due[0]
            if (owed, rate) == (self.owed[site], self.rate[site]):
                return
            heapq.heappop(self.due)

    def _arrive(self, distance: int, client: int) -> None:
        """The time has reached the client's distance to its next site."""
        if client in self.served_at:
            return
        order, rank = self.orders[client], self.ranks_reached[client]
        site = order.nodes[rank]
        if site in self.opened:
            self._serve(client, distance)
            return
        self.ranks_reached[client] += 1
        self.bidders[site].append((client, distance))
        self.owed[site] += self.demand[client] * distance
        self.rate[site] += self.demand[client]
        self.changed.add(site)
        if order.has(rank + 1):
            heapq.heappush(self.arrivals, (order.distances[rank + 1], client))

    def _open(self, site: int) -> None:
        self.opened.add(site)
        for client, distance in self.bidders.pop(site):
            if client not in self.served_at or distance < self.served_at[client]:
                self._serve(client, distance)

    def _serve(self, client: int, new: int) -> None:
        weight, order, old = self.demand[client], self.orders[client], self.served_at.get(client)
        self.served_at[client] = new
        for site, distance in zip(
            order.nodes[: self.ranks_reached[client]], order.distances, strict=False
        ):
            if old is None:
                self.owed[site] -= weight * distance
                self.rate[site] -= weight
            else:
                self.owed[site] += weight * max(old - distance, 0)
            self.owed[site] -= weight * max(new - distance, 0)
            self.changed.add(site)
