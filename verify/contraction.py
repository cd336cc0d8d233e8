"""A small instance with the same optimum as one that has many edges of length zero.

Nodes at distance zero are one *place*. No set needs more than alpha + 1 facilities in a place,
since one of those always survives, and it may as well take the cheapest. So a place can be cut
down to that many nodes, with all its demand on one of them.
"""

from itertools import pairwise

from rftfl.model.exact import Number
from rftfl.model.instance import Instance


def contracted(instance: Instance) -> Instance:
    import networkx as nx

    together = nx.empty_graph(len(instance.nodes))
    together.add_edges_from((u, v) for u, v, length in instance.edges if not length)
    demand: list[Number] = []
    cost: list[Number] = []
    lengths: dict[tuple[int, int], Number] = {}
    first_of_place: dict[int, int] = {}
    for place in nx.connected_components(together):
        first_of_place |= dict.fromkeys(place, first := len(cost))
        cost += sorted(instance.cost[v] for v in place)[: instance.alpha + 1]
        demand += [sum(instance.demand[v] for v in place), *[0] * (len(cost) - first - 1)]
        lengths |= dict.fromkeys(pairwise(range(first, len(cost))), 0)
    for u, v, length in instance.edges:
        low, high = sorted((first_of_place[u], first_of_place[v]))
        if low != high:
            lengths[low, high] = min(length, lengths.get((low, high), length))
    edges = tuple((u, v, length) for (u, v), length in lengths.items())
    return Instance(tuple(range(len(cost))), tuple(demand), tuple(cost), edges, instance.alpha)
