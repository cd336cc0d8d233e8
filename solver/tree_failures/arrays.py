"""What the kernels are given: the tree, the labels and their arcs, and a window of the search.

No kernel makes an array. The caller provides them all, and tries again with more room on `NoRoom`.
"""

from typing import NamedTuple

import numpy as np

from rftfl.model.network import Network
from rftfl.solver.shared.compiled import Ints, ints


class NoRoom(Exception):
    """A table that a kernel fills is full."""


class Tree(NamedTuple):
    """Numbered depth first, so that the subtree of v is v..end[v] - 1.

    Its children are v + 1, end[v + 1], and so on. The edges of v are rows first_edge[v] to
    first_edge[v + 1] of `neighbour` and `length`, shortest first. `never` is more than any cost
    or distance. Another thread sets stop[0] to end a kernel.
    """

    parent: Ints
    end: Ints
    first_edge: Ints
    neighbour: Ints
    length: Ints
    demand: Ints
    cost: Ints
    never: int
    stop: Ints


class LossWindow(NamedTuple):
    """The sets that cost less than `cutoff`, and whose worst failure adds from `lo` to `hi`.

    numba tells records apart by name and fields, so a second `Window` would slow every call.
    """

    lo: int
    hi: int
    cutoff: int


class Labels(NamedTuple):
    """Node v has the labels start[v]..start[v + 1], each a row of `ranks` in its ball.

    The ball lists the nodes nearest to v, from row ball_start[v] of `ball_node` and
    `ball_distance`. Rank 0 is v itself.
    """

    start: Ints
    ranks: Ints
    ball_start: Ints
    ball_node: Ints
    ball_distance: Ints


class Arcs(NamedTuple):
    """Which labels of a child fit each label of its parent.

    A *slot* is a child u with its parent's k-th label, and is numbered first_slot[u] + k. It has
    the rows start[slot]..start[slot + 1] of `table`: the child's label, and the code of how its
    live facilities stand in the parent's.
    """

    first_slot: Ints
    start: Ints
    table: Ints


CHILD, CODE = 0, 1


def depth_first(network: Network, machine_words: bool) -> tuple[Tree, list[int]]:
    """The tree, and the network's node at each of its positions."""
    nodes: list[int] = []
    parent: list[int] = []
    stack = [(0, 0)]
    while stack:
        node, above = stack.pop()
        nodes.append(node)
        parent.append(above)
        stack += [(v, len(nodes) - 1) for v, _ in network.neighbours[node] if v != nodes[above]]
    position = {node: v for v, node in enumerate(nodes)}
    end = list(range(1, len(nodes) + 1))
    for v in range(len(nodes) - 1, 0, -1):
        end[parent[v]] = max(end[parent[v]], end[v])
    edges = [sorted((x, position[v]) for v, x in network.neighbours[node]) for node in nodes]
    tree = Tree(
        parent=np.array(parent),
        end=np.array(end),
        first_edge=np.cumsum([0, *map(len, edges)]),
        neighbour=np.array([v for own in edges for _, v in own]),
        length=ints([length for own in edges for length, _ in own], machine_words),
        demand=ints([network.demand[node] for node in nodes], machine_words),
        cost=ints([network.cost[node] for node in nodes], machine_words),
        never=2 * network.ceiling,
        stop=np.zeros(1, np.int64),
    )
    return tree, nodes
