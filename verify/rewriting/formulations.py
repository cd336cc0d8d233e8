"""Models of one instance, each with the solution that an optimal set of facilities gives it.

In all of them the first n columns open the nodes, and the least objective is the network's least
cost. A column that is not binary may lose its upper bound, which is there for big-M rows.
"""

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

from rftfl.model.distances import shipping_table
from rftfl.model.formats.solver_files.linear import Column, Model, Relation
from rftfl.model.formats.solver_files.programme import build_model
from rftfl.model.network import Network
from rftfl.verify.rewriting.solved import Solved

Formulation = Callable[[Network, frozenset[int], Random], Solved]


def runs(network: Network, opened: frozenset[int], rng: Random) -> Solved:
    """The exported model."""
    return completed(build_model(replace(network, unit=Fraction(1))), opened)


def completed(model: Model, opened: frozenset[int]) -> Solved:
    """An exported scenario model's solution: each row raises its first column as far as it must."""
    solved = Solved(model, [int(j in opened) for j in range(len(model.columns))])
    for row in model.rows:
        solved.solution[next(iter(row.terms))] += int(row.shortfall(solved.solution))
    return solved


def radii(network: Network, opened: frozenset[int], rng: Random) -> Solved:
    """After each failure a client pays at least a site's price, unless a nearer one is open."""
    draft, is_tight = _Draft(network, opened, rng), rng.random() < 0.5
    for alive in draft.survivors():
        shipping = {}
        for prices in draft.prices:
            paid = draft.amount(max(prices), prices[draft.nearest(prices, alive)])
            shipping[paid] = 1
            for price in sorted({prices[site] for site in alive} - {0}):
                relief = {s: price - is_tight * prices[s] for s in alive if prices[s] < price}
                draft.model.require({paid: 1} | relief, price)
        draft.charge(shipping)
    return draft


def assignment(network: Network, opened: frozenset[int], rng: Random) -> Solved:
    """After each failure a client is assigned to an open site."""
    draft, is_aggregated = _Draft(network, opened, rng), rng.random() < 0.5
    for alive in draft.survivors():
        shipping, served = {}, {site: list[int]() for site in alive}
        for prices in draft.prices:
            shares = {s: draft.amount(1, int(s == draft.nearest(prices, alive))) for s in alive}
            draft.model.require(dict.fromkeys(shares.values(), 1), 1, draft.covering)
            for site, share in shares.items():
                shipping[share] = prices[site]
                served[site].append(share)
        for site, clients in served.items():
            for group in [clients] if is_aggregated else [[share] for share in clients]:
                draft.model.require(dict.fromkeys(group, 1), 0, "<=", when=(site, 0))
        draft.charge(shipping)
    return draft


def flow(network: Network, opened: frozenset[int], rng: Random) -> Solved:
    """After each failure the demand flows along the edges, from the open sites."""
    draft, most = _Draft(network, opened, rng), sum(network.demand)
    for alive in draft.survivors():
        parents = _shortest_path_forest(network, opened.intersection(alive))
        load = list(network.demand)
        for node, parent in reversed(parents.items()):
            if parent is not None:
                load[parent] += load[node]
        shipping, balance = {}, [dict[int, int]() for _ in load]
        for u, neighbours in enumerate(network.neighbours):
            for v, length in neighbours:
                carried = draft.amount(most, load[v] if parents[v] == u else 0)
                shipping[carried], balance[u][carried], balance[v][carried] = length, -1, 1
        for site in alive:
            supply = draft.amount(most, load[site] if parents[site] is None else 0)
            balance[site][supply] = 1
            draft.model.require({supply: 1}, 0, "<=", when=(site, 0))
        for terms, demand in zip(balance, network.demand, strict=True):
            draft.model.require(terms, demand, draft.covering)
        draft.charge(shipping)
    return draft


def backups(network: Network, opened: frozenset[int], rng: Random) -> Solved:
    """For one failure. A client has two sites, and the first bears the extra price of the second.

    The worst failure is that of the site which bears the most.
    """
    draft, sites, is_split = _Draft(network, opened, rng), range(network.size), rng.random() < 0.3
    model, borne = draft.model, [dict[int, int]() for _ in sites]
    for prices in draft.prices:
        near = draft.nearest(prices, sites)
        next_near = draft.nearest(prices, [site for site in sites if site != near])
        first = [draft.add(Column(), int(s == near), cost=prices[s]) for s in sites]
        second = [draft.add(Column(), int(s == next_near)) for s in sites]
        extra = draft.amount(max(prices), prices[next_near] - prices[near])
        parts = [draft.amount(max(prices), draft.solution[extra] * (s == near)) for s in sites]
        model.require(dict.fromkeys(first, 1), 1, "=")
        model.require(dict.fromkeys(second, 1), 1, "=")
        saved = {first[s]: prices[s] for s in sites} | {second[s]: -prices[s] for s in sites}
        model.require({extra: 1} | saved, 0, draft.covering)
        for s in sites:
            model.require({s: 1, first[s]: -1, second[s]: -1}, 0)
            borne[s][parts[s]] = 1
            if is_split:
                model.require({parts[s]: 1}, 0, "<=", when=(first[s], 0))
            else:
                model.require({parts[s]: 1, extra: -1}, 0, when=(first[s], 1))
        if is_split:
            model.require({extra: -1} | dict.fromkeys(parts, 1), 0, "=")
    for terms in borne:
        draft.charge(terms)
    return draft


FORMULATIONS: dict[str, Formulation] = {
    formulation.__name__: formulation for formulation in (runs, radii, assignment, flow, backups)
}


class _Draft(Solved):
    """What the formulations share: the sites, and a column for the worst failure's shipping."""

    def __init__(self, network: Network, opened: frozenset[int], rng: Random) -> None:
        super().__init__(Model(), [])
        self.network, self.opened = network, opened
        self.prices = [row for row in shipping_table(network) if any(row)]
        self.has_whole_amounts = rng.random() < 0.5
        self.covering: Relation = rng.choice((">=", "="))
        for site, cost in enumerate(network.cost):
            self.add(Column(), int(site in opened), cost)
        self.model.require(dict.fromkeys(range(network.size), 1), network.alpha + 1)
        self.worst = self.add(Column(0, sum(map(max, self.prices)), rng.random() < 0.5), 0, cost=1)

    def amount(self, most: int, value: int) -> int:
        return self.add(Column(0, most, self.has_whole_amounts), value)

    def survivors(self) -> Iterator[tuple[int, ...]]:
        return combinations(range(self.network.size), self.network.size - self.network.alpha)

    def nearest(self, prices: Sequence[int], alive: Sequence[int]) -> int:
        return min((site for site in alive if site in self.opened), key=prices.__getitem__)

    def charge(self, shipping: dict[int, int]) -> None:
        self.model.require({self.worst: 1} | {j: -a for j, a in shipping.items()}, 0)
        self.solution[self.worst] = max(self.solution[self.worst], self.sum_of(shipping))


def _shortest_path_forest(network: Network, roots: frozenset[int]) -> dict[int, int | None]:
    """Each node's parent, with parents before their children."""
    parents: dict[int, int | None] = {}
    queue = [(0, root, -1) for root in sorted(roots)]
    while queue:
        distance, node, parent = heapq.heappop(queue)
        if node not in parents:
            parents[node] = None if parent < 0 else parent
            for other, length in network.neighbours[node]:
                heapq.heappush(queue, (distance + length, other, node))
    return parents
