"""Drop the rules that no set better than the best so far can use.

Three quantities are minimised, each on its own, over all the ways to make an item (inside) and
over all the ways to complete it (outside): cost, load, and cost plus load. The last is the cost of
the scenario in which the item's nearest facility fails.
"""

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.tree.hypergraph import COST, END, LOAD, NOTHING, OPENS, Plans
from rftfl.solver.tree.rooted import STOP, Tree

# The columns of a table of bounds. PEAK, the largest load anywhere, is kept only for the inside.
LEAST_COST, LEAST_LOAD, LEAST_SUM, PEAK = 0, 1, 2, 3


@compiled
def inside_bounds(tree: Tree, plans: Plans, hi: int) -> Ints:
    """An item that cannot be made with every load at most `hi` gets `never` throughout."""
    items, rules = plans
    never, base = tree.never, OPENS + len(tree.parent)
    inside = np.zeros((len(items), 4), items.dtype)
    for item in range(base):
        inside[item, LEAST_COST] = inside[item, LEAST_SUM] = items[item, COST]
    for item in range(base, len(items)):
        if tree.limits[STOP]:
            raise TimeoutError
        own_cost, own_load = items[item, COST], items[item, LOAD]
        cost = load = both = peak = never
        for rule in range(items[item - 1, END], items[item, END]):
            left, right = rules[rule, 0], abs(rules[rule, 1])
            passes_on = bool(rules[rule, 1] > 0)
            added = own_load + inside[left, LEAST_LOAD] + inside[right, LEAST_LOAD] * passes_on
            if added <= hi and inside[right, LEAST_COST] < never:
                right_sum = inside[right, LEAST_SUM if passes_on else LEAST_COST]
                cost = min(cost, own_cost + inside[left, LEAST_COST] + inside[right, LEAST_COST])
                load = min(load, added)
                both = min(both, own_cost + own_load + inside[left, LEAST_SUM] + right_sum)
                peak = min(peak, max(added, inside[left, PEAK], inside[right, PEAK]))
        inside[item, LEAST_COST], inside[item, LEAST_LOAD] = max(cost, both - hi), load
        inside[item, LEAST_SUM], inside[item, PEAK] = both, peak
    return inside


@compiled
def prune(
    tree: Tree, plans: Plans, inside: Ints, lo: int, hi: int, best: int
) -> tuple[Plans, Ints]:
    """The plans that may cost less than `best` with M in lo..hi, and their outside bounds."""
    items, rules = plans
    base = OPENS + len(tree.parent)
    outside = np.full((len(items), 3), tree.never, items.dtype)
    outside[-1, LEAST_COST] = outside[-1, LEAST_LOAD] = outside[-1, LEAST_SUM] = 0
    useful = np.zeros(len(rules), np.bool_)
    item_count, rule_count = base, 0
    for item in range(len(items) - 1, base - 1, -1):
        if tree.limits[STOP]:
            raise TimeoutError
        if outside[item, LEAST_COST] >= best:
            continue
        item_count += 1
        cost = outside[item, LEAST_COST] + items[item, COST]
        load = outside[item, LEAST_LOAD] + items[item, LOAD]
        both = outside[item, LEAST_SUM] + items[item, COST] + items[item, LOAD]
        for rule in range(items[item - 1, END], items[item, END]):
            left, right = rules[rule, 0], abs(rules[rule, 1])
            passes_on = bool(rules[rule, 1] > 0)
            left_cost = cost + inside[right, LEAST_COST]
            left_load = load + inside[right, LEAST_LOAD] * passes_on
            left_sum = both + inside[right, LEAST_SUM if passes_on else LEAST_COST]
            whole = (left_cost + inside[left, LEAST_COST], left_load + inside[left, LEAST_LOAD])
            if is_hopeless(whole[0], whole[1], left_sum + inside[left, LEAST_SUM], lo, hi, best):
                continue
            useful[rule] = True
            rule_count += 1
            right_cost = cost + inside[left, LEAST_COST]
            right_load = (load + inside[left, LEAST_LOAD]) * passes_on
            right_sum = both + inside[left, LEAST_SUM] if passes_on else right_cost
            outside[left, LEAST_COST] = min(outside[left, LEAST_COST], left_cost)
            outside[left, LEAST_LOAD] = min(outside[left, LEAST_LOAD], left_load)
            outside[left, LEAST_SUM] = min(outside[left, LEAST_SUM], left_sum)
            outside[right, LEAST_COST] = min(outside[right, LEAST_COST], right_cost)
            outside[right, LEAST_LOAD] = min(outside[right, LEAST_LOAD], right_load)
            outside[right, LEAST_SUM] = min(outside[right, LEAST_SUM], right_sum)

    kept = Plans(np.empty((item_count, 3), items.dtype), np.empty((rule_count, 2), np.int32))
    number = np.full(len(items), NOTHING, np.int32)
    count = used = 0
    for item in range(len(items)):
        if item >= base:
            if outside[item, LEAST_COST] >= best:
                continue
            for rule in range(items[item - 1, END], items[item, END]):
                if useful[rule]:
                    left, right = rules[rule, 0], rules[rule, 1]
                    kept.rules[used, 0] = number[left]
                    kept.rules[used, 1] = number[right] if right > 0 else -number[-right]
                    used += 1
        kept.items[count, END] = used
        kept.items[count, COST], kept.items[count, LOAD] = items[item, COST], items[item, LOAD]
        for column in range(3):
            outside[count, column] = outside[item, column]
        number[item] = count
        count += 1
    return kept, outside[:count].copy()


@compiled_inner
def is_hopeless(cost: int, load: int, both: int, lo: int, hi: int, best: int) -> bool:
    """Given lower bounds on c, on one load and on their sum, for a whole tree."""
    return load > hi or cost + max(lo, load) >= best or both >= best
