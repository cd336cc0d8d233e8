"""All the ways to label a tree, as one graph of alternatives that every later step walks.

A node's label is the pair of distances to its two nearest facilities. Distances stand in for the
facilities themselves, so the many equal leaves of a star make one label. An item is a node, some
of its children, a label, and a mask of the two facilities that those children supply. Each of its
rules makes it from two earlier items, adding their costs and their loads on the nearest facility.
"""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree.balls import DISTANCE, INSIDE, OUTSIDE, Balls, align
from rftfl.solver.tree.radii import Radii
from rftfl.solver.tree.rooted import Tree, with_room

# The items without rules. OPENS + v opens the site v.
ABSENT, NOTHING, OPENS = 0, 1, 2
# The columns of `Plans.items`, and one more while building.
END, COST, LOAD, _LEAST_LOAD = 0, 1, 2, 3
_NEITHER, _FIRST, _SECOND, _BOTH = 0, 1, 2, 3


class Plans(NamedTuple):
    """Item i adds its own COST and LOAD to one of the rules items[i - 1, END]..items[i, END].

    A rule is (left, right). A negative `right` stands for an item whose facility serves nobody
    above it, so that its load is complete and is not passed on. The last item is the whole tree.
    """

    items: Ints
    rules: Ints


@compiled
def build_plans(tree: Tree, sites: Balls, radii: Radii, hi: int) -> Plans:
    """The labellings within the radii, less those in which some load must pass `hi`."""
    size, rings = len(tree.parent), sites.start[-1]
    row = _label_rows(sites, radii)
    state = with_room(np.empty((0, 4), np.int32), 0, row[-1], tree.limits)
    items = np.zeros((OPENS + size, 4), tree.cost.dtype)
    rules = np.empty((0, 2), np.int32)
    for v in range(size):
        items[OPENS + v, COST] = tree.cost[v]
    for mask in range(4):
        state[0, mask] = ABSENT
    count = OPENS + size
    further, nearer = np.full(rings, -1, np.int32), np.full(rings, -1, np.int32)
    summary, offer = np.empty((rings, 2), np.int32), np.empty((8, 2), np.int32)
    for v in range(size - 1, -1, -1):
        for label in range(row[sites.start[v]], row[sites.start[v + 1]]):
            state[label, _NEITHER], state[label, _SECOND], state[label, _BOTH] = NOTHING, 0, 0
            state[label, _FIRST] = OPENS + v if label < row[sites.start[v] + 1] else ABSENT
        first, end = tree.first_child[v], tree.first_child[v + 1]
        for u in range(first, max(end, first + 1)):  # A leaf joins one child that is nothing.
            room = _room_for(sites, row, v) + (_room_for(sites, row, u) if u < end else 0)
            items = with_room(items, count, count + 4 * room, tree.limits)
            used = items[count - 1, END]
            rules = with_room(rules, used, used + 20 * room, tree.limits)
            plans, apart = Plans(items, rules), NOTHING
            if u < end:
                count, apart = _summarise(plans, count, sites, row, state, u, summary)
                align(sites, v, u, tree.length[u], further)
                align(sites, v, u, -tree.length[u], nearer)
            weight = tree.demand[v] if u >= end - 1 else -1
            count = _join(
                plans,
                count,
                sites,
                row,
                state,
                v,
                weight,
                further,
                nearer,
                summary,
                apart,
                hi,
                offer,
            )
    used = items[count - 1, END]
    for label in range(row[0], row[sites.start[1]]):
        if state[label, _BOTH]:
            rules[used, 0], rules[used, 1] = NOTHING, state[label, _BOTH]
            used += 1
    items[count, END], items[count, COST], items[count, LOAD] = used, 0, 0
    return Plans(items[: count + 1], rules[:used])


@compiled
def _label_rows(sites: Balls, radii: Radii) -> Ints:
    """The label of the rings (k, j) is row[k] + j - k, if that is below row[k + 1]."""
    row = np.ones(sites.start[-1] + 1, np.int64)  # Label 0 is no label.
    for v in range(len(radii.first)):
        j, end = sites.start[v], sites.start[v + 1]
        for k in range(sites.start[v], end):
            distance = sites.rings[k, DISTANCE]
            while j < end and sites.rings[j, DISTANCE] <= distance + radii.gap[v]:
                j += 1
            row[k + 1] = row[k] + (j - k if distance <= radii.first[v] else 0)
    return row


@compiled_inner
def _room_for(sites: Balls, row: Ints, v: int) -> int:
    first, end = sites.start[v], sites.start[v + 1]
    return int(row[end] - row[first] + end - first + 1)


@compiled_inner
def _label(row: Ints, k: int, j: int) -> int:
    return row[k] + j - k if 0 <= k <= j and j - k < row[k + 1] - row[k] else 0


