"""Drop the rules that no set better than the best so far can use.

Three quantities are minimised, each on its own, over all the ways to make an item (inside) and
over all the ways to complete it (outside): cost, load, and cost plus load. The last is the cost of
the scenario in which the item's nearest facility fails.
"""

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.tree_one_failure.hypergraph import (
    COST,
    END,
    LOAD,
    NOTHING,
    Hypergraph,
    first_made_item,
)
from rftfl.solver.tree_one_failure.rooted import STOP, Tree, Window

# The columns of a table of bounds. PEAK, the largest load anywhere, is kept only for the inside.
LEAST_COST, LEAST_LOAD, LEAST_SUM, PEAK = 0, 1, 2, 3


@compiled
def inside_bounds(tree: Tree, graph: Hypergraph, hi: int, inside: Ints) -> None:
    """Fill in the four columns for each item, over its labellings with no load above `hi`.

    An item that has no such labelling gets `never` throughout.
    """
    items, rules = graph
    never, base = tree.never, first_made_item(tree)
    for item in range(base):
        inside[item, LEAST_COST] = inside[item, LEAST_SUM] = items[item, COST]
        inside[item, LEAST_LOAD] = inside[item, PEAK] = 0
    for item in range(base, len(items)):
        if tree.limits[STOP]:
            return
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


@compiled
def outside_bounds(
    tree: Tree, graph: Hypergraph, inside: Ints, window: Window, outside: Ints
) -> Ints:
    """Lower `outside`, which starts at `never`, and mark each rule that the window's sets may use.

    The walk goes from the whole tree down. It keeps a rule if the bounds outside its item, with
    those inside its two parts, leave hope; and each part is then outside the other.
    """
    items, rules = graph
    base = first_made_item(tree)
    outside[-1, LEAST_COST] = outside[-1, LEAST_LOAD] = outside[-1, LEAST_SUM] = 0
    useful = np.zeros(len(rules), np.bool_)
    for item in range(len(items) - 1, base - 1, -1):
        if tree.limits[STOP]:
            break
        if outside[item, LEAST_COST] == tree.never:
            continue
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
            if is_hopeless(whole[0], whole[1], left_sum + inside[left, LEAST_SUM], window):
                continue
            useful[rule] = True
            right_cost = cost + inside[left, LEAST_COST]
            right_load = (load + inside[left, LEAST_LOAD]) * passes_on
            right_sum = both + inside[left, LEAST_SUM] if passes_on else right_cost
            outside[left, LEAST_COST] = min(outside[left, LEAST_COST], left_cost)
            outside[left, LEAST_LOAD] = min(outside[left, LEAST_LOAD], left_load)
            outside[left, LEAST_SUM] = min(outside[left, LEAST_SUM], left_sum)
            outside[right, LEAST_COST] = min(outside[right, LEAST_COST], right_cost)
            outside[right, LEAST_LOAD] = min(outside[right, LEAST_LOAD], right_load)
            outside[right, LEAST_SUM] = min(outside[right, LEAST_SUM], right_sum)
    return useful


@compiled
def prune(tree: Tree, graph: Hypergraph, outside: Ints, useful: Ints, kept: Hypergraph) -> int:
    """Copy the useful rules and their items to `kept`, and return how many items there are.

    The rows of `outside` move up to match.
    """
    (items, rules), base = graph, first_made_item(tree)
    number = np.full(len(items), NOTHING, np.int32)
    count = used = 0
    for item in range(len(items)):
        if item >= base:
            if outside[item, LEAST_COST] == tree.never:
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
    return count


@compiled_inner
def is_hopeless(cost: int, load: int, both: int, window: Window) -> bool:
    """Given lower bounds on c, on one load and on their sum, for a whole tree."""
    return load > window.hi or max(cost + max(window.lo, load), both) >= window.cutoff
