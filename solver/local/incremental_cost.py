"""The true cost of a facility set, kept up to date as sites open and close."""

import math
from collections import Counter, defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from rftfl.model.failures import worst_failure
from rftfl.solver.ladders import Ladders

Sites = frozenset[int]

_NONE: Sites = frozenset()
_FAILURES_REMEMBERED = 8


class _Move(NamedTuple):
    added: Sites
    dropped: Sites
    rungs: dict[int, list[int]]
    plain_cost: int
    loss_changes: Counter[Sites]


class Service:
    """A move touches only the clients that have its sites among their alpha + 1 nearest."""

    def __init__(self, ladders: Ladders, sites: Sites) -> None:
        self.ladders, self.network, self.sites = ladders, ladders.network, sites
        # The rungs of each client's nearest open sites, and who looks at least as far as a node.
        self._rungs: dict[int, list[int]] = {}
        self._watchers: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._losses: Counter[Sites] = Counter()
        self._bad_failures: list[Sites] = []
        self._plain_cost = ladders.opening(sites)
        for client in ladders.clients():
            self._set_rungs(client, self._completed(client, [], 0))
            self._plain_cost += self._account(client, self._rungs[client], self._losses, 1)

    def nearest_open(self, node: int) -> list[int]:
        """The alpha + 1 open sites nearest to a node."""
        rungs = self._rungs.get(node) or self._completed(node, [], 0)
        return [self.ladders[node].nodes[rung] for rung in rungs]

    def plan(self, added: Sites = _NONE, dropped: Sites = _NONE) -> _Move:
        """What would change if closed sites opened and open ones closed. More than alpha stay."""
        gained: defaultdict[int, list[int]] = defaultdict(list)
        lost: defaultdict[int, list[int]] = defaultdict(list)
        for sites, rungs_of in ((added, gained), (dropped, lost)):
            for site in sites:
                for client, rung in self._watchers[site].items():
                    rungs_of[client].append(rung)
        cost = self._plain_cost + self.ladders.opening(added) - self.ladders.opening(dropped)
        after, changes = {}, Counter[Sites]()
        for client in gained.keys() | lost.keys():
            old = self._rungs[client]
            kept = sorted(rung for rung in old + gained[client] if rung not in lost[client])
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
        for client, rungs in move.rungs.items():
            self._set_rungs(client, rungs)

    def _completed(
        self, client: int, rungs: list[int], rung: int, added: Sites = _NONE, dropped: Sites = _NONE
    ) -> list[int]:
        """Exactly alpha + 1 rungs: the first of `rungs`, and then open ones from `rung` up."""
        ladder, wanted = self.ladders[client], self.network.alpha + 1
        while len(rungs) < wanted and ladder.has(rung):
            node = ladder.nodes[rung]
            if node in added or (node in self.sites and node not in dropped):
                rungs.append(rung)
            rung += 1
        return rungs[:wanted]

    def _account(self, client: int, rungs: list[int], losses: Counter[Sites], sign: int) -> int:
        """Add a client's losses, or take them away, and return its shipping with the same sign."""
        ladder, weight = self.ladders[client], sign * self.network.demand[client]
        distances, group = ladder.distances, _NONE
        for rung, following in pairwise(rungs):
            group |= {ladder.nodes[rung]}
            losses[group] += weight * (distances[following] - distances[rung])
        return weight * distances[rungs[0]]

    def _set_rungs(self, client: int, rungs: list[int]) -> None:
        nodes = self.ladders[client].nodes
        seen = self._rungs[client][-1] + 1 if client in self._rungs else 0
        for rung in range(seen, rungs[-1] + 1):
            self._watchers[nodes[rung]][client] = rung
        for rung in range(rungs[-1] + 1, seen):
            del self._watchers[nodes[rung]][client]
        self._rungs[client] = rungs
