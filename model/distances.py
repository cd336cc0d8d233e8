"""Shortest paths on Python integers."""

import heapq
from collections.abc import Iterable

from rftfl.model.network import Network

Nearest = list[list[tuple[int, int]]]


def nearest_sites(network: Network, sites: Iterable[int], count: int) -> Nearest:
    """For each node, its `count` nearest sites as (distance, site), in that order.

    Dijkstra's search from all sites at once, in O(count * m log m) time.
    """
    nearest: Nearest = [[] for _ in range(network.size)]
    reached: list[set[int]] = [set() for _ in range(network.size)]
    neighbours = network.neighbours
    queue = [(0, site, site) for site in sorted(sites)]
    while queue:
        distance, site, node = heapq.heappop(queue)
        if len(nearest[node]) < count and site not in reached[node]:
            nearest[node].append((distance, site))
            reached[node].add(site)
            for other, length in neighbours[node]:
                if len(nearest[other]) < count and site not in reached[other]:
                    heapq.heappush(queue, (distance + length, site, other))
    return nearest


def distances_from(network: Network, source: int) -> list[int]:
    distance = [-1] * network.size
    queue = [(0, source)]
    while queue:
        travelled, node = heapq.heappop(queue)
        if distance[node] < 0:
            distance[node] = travelled
            for other, length in network.neighbours[node]:
                if distance[other] < 0:
                    heapq.heappush(queue, (travelled + length, other))
    return distance


def shipping_table(network: Network) -> list[list[int]]:
    """table[client][site]: the cost of shipping the client's demand from that site."""
    return [
        [demand * distance for distance in distances_from(network, client)]
        for client, demand in enumerate(network.demand)
    ]
