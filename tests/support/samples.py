"""Seeded random graphs, rich in ties and zeros."""

import random
from fractions import Fraction

import networkx as nx

PALETTES = [
    [0, 1],
    [0, 1, 1, 2, 3],
    [1],
    range(1, 21),
    [0, Fraction(1, 3), Fraction(1, 2), 1, Fraction(7, 4), 5],
    [0, 1, 10, 1000],
]


def random_graph(seed, sizes=(2, 8), cycles=0, alpha=1, palettes=PALETTES):
    rng = random.Random(seed)
    size = max(rng.randint(*sizes), alpha + 1)
    demands, costs, lengths = (rng.choice(palettes) for _ in range(3))
    dearness = rng.choice([1, 1, 3, 10])
    names = rng.sample(range(size), size)
    graph = nx.Graph(alpha=alpha)
    for node in range(size):
        graph.add_node(node, demand=rng.choice(demands), cost=dearness * rng.choice(costs))
    reach = rng.choice([1, 3, size])
    for k in range(1, size):
        graph.add_edge(names[k], names[rng.randrange(max(0, k - reach), k)])
    for _ in range(cycles):
        graph.add_edge(*rng.sample(names, 2))
    for edge in graph.edges.values():
        edge["length"] = rng.choice(lengths)
    return graph


def any_graph(seed, sizes=(2, 8)):
    """Trees and graphs with cycles, with one to three failures."""
    return random_graph(seed, sizes, cycles=seed % 2 * 3, alpha=1 + seed % 5 // 2)


def path(lengths, demands, costs, alpha=1):
    graph = nx.Graph(alpha=alpha)
    for node, (demand, cost) in enumerate(zip(demands, costs, strict=True)):
        graph.add_node(node, demand=demand, cost=cost)
    for node, length in enumerate(lengths):
        graph.add_edge(node, node + 1, length=length)
    return graph
