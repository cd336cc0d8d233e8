"""The true cost of a facility set, kept up to date as sites open and close."""

import math
from collections import Counter, defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from rftfl.model.failures import worst_failure
from rftfl.solver.shared.distance_order import DistanceOrders

Sites = frozenset[int]

_NONE: Sites = frozenset()
_FAILURES_REMEMBERED = 8


class _Move(NamedTuple):
    added: Sites
    dropped: Sites
    ranks: dict[int, list[int]]
    plain_cost: int
    loss_changes: Counter[Sites]


class IncrementalCost:
    """A move touches only the clients that have its sites among their alpha + 1 nearest."""

    def __init__(self, orders: DistanceOrders, sites: Sites) -> None:
        self.orders, self.network, self.sites = orders, orders.network, sites
        # The ranks of each client's nearest open sites, and who looks at least as far as a node.
        self._ranks: dict[int, list[int]] = {}
        self._watchers: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._losses: Counter[Sites] = Counter()
        self._bad_failures: list[Sites] = []
        self._plain_cost = orders.opening(sites)
        for client in orders.clients():
            self._set_ranks(client, self._completed(client, [], 0))
            self._plain_cost += self._account(client, self._ranks[client], self._losses, 1)

    def nearest_open(self, node: int) -> list[int]:
        """The alpha + 1 open sites nearest to a node."""
        ranks = self._ranks.get(node) or self._completed(node, [], 0)
        return [self.orders[node].nodes[rank] for rank in ranks]

    def try_move(self, added: Sites = _NONE, dropped: Sites = _NONE) -> _Move:
        """What would change if closed sites opened and open ones closed. More than alpha stay."""
        gained: defaultdict[int, list[int]] = defaultdict(list)
        lost: defaultdict[int, list[int]] = defaultdict(list)
        for sites, ranks_of in ((added, gained), (dropped, lost)):
            for site in sites:
                for client, rank in self._watchers[site].items():
                    ranks_of[client].append(rank)
        cost = self._plain_cost + self.orders.opening(added) - self.orders.opening(dropped)
        after, changes = {}, Counter[Sites]()
        for client in gained.keys() | lost.keys():
            old = self._ranks[client]
            kept = sorted(rank for rank in old + gained[client] if rank not in lost[client])
            after[client] = self._completed(client, kept, old[-1] + 1, added, dropped)
            cost += self._account(client, old, changes, -1)
            cost += self._account(client, after[client], changes, 1)
        return _Move(added, dropped, after, cost, changes)

    def cost_after(self, move: _Move, enough: int | None = None) -> int:
        """The true cost, or any value that is not below `enough` if that is not."""
        room = math.inf if enough is None else enough - move.plain_cost
        # Most moves already lose in a failure seen before, which spares the search for the worst.
        for failed in self._bad_failures:
            groups = (frozenset(g) for k in range(len(failed)) for g in combinations(failed, k + 1))
            loss = sum(self._losses[group] + move.loss_changes[group] for group in groups)
            if loss >= room:
                return move.plain_cost + loss
        losses = self._losses.copy()
        losses.update(move.loss_changes)
        loss, failed = worst_failure(+losses, self.network.alpha, room)
        self._bad_failures = [failed, *self._bad_failures[: _FAILURES_REMEMBERED - 1]]
        return move.plain_cost + loss

    def make(self, move: _Move) -> None:
        self.sites = self.sites - move.dropped | move.added
        self._plain_cost = move.plain_cost
        for group, change in move.loss_changes.items():
            self._losses[group] += change
            if not self._losses[group]:
                del self._losses[group]
        for client, ranks in move.ranks.items():
            self._set_ranks(client, ranks)

    def _completed(
        self, client: int, ranks: list[int], rank: int, added: Sites = _NONE, dropped: Sites = _NONE
    ) -> list[int]:
        """Exactly alpha + 1 ranks: the first of `ranks`, and then open ones from `rank` up."""
        order, wanted = self.orders[client], self.network.alpha + 1
        while len(ranks) < wanted and order.has(rank):
            node = order.nodes[rank]
            if node in added or (node in self.sites and node not in dropped):
                ranks.append(rank)
            rank += 1
        return ranks[:wanted]

    def _account(self, client: int, ranks: list[int], losses: Counter[Sites], sign: int) -> int:
        """Add a client's losses, or take them away, and return its shipping with the same sign."""
        order, weight = self.orders[client], sign * self.network.demand[client]
        distances, group = order.distances, _NONE
        for rank, following in pairwise(ranks):
            group |= {order.nodes[rank]}
            losses[group] += weight * (distances[following] - distances[rank])
        return weight * distances[ranks[0]]

    def _set_ranks(self, client: int, ranks: list[int]) -> None:
        nodes = self.orders[client].nodes
        seen = self._ranks[client][-1] + 1 if client in self._ranks else 0
        for rank in range(seen, ranks[-1] + 1):
            self._watchers[nodes[rank]][client] = rank
        for rank in range(ranks[-1] + 1, seen):
            del self._watchers[nodes[rank]][client]
        self._ranks[client] = ranks
