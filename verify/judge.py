"""The cost of a set and the optimum, straight from the definition, on the instance's own numbers.

The solvers all share the scaling to integers, the distances and `price`, so a fault there would
make them agree on a wrong answer. This file uses none of that, and must stay short enough to read.
"""

import heapq
from collections.abc import Collection, Iterable
from itertools import combinations
from math import comb

from rftfl.model.exact import Number
from rftfl.model.instance import Instance

MOST_NODES_TO_SOLVE = 10
_MOST_STEPS = 500_000


def can_price(instance: Instance, opened: int) -> bool:
    """Whether `cost` takes under about a second for a feasible set of this many facilities."""
    searches = opened * 4 * len(instance.edges)
    failures = comb(opened, instance.alpha) * len(instance.nodes)
    return opened > instance.alpha and searches + failures <= _MOST_STEPS


def cost(instance: Instance, sites: Collection[int]) -> Number:
    """Opening plus shipping after the worst failure, for more than alpha node positions.

    One more failure never makes shipping cheaper, so only failures of exactly alpha are tried.
    """
    offers = _offers(instance, sites)
    worst = max(
        _shipping(offers, set(sites).difference(failed))
        for failed in combinations(sites, instance.alpha)
    )
    return sum(instance.cost[site] for site in sites) + worst


def optimum(instance: Instance) -> Number:
    """The least cost over all sets. It takes 2^n steps: keep to `MOST_NODES_TO_SOLVE`."""
    nodes, alpha = range(len(instance.nodes)), instance.alpha
    offers = _offers(instance, nodes)
    shipping = {
        alive: _shipping(offers, alive)
        for count in range(1, len(nodes) - alpha + 1)
        for alive in combinations(nodes, count)
    }
    return min(
        sum(instance.cost[site] for site in sites)
        + max(shipping[alive] for alive in combinations(sites, count - alpha))
        for count in range(alpha + 1, len(nodes) + 1)
        for sites in combinations(nodes, count)
    )


def _shipping(offers: list[list[tuple[Number, int]]], alive: Collection[int]) -> Number:
    total: Number = 0
    for cheapest_first in offers:
        for price, site in cheapest_first:
            if site in alive:
                total += price
                break
    return total


def _offers(instance: Instance, sites: Iterable[int]) -> list[list[tuple[Number, int]]]:
    """For each node with demand, (demand * distance, site) for all the sites, cheapest first."""
    roads: list[list[tuple[int, Number]]] = [[] for _ in instance.nodes]
    for u, v, length in instance.edges:
        roads[u].append((v, length))
        roads[v].append((u, length))
    distances = {site: _distances(roads, site) for site in sites}
    return [
        sorted((demand * distance[client], site) for site, distance in distances.items())
        for client, demand in enumerate(instance.demand)
        if demand
    ]


def _distances(roads: list[list[tuple[int, Number]]], source: int) -> dict[int, Number]:
    settled: dict[int, Number] = {}
    queue: list[tuple[Number, int]] = [(0, source)]
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in settled:
            settled[node] = distance
            for other, length in roads[node]:
                if other not in settled:
                    heapq.heappush(queue, (distance + length, other))
    return settled
