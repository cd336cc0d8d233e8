"""Ordinary facility location on a tree, with no failures: the start and the floor of the search."""

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled
from rftfl.solver.tree_one_failure.balls import DISTANCE, Balls, align
from rftfl.solver.tree_one_failure.rooted import STOP, Tree


@compiled
def solve_ufl(tree: Tree, sites: Balls) -> tuple[int, Ints]:
    """The optimum and its open sites, given balls that hold every node's server."""
    size, rings = len(tree.parent), sites.start[-1]
    # The cost of v's subtree when v's server is at a ring's distance, outside it or inside it.
    outside = np.empty(rings, tree.cost.dtype)
    inside = np.full(rings, tree.never, tree.cost.dtype)
    supplier = np.empty(rings, np.int32)
    best = np.empty(size, np.int64)
    further, nearer = np.empty(rings, np.int32), np.empty(rings, np.int32)
    for v in range(size - 1, -1, -1):
        own = range(sites.start[v], sites.start[v + 1])
        for k in own:
            outside[k] = tree.demand[v] * sites.rings[k, DISTANCE]
        best[v] = sites.start[v]
        inside[best[v]], supplier[best[v]] = tree.cost[v], v
        for u in range(tree.first_child[v], tree.first_child[v + 1]):
            if tree.limits[STOP]:
                return tree.never, supplier
            align(sites, v, u, tree.length[u], further)
            align(sites, v, u, -tree.length[u], nearer)
            for k in own:
                served = inside[best[u]]
                if further[k] >= 0:
                    served = min(served, outside[further[k]])
                inside[k] = min(inside[k] + served, tree.never)
                if nearer[k] >= 0 and outside[k] + inside[nearer[k]] < inside[k]:
                    inside[k], supplier[k] = outside[k] + inside[nearer[k]], u
                outside[k] += served
        for k in own:
            if inside[k] < inside[best[v]]:
                best[v] = k

    ring, source = best.copy(), np.full(size, -1, np.int32)
    source[0] = supplier[ring[0]]
    is_open = np.zeros(size, np.int32)
    for v in range(size):
        is_open[v] = source[v] == v
        for u in range(tree.first_child[v], tree.first_child[v + 1]):
            supplies = source[v] == u
            align(sites, v, u, -tree.length[u] if supplies else tree.length[u], further)
            k = further[ring[v]]
            if supplies or (k >= 0 and outside[k] <= inside[best[u]]):
                ring[u], source[u] = k, supplier[k] if supplies else -1
            else:
                source[u] = supplier[best[u]]
    return inside[best[0]], is_open
