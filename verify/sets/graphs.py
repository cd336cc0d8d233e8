"""Families of graphs that come from no source problem, and so need a solver for their labels."""

from collections.abc import Callable
from dataclasses import replace

import networkx as nx

from rftfl.model.chance import SeededRandom
from rftfl.model.instance import Instance


def random_tree(rng: SeededRandom, size: int) -> Instance:
    """Uniform among labelled trees, with lengths and demands of 1..20."""
    tree = nx.from_prufer_sequence([rng.between(0, size - 1) for _ in range(size - 2)])
    cheapest = (50, 500)[rng.between(0, 1)]
    return Instance(
        nodes=tuple(range(size)),
        demand=tuple(rng.between(1, 20) for _ in range(size)),
        cost=tuple(rng.between(cheapest, 3 * cheapest) for _ in range(size)),
        edges=tuple((u, v, rng.between(1, 20)) for u, v in sorted(map(sorted, tree.edges))),
    )


def random_graph(rng: SeededRandom, size: int) -> Instance:
    """A random tree, and a quarter as many more edges between random nodes."""
    tree = random_tree(rng, size)
    lengths = {(u, v): length for u, v, length in tree.edges}
    while len(lengths) < len(tree.edges) + size // 4:
        u, v = sorted((rng.between(0, size - 1), rng.between(0, size - 1)))
        if u != v and (u, v) not in lengths:
            lengths[u, v] = rng.between(1, 20)
    return replace(tree, edges=tuple((u, v, length) for (u, v), length in lengths.items()))


def approximation_trap(rng: SeededRandom, size: int) -> Instance:
    """The path lure - server - client - backup, with idle nodes that are too dear to open.

    The approximation prefers the cheaper lure to the backup beside the client. With the lure twice
    as far from the server as the client is, that costs nearly 3 times the optimum. At four times
    as far, it costs nearly 5 times as printed.
    """
    step, weight, size = rng.between(1000, 9999), rng.between(1, 20), max(size, 4)
    lengths = [(2 * step, step, step), (4 * step + 2, step, step + 1)][rng.between(0, 1)]
    edges = [(v, v + 1, length) for v, length in enumerate(lengths)]
    for v in range(4, size):
        edges.append((0 if v == 4 else rng.between(4, v - 1), v, rng.between(1, step)))
    dear = [rng.between(100, 200) * step * weight for _ in range(size)]
    return Instance(
        nodes=tuple(range(size)),
        demand=tuple(weight if v == 2 else 0 for v in range(size)),
        cost=(1, 0, dear[2], 2, *dear[4:]),
        edges=tuple(edges),
    )


GRAPH_FAMILIES: dict[str, Callable[[SeededRandom, int], Instance]] = {
    "random-tree": random_tree,
    "random-graph": random_graph,
    "approximation-trap": approximation_trap,
}