@compiled_inner
def _summarise(
    plans: Plans, count: int, sites: Balls, row: Ints, state: Ints, u: int, summary: Ints
) -> tuple[int, int]:
    """Gather what does not depend on the parent's second facility, once for the child u.

    summary[k, 0]: both of u's facilities are inside, the first at ring k.
    summary[k, 1]: one facility outside is at ring k, and u needs no other from there.
    Also returns the item in which u needs none at all.
    """
    rules, first, end = plans.rules, sites.start[u], sites.start[u + 1]
    for k in range(first, end):
        used = plans.items[count - 1, END]
        for label in range(row[k], row[k + 1]):
            rules[used, 1] = state[label, _BOTH]
            used += rules[used, 1] != ABSENT
        count, summary[k, 0] = _any_of(plans, count, used)
    used = plans.items[count - 1, END]
    for k in range(first, end):
        rules[used, 1] = -summary[k, 0]
        used += rules[used, 1] != ABSENT
    count, apart = _any_of(plans, count, used)
    for k in range(first, end):
        used = plans.items[count - 1, END]
        rules[used, 1] = apart
        used += apart != ABSENT
        for label in range(row[k], row[k + 1]):
            rules[used, 1] = state[label, _SECOND]
            used += rules[used, 1] != ABSENT
        for i in range(first, k + 1):
            if row[i] == row[i + 1]:
                break
            rules[used, 1] = -state[_label(row, i, k), _FIRST]
            used += rules[used, 1] != ABSENT
        count, summary[k, 1] = _any_of(plans, count, used)
    return count, apart


@compiled_inner
def _any_of(plans: Plans, count: int, end: int) -> tuple[int, int]:
    """The new count of items, and an item for the right halves written since the last one."""
    items, rules = plans
    first = items[count - 1, END]
    if end == first:
        return count, ABSENT
    if end == first + 1 and rules[first, 1] > 0:
        return count, rules[first, 1]
    least = -1
    for rule in range(first, end):
        rules[rule, 0] = NOTHING
        load = items[max(rules[rule, 1], NOTHING), _LEAST_LOAD]
        least = load if least < 0 else min(least, load)
    items[count, END], items[count, COST], items[count, LOAD] = end, 0, 0
    items[count, _LEAST_LOAD] = least
    return count + 1, count


@compiled_inner
def _join(
    plans: Plans,
    count: int,
    sites: Balls,
    row: Ints,
    state: Ints,
    v: int,
    weight: int,
    further: Ints,
    nearer: Ints,
    summary: Ints,
    apart: int,
    hi: int,
    offer: Ints,
) -> int:
    """Add a child to each state of v. With the last child, `weight` is v's demand, else -1."""
    items, rules = plans
    rings, used = sites.rings, items[count - 1, END]
    for k in range(sites.start[v], sites.start[v + 1]):
        x_out, x_in = further[k], nearer[k]
        for label in range(row[k], row[k + 1]):
            j = k + label - row[k]
            y_out, y_in = further[j], nearer[j]
            # What the child can be, and which of v's two facilities it then supplies.
            offers = 0
            for supplies, item in (
                (_NEITHER, wide(state[_label(row, x_out, y_out), _NEITHER])),
                (_NEITHER, wide(summary[x_out, 1] if x_out >= 0 else apart)),
                (_FIRST, wide(state[_label(row, x_in, y_out), _FIRST])),
                (_FIRST, wide(summary[x_in, 0] if x_in >= 0 else ABSENT)),
                (_SECOND, wide(state[_label(row, x_out, y_in), _SECOND])),
                (_SECOND, wide(-state[_label(row, y_in, x_out), _FIRST])),
                (_SECOND, wide(-summary[y_in, 0] if y_in >= 0 else ABSENT)),
                (_BOTH, wide(state[_label(row, x_in, y_in), _BOTH])),
            ):
                offer[offers, 0], offer[offers, 1] = supplies, item
                offers += item != ABSENT
            cost = max(weight, 0) * rings[k, DISTANCE]
            load = max(weight, 0) * rings[j, DISTANCE] - cost
            for mask in range(_BOTH, -1, -1):  # Downwards, as each reads only its submasks.
                least = hi + 1
                if _may_be_completed(rings, k, j, mask, weight >= 0):
                    for option in range(offers):
                        supplies, right = offer[option, 0], offer[option, 1]
                        left = state[label, mask ^ supplies] if mask & supplies == supplies else 0
                        if left:
                            total = load + items[left, _LEAST_LOAD]
                            total += items[max(right, NOTHING), _LEAST_LOAD]
                            if total <= hi:
                                rules[used, 0], rules[used, 1] = left, right
                                used += 1
                                least = min(least, total)
                state[label, mask] = count if least <= hi else ABSENT
                if least <= hi:
                    items[count, END], items[count, COST], items[count, LOAD] = used, cost, load
                    items[count, _LEAST_LOAD] = least
                    count += 1
    return count


@compiled_inner
def _may_be_completed(rings: Ints, k: int, j: int, mask: int, is_last: bool) -> bool:
    """Whether sites are left at the rings k and j for the facilities that `mask` lacks."""
    at_k = rings[k, OUTSIDE] + (0 if is_last else rings[k, INSIDE] - (mask & _FIRST))
    at_j = rings[j, OUTSIDE] + (0 if is_last else rings[j, INSIDE] - (mask >> 1))
    if mask == _NEITHER and k == j:
        return bool(at_k >= 2)
    return (mask & _FIRST != 0 or at_k > 0) and (mask & _SECOND != 0 or at_j > 0)
