"""How far from a node its nearest and second nearest facility can be in an optimum.

All rules rest on reach_v(x), the largest t with sum over u of demand(u) * (t - 2 d(u, v))+ <= x.
Leaving far demand out of the sum only loosens them.
"""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree_one_failure.balls import DISTANCE, INSIDE, OUTSIDE, Balls
from rftfl.solver.tree_one_failure.rooted import Tree, Window


class Radii(NamedTuple):
    """Bounds at each node on the two distances, and on their difference."""

    first: Ints
    second: Ints
    gap: Ints


@compiled
def robust_radii(tree: Tree, demand_near: Balls, window: Window) -> Radii:
    """For an optimum in the window. With lo = never, `first` holds for no failures.

    The rules for `first` improve a set, so on a rounded tree they must hold of the true numbers.
    There a cost may be 1 more, a distance `blur` more, and M less by that for all the demand.
    """
    size, blur, up = len(tree.parent), tree.blur, min(tree.blur, 1)
    lo = window.lo - blur * tree.demand.sum()
    first = np.full(size, tree.never, tree.cost.dtype)
    gap = np.empty(size, tree.cost.dtype)
    for v in range(size):
        gap[v] = _reach(demand_near, v, window.hi, 0, tree.never)
        # Otherwise opening v would pay in every old scenario, and its own failure costs less.
        if tree.cost[v] + up < lo:
            first[v] = min(first[v], _reach(demand_near, v, tree.cost[v] + up, blur, tree.never))
        if v:
            # Otherwise opening both ends of the edge would pay in every scenario.
            both = tree.cost[v] + tree.cost[tree.parent[v]] + 2 * up
            for end in (v, wide(tree.parent[v])):
                reach = _reach(demand_near, end, both, blur, tree.never)
                first[end] = min(first[end], tree.length[v] + up + reach)
    spread(tree, first)
    second = first.copy()
    for v in range(size):
        second[v] += gap[v]
    spread(tree, second)
    return Radii(first, second, gap)


@compiled_inner
def _reach(demand_near: Balls, v: int, amount: int, blur: int, never: int) -> int:
    """reach_v(amount), with every other node taken to be `blur` further away."""
    reach, demand = never, 0
    for k in range(demand_near.start[v], demand_near.start[v + 1]):
        distance = demand_near.rings[k, DISTANCE] + blur
        if 2 * distance >= reach:
            break
        here = demand_near.rings[k, INSIDE] + demand_near.rings[k, OUTSIDE]
        demand += here
        amount += 2 * distance * here
        reach = min(reach, amount // demand)
    return reach


@compiled
def spread(tree: Tree, radius: Ints) -> None:
    """A neighbour's facilities are only an edge further away."""
    for v in range(len(radius) - 1, 0, -1):
        radius[tree.parent[v]] = min(radius[tree.parent[v]], radius[v] + tree.length[v])
    for v in range(1, len(radius)):
        radius[v] = min(radius[v], radius[tree.parent[v]] + tree.length[v])
