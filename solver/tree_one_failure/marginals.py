"""Tighter radii and fewer sites, from the cost of ordinary facility location with a choice forced.

A set with nothing down is an ordinary solution that costs c, which is less than cutoff - lo. It is
one too without a node's nearest facility, and then that node is served at its second distance.
Unlike `ufl`, this counts a node's distance as a promise that no facility is nearer.
"""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.tree_one_failure.balls import DISTANCE, Balls, align
from rftfl.solver.tree_one_failure.radii import Radii, spread
from rftfl.solver.tree_one_failure.rooted import STOP, Tree, Window

# The columns of `_Rings.costs`, for a node whose nearest facility is at the ring's distance:
# its subtree, if that facility is outside; what it adds that the facility is inside, by the best
# and by the second best choice of where; and the rest of the tree, in the same two cases.
_SUBTREE, _BEST, _SECOND, _REST_OUTSIDE, _REST_INSIDE = range(5)


class _Rings(NamedTuple):
    """For one child at a time: the cost of its subtree at each ring of its parent, and the rings
    of the same sites at the child, if they are outside its subtree and if they are inside."""

    costs: Ints
    served: Ints
    further: Ints
    nearer: Ints


@compiled
def tighten(tree: Tree, sites: Balls, window: Window, radii: Radii) -> tuple[Ints, Ints]:
    """Lower `radii` in place. Returns a lower bound on c for each site being open, and the table
    for `rest_of`.

    `sites` holds every node out to `radii.second`.
    """
    size, count, never = len(tree.parent), sites.start[-1], tree.never
    costs, served = np.full((count, 5), never, tree.cost.dtype), np.empty(count, tree.cost.dtype)
    rings = _Rings(costs, served, np.empty(count, np.int32), np.empty(count, np.int32))
    for v in range(size - 1, -1, -1):
        for k in range(sites.start[v], sites.start[v + 1]):
            costs[k, _SUBTREE], costs[k, _REST_INSIDE] = (
                tree.demand[v] * sites.rings[k, DISTANCE],
                0,
            )
        costs[sites.start[v], _BEST] = tree.cost[v]
        for u in range(tree.first_child[v], tree.first_child[v + 1]):
            if tree.limits[STOP]:
                return served, costs
            _serve_child(tree, sites, rings, u)
            for k in range(sites.start[v], sites.start[v + 1]):
                more = _to_supply(rings, k, never)
                costs[k, _SUBTREE] = min(costs[k, _SUBTREE] + served[k], never)
                costs[k, _SECOND] = min(costs[k, _SECOND], max(costs[k, _BEST], more))
                costs[k, _BEST] = min(costs[k, _BEST], more)
    if_open, cheapest = np.empty(size, tree.cost.dtype), tree.cost.min()
    for v in range(size):
        own = sites.start[v]
        if_open[v] = costs[own, _SUBTREE] + tree.cost[v] + costs[own, _REST_INSIDE]
        first = second = 0
        for k in range(own, sites.start[v + 1]):
            rest = min(costs[k, _REST_OUTSIDE], costs[k, _BEST] + costs[k, _REST_INSIDE])
            if costs[k, _SUBTREE] + rest + window.lo < window.cutoff:
                first = sites.rings[k, DISTANCE]
            if costs[k, _SUBTREE] + rest + cheapest < window.cutoff:
                second = sites.rings[k, DISTANCE]
        radii.first[v] = min(radii.first[v], first)
        radii.second[v] = min(radii.second[v], radii.first[v] + radii.gap[v], second)
        for u in range(tree.first_child[v], tree.first_child[v + 1]):
            if tree.limits[STOP]:
                return if_open, costs
            _serve_child(tree, sites, rings, u)
            _send_down(tree, sites, rings, u)
    spread(tree, radii.first)
    spread(tree, radii.second)
    return if_open, costs


@compiled
def rest_of(sites: Balls, costs: Ints, fewer: Balls) -> Ints:
    """`Labels.rest` for balls that have some of the rings of `sites`."""
    rest = np.empty((fewer.start[-1], 2), costs.dtype)
    for v in range(len(sites.start) - 1):
        k = sites.start[v]
        for j in range(fewer.start[v], fewer.start[v + 1]):
            while sites.rings[k, DISTANCE] < fewer.rings[j, DISTANCE]:
                k += 1
            rest[j, 0], rest[j, 1] = costs[k, _REST_OUTSIDE], costs[k, _REST_INSIDE]
    return rest


@compiled_inner
def _serve_child(tree: Tree, sites: Balls, rings: _Rings, u: int) -> None:
    """Fill in the last three tables. A facility of u's own may be no nearer to the parent."""
    v, costs, length = tree.parent[u], rings.costs, tree.length[u]
    align(sites, v, u, length, rings.further)
    align(sites, v, u, -length, rings.nearer)
    j, alone = sites.start[u + 1] - 1, tree.never
    for k in range(sites.start[v + 1] - 1, sites.start[v] - 1, -1):
        while j >= sites.start[u] and sites.rings[j, DISTANCE] + length >= sites.rings[k, DISTANCE]:
            alone = min(alone, costs[j, _SUBTREE] + costs[j, _BEST])
            j -= 1
        further = rings.further[k]
        rings.served[k] = alone if further < 0 else min(alone, costs[further, _SUBTREE])


@compiled_inner
def _to_supply(rings: _Rings, k: int, never: int) -> int:
    """What the child's subtree costs more if it holds the parent's facility at ring k."""
    j = rings.nearer[k]
    if j < 0:
        return never
    return int(min(rings.costs[j, _SUBTREE] + rings.costs[j, _BEST] - rings.served[k], never))


@compiled_inner
def _send_down(tree: Tree, sites: Balls, rings: _Rings, u: int) -> None:
    """Fill in the cost of the rest of the tree at the rings of u."""
    v, costs, never = tree.parent[u], rings.costs, tree.never
    k, elsewhere = sites.start[v], never
    for j in range(sites.start[u], sites.start[u + 1]):
        costs[j, _REST_INSIDE] = never
    for j in range(sites.start[u], sites.start[u + 1]):
        reach = sites.rings[j, DISTANCE] + tree.length[u]
        while k < sites.start[v + 1] and sites.rings[k, DISTANCE] <= reach:
            others = costs[k, _SUBTREE] - rings.served[k]
            sibling = _SECOND if _to_supply(rings, k, never) == costs[k, _BEST] else _BEST
            supply = min(costs[k, _REST_OUTSIDE], costs[k, _REST_INSIDE] + costs[k, sibling])
            elsewhere = min(elsewhere, others + supply)
            if rings.further[k] >= 0:
                costs[rings.further[k], _REST_OUTSIDE] = min(others + supply, never)
            if rings.nearer[k] >= 0:
                costs[rings.nearer[k], _REST_INSIDE] = others + costs[k, _REST_INSIDE]
            k += 1
        costs[j, _REST_INSIDE] = min(costs[j, _REST_INSIDE], elsewhere)
