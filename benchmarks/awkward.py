"""Trees that are hard on a solver: long numbers, dear facilities, sparse demand and hubs."""

import random
from dataclasses import replace

import networkx as nx

import rftfl

from common import CHEAP, DEAR, random_tree, with_numbers


def of_doubles(size, digits=None):
    """A random tree whose numbers are doubles, or those rounded to `digits` decimals."""
    rng, tree = random.Random(0), random_tree(size, CHEAP, 0)

    def draw(low, high):
        value = rng.uniform(low, high)
        return value if digits is None else round(value, digits)

    return rftfl.Instance(
        tree.nodes,
        demand=[draw(1, 20) for _ in tree.nodes],
        cost=[draw(*CHEAP) for _ in tree.nodes],
        edges=[(u, v, draw(1, 20)) for u, v, _ in tree.edges],
    )


def caterpillar(size):
    graph = nx.path_graph(size // 2)
    graph.add_edges_from((v - size // 2, v) for v in range(size // 2, size))
    return graph


def sparse(graph, seed=0):
    """Demand on one node in twenty."""
    rng = random.Random(seed)
    tree = with_numbers(graph, DEAR, rng)
    return replace(tree, demand=tuple(w if rng.random() < 0.05 else 0 for w in tree.demand))


def long_star(size, seed=0):
    rng = random.Random(seed)
    star = with_numbers(nx.star_graph(size - 1), (250_000, 750_000), rng)
    return replace(star, edges=tuple((u, v, rng.randint(1, 10_000)) for u, v, _ in star.edges))


def shaped(graph, costs, seed=0):
    return with_numbers(graph, costs, random.Random(seed))


FAMILIES = {
    "random, 1,000, costs 50..150": lambda: random_tree(1000, CHEAP, 0),
    "random, 10,000, costs 50..150": lambda: random_tree(10_000, CHEAP, 0),
    "random, 100,000, costs 50..150": lambda: random_tree(100_000, CHEAP, 0),
    "random, 1,000, costs 500..1500": lambda: random_tree(1000, DEAR, 0),
    "random, 10,000, costs 500..1500": lambda: random_tree(10_000, DEAR, 0),
    "path, 100,000, costs 50..150": lambda: shaped(nx.path_graph(100_000), CHEAP),
    "star, 100,000, costs 50..150": lambda: shaped(nx.star_graph(99_999), CHEAP),
    "random, 1,000, two decimals": lambda: of_doubles(1000, 2),
    "random, 1,000, doubles": lambda: of_doubles(1000),
    "random, 300, doubles": lambda: of_doubles(300),
    "path, 2,000, costs 50,000..150,000": lambda: shaped(nx.path_graph(2000), (50_000, 150_000)),
    "path, 2,000, demand on 5%": lambda: sparse(nx.path_graph(2000)),
    "caterpillar, 1,000, demand on 5%": lambda: sparse(caterpillar(1000)),
    "star, 1,000, lengths 1..10,000": lambda: long_star(1000),
}
