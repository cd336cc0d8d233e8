"""A tree as arrays, and the limits that its kernels obey."""

from typing import NamedTuple

import numpy as np

from rftfl.model.network import Network
from rftfl.solver.shared.compiled import Ints, compiled, ints

# The slots of `Tree.limits`. Every long loop looks at STOP, and returns anything once it is set.
# No kernel here raises, because numba would then never free the arrays that it holds.
STOP, MOST_BYTES = 0, 1
OUT_OF_TIME, OUT_OF_MEMORY = 1, 2
# Rows are numbered in int32.
MOST_ROWS = 2**31 - 1


class Tree(NamedTuple):
    """Numbered breadth first from a node of highest degree, so that parent[v] < v.

    The children of v are first_child[v]..first_child[v + 1]. Leaves come last, since they rule out
    the fewest labels. `length[v]` is the edge above v.
    `never` is more than any cost, load or distance. If the numbers were rounded down, `blur` is
    the most that a distance lost by it, and otherwise 0.
    """

    parent: Ints
    first_child: Ints
    length: Ints
    demand: Ints
    cost: Ints
    never: int
    blur: int
    limits: Ints


class Window(NamedTuple):
    """The sets that cost less than `cutoff`, and whose largest load M is from `lo` to `hi`."""

    lo: int
    hi: int
    cutoff: int


def fits_int64(network: Network, blur: int = 0) -> bool:
    """No value in a kernel passes 16 times this sum. docs/overflow.md goes through them."""
    return network.ceiling + blur * sum(network.demand) < 2**58


def rooted(
    network: Network, machine_words: bool, most_bytes: int, blur: int
) -> tuple[Tree, list[int]]:
    """The tree, and the network's node at each of its positions."""
    if machine_words and not fits_int64(network, blur):
        raise OverflowError("this tree does not fit machine words; this is a bug in rftfl")
    neighbours = network.neighbours
    order = [max(range(network.size), key=lambda v: len(neighbours[v]))]

    def is_leaf(edge: tuple[int, int]) -> bool:
        return len(neighbours[edge[0]]) == 1

    parent, length, first_child = [0], [0], []
    for position, node in enumerate(order):
        first_child.append(len(order))
        above = order[parent[position]]
        for other, edge in sorted(neighbours[node], key=is_leaf):
            if other != above:
                order.append(other)
                parent.append(position)
                length.append(edge)
    tree = Tree(
        np.array(parent, np.int32),
        np.array([*first_child, len(order)], np.int32),
        ints(length, machine_words),
        ints([network.demand[node] for node in order], machine_words),
        ints([network.cost[node] for node in order], machine_words),
        2 * network.ceiling,
        blur,
        np.array([0, most_bytes], np.int64),
    )
    return tree, order


@compiled
def with_room(table: Ints, used: int, needed: int, limits: Ints) -> Ints:
    """`table`, or a longer copy of its `used` rows if it has fewer than `needed`.

    The room is there only if STOP is still unset.
    """
    if needed <= len(table) or limits[STOP]:
        return table
    most_rows = min(limits[MOST_BYTES] // (table.shape[1] * table.itemsize), MOST_ROWS)
    if needed > most_rows:
        limits[STOP] = OUT_OF_MEMORY
        return table
    longer = np.empty((min(2 * needed, most_rows), table.shape[1]), table.dtype)
    for row in range(used):
        if limits[STOP]:
            return table
        for column in range(table.shape[1]):
            longer[row, column] = table[row, column]
    return longer
