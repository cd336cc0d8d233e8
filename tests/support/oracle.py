"""The definitions, written out with networkx and itertools. Nothing here calls rftfl."""

from itertools import combinations

import networkx as nx


def distances(graph):
    return dict(nx.all_pairs_dijkstra_path_length(graph, weight="length"))


def shipping(graph, alive, distance=None):
    distance = distance or distances(graph)
    return sum(w * min(distance[v][r] for r in alive) for v, w in graph.nodes(data="demand"))


def opening(graph, facilities):
    return sum(graph.nodes[r]["cost"] for r in facilities)


def cost(graph, facilities, distance=None):
    distance = distance or distances(graph)
    survivors = len(facilities) - graph.graph.get("alpha", 1)
    worst = max(shipping(graph, alive, distance) for alive in combinations(facilities, survivors))
    return opening(graph, facilities) + worst


def subsets(things, fewest=0):
    things = list(things)
    return (s for size in range(fewest, len(things) + 1) for s in combinations(things, size))


def feasible_sets(graph):
    return subsets(graph, graph.graph.get("alpha", 1) + 1)


def optimum(graph):
    distance = distances(graph)
    return min(cost(graph, facilities, distance) for facilities in feasible_sets(graph))


def least_miss(items, target):
    return min(abs(sum(subset) - target) for subset in subsets(items))


def is_yes(problem, items, target=None):
    if problem == "subset-sum":
        return least_miss(items, target) == 0
    return any(
        2 * sum(subset) == sum(items) and (problem == "partition" or 2 * len(subset) == len(items))
        for subset in subsets(items)
    )
