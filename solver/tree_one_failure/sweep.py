"""One pass that gives each item its front, and the way back from a point to its sites."""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree_one_failure.bounds import LEAST_COST, LEAST_LOAD, LEAST_SUM
from rftfl.solver.tree_one_failure.fronts import (
    POINT_COST,
    POINT_LOAD,
    Ceilings,
    Front,
    coarsen,
    find,
    thin,
    unite,
)
from rftfl.solver.tree_one_failure.hypergraph import (
    COST,
    END,
    LOAD,
    OPENS,
    Hypergraph,
    first_made_item,
)
from rftfl.solver.tree_one_failure.rooted import STOP, Tree, Window, with_room

_LONGEST_EXACT_FRONT = 32


class Precision(NamedTuple):
    """A long front has its loads rounded down to multiples of `grid`, which keeps every bound
    true. One that still has over `most_points` is thinned, and the pass then proves nothing."""

    grid: int
    most_points: int


class Sweep(NamedTuple):
    """Item i has the front start[i]..start[i + 1] of `points`."""

    points: Ints
    start: Ints
    grid: int
    thinned: bool


@compiled
def sweep(
    tree: Tree, graph: Hypergraph, outside: Ints, window: Window, precision: Precision
) -> Sweep:
    """Each item's Pareto front of (cost, load), less the points that `outside` rules out.

    A rule adds each point of its shorter front to the whole of its longer one.
    """
    items, rules = graph
    base, limits = first_made_item(tree), tree.limits
    points = np.empty((2 * len(items), 2), items.dtype)
    start = np.empty(len(items) + 1, np.int64)
    for item in range(base):
        start[item], points[item, POINT_COST], points[item, POINT_LOAD] = item, items[item, COST], 0
    start[base] = end = base
    thinned = False
    for item in range(base, len(items)):
        rest = outside[item, LEAST_COST] + outside[item, LEAST_LOAD]
        most = Ceilings(
            window.cutoff - 1 - window.lo - outside[item, LEAST_COST],
            window.hi - outside[item, LEAST_LOAD],
            window.cutoff - 1 - max(rest, outside[item, LEAST_SUM]),
        )
        for rule in range(items[item - 1, END], items[item, END]):
            few, many, passes_on = _operands(rules, start, rule)
            for k in range(few.start, few.end):
                needed = 2 * end - start[item] + many.end - many.start
                if needed > len(points):
                    points = with_room(points, end, needed, limits)
                if limits[STOP]:
                    return Sweep(points, start, precision.grid, thinned)
                cost = items[item, COST] + points[k, POINT_COST]
                load = items[item, LOAD] + points[k, POINT_LOAD] * passes_on
                end = unite(points, Front(start[item], end), many, (cost, load), most)
        if precision.grid > 1 and end - start[item] > _LONGEST_EXACT_FRONT:
            end = coarsen(points, start[item], end, precision.grid)
        if end - start[item] > precision.most_points:
            end, thinned = thin(points, start[item], end, precision.most_points), True
        start[item + 1] = end
    return Sweep(points, start, precision.grid, thinned)


@compiled_inner
def _operands(rules: Ints, start: Ints, rule: int) -> tuple[Front, Front, bool]:
    """A rule's shorter front, its longer front, and whether the shorter one's load counts."""
    left, right = rules[rule, 0], abs(rules[rule, 1])
    a, b = Front(start[left], start[left + 1]), Front(start[right], start[right + 1])
    if rules[rule, 1] < 0:
        return Front(max(b.start, b.end - 1), b.end), a, False  # Only its cheapest point matters.
    return (a, b, True) if a.end - a.start < b.end - b.start else (b, a, True)


@compiled
def sites_of(tree: Tree, graph: Hypergraph, swept: Sweep, point: int) -> Ints:
    """A 1 for each site that a point of the last item opens.

    Nothing was stored of how a point was made, so each step looks for a rule and two points that
    add up to its cost, and to its load before any rounding.
    """
    items, rules = graph
    points, start = swept.points, swept.start
    is_open = np.zeros(len(tree.parent), np.int32)
    pending = [(len(items) - 1, point)]
    while pending:
        item, point = pending.pop()
        if item < first_made_item(tree):
            if OPENS <= item < OPENS + len(is_open):
                is_open[item - OPENS] = 1
            continue
        cost = points[point, POINT_COST] - items[item, COST]
        load = points[point, POINT_LOAD] - items[item, LOAD] + swept.grid - 1
        waiting = len(pending)
        for rule in range(items[item - 1, END], items[item, END]):
            few, many, passes_on = _operands(rules, start, rule)
            for k in range(few.start, few.end):
                rest = (cost - points[k, POINT_COST], load - points[k, POINT_LOAD] * passes_on)
                other = find(points, many, rest[0], rest[1])
                if other >= 0 and len(pending) == waiting:
                    for operand in (wide(rules[rule, 0]), wide(abs(rules[rule, 1]))):
                        is_few = start[operand] <= k < start[operand + 1]
                        pending.append((operand, k if is_few else other))
    return is_open
