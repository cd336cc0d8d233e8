"""One pass that gives each item its front, and the way back from a point to its sites."""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree.bounds import LEAST_COST, LEAST_LOAD, LEAST_SUM
from rftfl.solver.tree.fronts import POINT_COST, POINT_LOAD, find, thin, unite
from rftfl.solver.tree.hypergraph import COST, END, LOAD, OPENS, Plans
from rftfl.solver.tree.rooted import STOP, Tree, with_room


class Sweep(NamedTuple):
    """Item i has the front start[i]..start[i + 1]. A `thinned` pass proves nothing."""

    points: Ints
    start: Ints
    thinned: bool


@compiled
def sweep(
    tree: Tree, plans: Plans, outside: Ints, lo: int, hi: int, best: int, most_points: int
) -> Sweep:
    items, rules = plans
    base, limits = OPENS + len(tree.parent), tree.limits
    points = np.empty((2 * len(items), 2), items.dtype)
    start = np.empty(len(items) + 1, np.int64)
    for item in range(base):
        start[item], points[item, POINT_COST], points[item, POINT_LOAD] = item, items[item, COST], 0
    start[base] = end = base
    thinned = False
    for item in range(base, len(items)):
        most_cost = best - 1 - lo - outside[item, LEAST_COST]
        most_load = hi - outside[item, LEAST_LOAD]
        rest = outside[item, LEAST_COST] + outside[item, LEAST_LOAD]
        most_sum = best - 1 - max(rest, outside[item, LEAST_SUM])
        for rule in range(items[item - 1, END], items[item, END]):
            few, few_end, many, many_end, passes_on = _operands(rules, start, rule)
            for k in range(few, few_end):
                if limits[STOP] or 2 * end - start[item] + many_end - many > len(points):
                    points = with_room(points, end, 2 * end - start[item] + many_end - many, limits)
                cost = items[item, COST] + points[k, POINT_COST]
                load = items[item, LOAD] + points[k, POINT_LOAD] * passes_on
                end = unite(
                    points,
                    start[item],
                    end,
                    many,
                    many_end,
                    cost,
                    load,
                    most_cost,
                    most_load,
                    most_sum,
                )
        if end - start[item] > most_points:
            end, thinned = thin(points, start[item], end, most_points), True
        start[item + 1] = end
    return Sweep(points, start, thinned)


@compiled_inner
def _operands(rules: Ints, start: Ints, rule: int) -> tuple[int, int, int, int, bool]:
    """A rule's shorter front, its longer front, and whether the shorter one's load counts."""
    left, right = rules[rule, 0], abs(rules[rule, 1])
    a, a_end, b, b_end = start[left], start[left + 1], start[right], start[right + 1]
    if rules[rule, 1] < 0:
        return max(b, b_end - 1), b_end, a, a_end, False  # Only its cheapest point matters.
    if a_end - a < b_end - b:
        return a, a_end, b, b_end, True
    return b, b_end, a, a_end, True


@compiled
def sites_of(tree: Tree, plans: Plans, swept: Sweep, point: int) -> Ints:
    """The open sites behind a point of the last item. Each step is found again, not stored."""
    items, rules = plans
    points, start = swept.points, swept.start
    base = OPENS + len(tree.parent)
    is_open = np.zeros(len(tree.parent), np.int32)
    pending = [(len(items) - 1, point)]
    while pending:
        item, point = pending.pop()
        if item < base:
            if item >= OPENS:
                is_open[item - OPENS] = 1
            continue
        cost = points[point, POINT_COST] - items[item, COST]
        load = points[point, POINT_LOAD] - items[item, LOAD]
        waiting = len(pending)
        for rule in range(items[item - 1, END], items[item, END]):
            few, few_end, many, many_end, passes_on = _operands(rules, start, rule)
            for k in range(few, few_end):
                rest = (cost - points[k, POINT_COST], load - points[k, POINT_LOAD] * passes_on)
                other = find(points, many, many_end, rest[0], rest[1])
                if other >= 0 and len(pending) == waiting:
                    for operand in (wide(rules[rule, 0]), wide(abs(rules[rule, 1]))):
                        is_few = start[operand] <= k < start[operand + 1]
                        pending.append((operand, k if is_few else other))
    return is_open
