"""The cost of a set on a tree in O(n), and a short local search that gives the first incumbent."""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree_one_failure.rooted import STOP, Tree

_CLIENTS_TRIED = 12


class _Assignment(NamedTuple):
    """Each node's two nearest sites with their distances, and each site's load."""

    site: Ints
    distance: Ints
    load: Ints


@compiled
def total_cost(tree: Tree, is_open: Ints) -> int:
    """The cost of a set of at least two sites, given as a 0 or a 1 for each node."""
    return _serve(tree, is_open, _blank_assignment(tree))[0]


@compiled
def improve(tree: Tree, is_open: Ints, rounds: int) -> None:
    """While it pays, open a client of the most loaded facility or move a site there.

    `is_open` is changed in place, by at most `rounds` moves.
    """
    size = len(is_open)
    now, trial = _blank_assignment(tree), _blank_assignment(tree)
    for _ in range(rounds):
        best, worst = _serve(tree, is_open, now)
        clients = [v for v in range(size) if now.site[v, 0] == worst and not is_open[v]]
        opened = closed = -1
        for k in range(0, len(clients), len(clients) // _CLIENTS_TRIED + 1):
            if tree.limits[STOP]:
                return
            v = clients[k]
            for leaving in (v, worst, wide(now.site[v, 1])):
                was_open = is_open[leaving]
                is_open[leaving], is_open[v] = 0, 1
                cost = _serve(tree, is_open, trial)[0]
                is_open[v], is_open[leaving] = 0, was_open
                if cost < best:
                    best, opened, closed = cost, v, leaving
        if opened < 0:
            return
        is_open[closed], is_open[opened] = 0, 1


@compiled
def _blank_assignment(tree: Tree) -> _Assignment:
    size, values = len(tree.parent), tree.cost.dtype
    return _Assignment(
        np.empty((size, 2), np.int32), np.empty((size, 2), values), np.empty(size, values)
    )


@compiled_inner
def _serve(tree: Tree, is_open: Ints, assignment: _Assignment) -> tuple[int, int]:
    """c + M for at least two open sites, and the site whose load is M."""
    site, distance, load = assignment
    size, total = len(is_open), 0
    for v in range(size):
        site[v, 0], site[v, 1], load[v] = v if is_open[v] else -1, -1, 0
        distance[v, 0], distance[v, 1] = 0 if is_open[v] else tree.never, tree.never
        total += tree.cost[v] if is_open[v] else 0
    for step in range(1 - size, size):  # Up the tree, and then down.
        child = abs(step)
        giver, taker = (child, tree.parent[child]) if step < 0 else (tree.parent[child], child)
        for k in range(2):
            offer, far = site[giver, k], distance[giver, k] + tree.length[child]
            if offer != site[taker, 0] and far < distance[taker, 1]:
                slot = 1
                if far < distance[taker, 0]:
                    site[taker, 1], distance[taker, 1] = site[taker, 0], distance[taker, 0]
                    slot = 0
                site[taker, slot], distance[taker, slot] = offer, far
    worst = wide(site[0, 0])
    for v in range(size):
        total += tree.demand[v] * distance[v, 0]
        load[site[v, 0]] += tree.demand[v] * (distance[v, 1] - distance[v, 0])
        if load[site[v, 0]] > load[worst]:
            worst = wide(site[v, 0])
    return total + load[worst], worst
