"""Build the hypergraph: each node's labels, joined with its children's by the manual's table."""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner, wide
from rftfl.solver.tree_one_failure.balls import DISTANCE, INSIDE, OUTSIDE, Balls, align
from rftfl.solver.tree_one_failure.bounds import is_hopeless
from rftfl.solver.tree_one_failure.hypergraph import (
    ABSENT,
    COST,
    END,
    LOAD,
    NOTHING,
    OPENS,
    Hypergraph,
    first_made_item,
)
from rftfl.solver.tree_one_failure.radii import Radii
from rftfl.solver.tree_one_failure.rooted import STOP, Tree, Window, with_room

# Two more columns of the items while they are built: the least of any way to make one.
_LEAST_LOAD, _LEAST_COST, COLUMNS = 3, 4, 5
# The masks: which of a label's two facilities are inside what has been joined so far.
_NEITHER, _FIRST, _SECOND, _BOTH = 0, 1, 2, 3


class Labels(NamedTuple):
    """The rings of sites around each node, and which pairs of them are labels.

    The label of the rings (k, j) is row[k] + j - k, if that is below row[k + 1]. Label 0 is no
    label. Only a node with `is_site` may open. rest[k] bounds what the nodes outside the subtree
    cost, if the nearest live facility is at ring k and is outside the subtree, and if it is inside.
    """

    sites: Balls
    row: Ints
    is_site: Ints
    rest: Ints


class _Tables(NamedTuple):
    """state[label, mask] is the item of the label's node with the children joined so far.

    For a ring k of the parent, further[k] and nearer[k] are the child's rings of the same site,
    if it is outside the child's subtree and if it is inside. `summary` is from `_summarise`.
    """

    state: Ints
    further: Ints
    nearer: Ints
    summary: Ints
    offer: Ints


class _Step(NamedTuple):
    """One child joining the node v. `apart` is the child's item that needs nothing from outside.

    With the last child, v's own shipping is added.
    """

    v: int
    apart: int
    is_last: bool
    demand: int
    window: Window


@compiled
def label_rows(sites: Balls, radii: Radii) -> Ints:
    """`Labels.row`, for the pairs of rings that the radii allow."""
    row = np.ones(sites.start[-1] + 1, np.int64)
    for v in range(len(radii.first)):
        j, end = sites.start[v], sites.start[v + 1]
        for k in range(sites.start[v], end):
            distance = sites.rings[k, DISTANCE]
            while j < end and sites.rings[j, DISTANCE] <= distance + radii.gap[v]:
                j += 1
            row[k + 1] = row[k] + (j - k if distance <= radii.first[v] else 0)
    return row


@compiled
def build_hypergraph(tree: Tree, labels: Labels, window: Window, room: Hypergraph) -> Hypergraph:
    """The labellings by `labels`, less those that are plainly not in the window.

    They are written into `room`, with COLUMNS for each item, or into longer tables if need be.
    """
    sites, row, size, count = labels.sites, labels.row, len(tree.parent), first_made_item(tree)
    rings, limits = sites.start[-1], tree.limits
    state = with_room(np.empty((0, 4), np.int32), 0, row[-1], limits)
    items, rules = with_room(room.items, 0, count + 1, limits), with_room(room.rules, 0, 1, limits)
    if limits[STOP]:
        return room
    for item in range(count):
        items[item, END] = items[item, LOAD] = items[item, _LEAST_LOAD] = 0
        items[item, COST] = tree.cost[item - OPENS] if OPENS <= item < OPENS + size else 0
        items[item, _LEAST_COST] = items[item, COST]
    for mask in range(4):
        state[0, mask] = ABSENT
    further, nearer = np.full(rings, -1, np.int32), np.full(rings, -1, np.int32)
    tables = _Tables(
        state, further, nearer, np.empty((rings, 2), np.int32), np.empty((8, 2), np.int32)
    )
    for v in range(size - 1, -1, -1):
        for label in range(row[sites.start[v]], row[sites.start[v + 1]]):
            state[label, _NEITHER], state[label, _SECOND], state[label, _BOTH] = (
                OPENS + size + v,
                0,
                0,
            )
            opens = labels.is_site[v] and label < row[sites.start[v] + 1]
            state[label, _FIRST] = OPENS + v if opens else ABSENT
        first, end, before = tree.first_child[v], tree.first_child[v + 1], count
        for u in range(first, max(end, first + 1)):  # A leaf joins one child that is nothing.
            most = _room_for(labels, v) + (_room_for(labels, u) if u < end else 0)
            items = with_room(items, count, count + 4 * most, limits)
            used = items[count - 1, END]
            rules = with_room(rules, used, used + 20 * most, limits)
            if limits[STOP]:
                return room
            graph, apart = Hypergraph(items, rules), NOTHING
            if u < end:
                count, apart = _summarise(graph, count, labels, tables, u)
                align(sites, v, u, tree.length[u], further)
                align(sites, v, u, -tree.length[u], nearer)
            count = _join(
                graph, count, labels, tables, _Step(v, apart, u >= end - 1, tree.demand[v], window)
            )
        if count == before:  # No label of v is left, so the window holds no set.
            break
    used = items[count - 1, END]
    for label in range(row[0], row[sites.start[1]] if v == 0 else 0):
        if state[label, _BOTH]:
            rules[used, 0], rules[used, 1] = NOTHING, state[label, _BOTH]
            used += 1
    items[count, END], items[count, COST], items[count, LOAD] = used, 0, 0
    return Hypergraph(items[: count + 1], rules[:used])


@compiled_inner
def _room_for(labels: Labels, v: int) -> int:
    first, end = labels.sites.start[v], labels.sites.start[v + 1]
    return int(labels.row[end] - labels.row[first] + end - first + 1)


@compiled_inner
def _label(row: Ints, k: int, j: int) -> int:
    """The label of the rings (k, j), or 0 if they make none."""
    return row[k] + j - k if 0 <= k <= j and j - k < row[k + 1] - row[k] else 0


@compiled_inner
def _summarise(
    graph: Hypergraph, count: int, labels: Labels, tables: _Tables, u: int
) -> tuple[int, int]:
    """Gather what does not depend on the parent's second facility, once for the child u.

    summary[k, 0]: both of u's facilities are inside, the first at ring k.
    summary[k, 1]: one facility outside is at ring k, and u needs no other from there.
    Returns the new count of items, and the item in which u needs none at all.
    """
    sites, row, state, summary = labels.sites, labels.row, tables.state, tables.summary
    rules, first, end = graph.rules, sites.start[u], sites.start[u + 1]
    for k in range(first, end):
        used = graph.items[count - 1, END]
        for label in range(row[k], row[k + 1]):
            rules[used, 1] = state[label, _BOTH]
            used += rules[used, 1] != ABSENT
        count, summary[k, 0] = _any_of(graph, count, used)
    used = graph.items[count - 1, END]
    for k in range(first, end):
        rules[used, 1] = -summary[k, 0]
        used += rules[used, 1] != ABSENT
    count, apart = _any_of(graph, count, used)
    for k in range(first, end):
        used = graph.items[count - 1, END]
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
        count, summary[k, 1] = _any_of(graph, count, used)
    return count, apart


@compiled_inner
def _any_of(graph: Hypergraph, count: int, end: int) -> tuple[int, int]:
    """The new count of items, and an item for the right halves written since the last one."""
    items, rules = graph
    first = items[count - 1, END]
    if end == first:
        return count, ABSENT
    if end == first + 1 and rules[first, 1] > 0:
        return count, rules[first, 1]
    least = cheapest = -1
    for rule in range(first, end):
        rules[rule, 0] = NOTHING
        load = items[max(rules[rule, 1], NOTHING), _LEAST_LOAD]
        least = load if least < 0 else min(least, load)
        cost = items[abs(rules[rule, 1]), _LEAST_COST]
        cheapest = cost if cheapest < 0 else min(cheapest, cost)
    items[count, END], items[count, COST], items[count, LOAD] = end, 0, 0
    items[count, _LEAST_LOAD], items[count, _LEAST_COST] = least, cheapest
    return count + 1, count


@compiled_inner
def _join(graph: Hypergraph, count: int, labels: Labels, tables: _Tables, step: _Step) -> int:
    """Add a child to each state of a node, and return the new count of items.

    The node's label has its first facility x at ring k and its second y at ring j. Each may lie
    outside the child's subtree or inside it, and is then further from the child or nearer.
    """
    (items, rules), (sites, row, _, rest) = graph, labels
    (state, further, nearer, summary, offer), (v, apart, is_last, demand, window) = tables, step
    rings, used, weight = sites.rings, items[count - 1, END], demand if is_last else 0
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
            cost = weight * rings[k, DISTANCE]
            load = weight * rings[j, DISTANCE] - cost
            for mask in range(_BOTH, -1, -1):  # Downwards, as each reads only its submasks.
                least, cheapest, start = window.hi, window.cutoff, used
                if offers and _may_be_completed(rings, k, j, mask, is_last):
                    rest_now = rest[k, mask & _FIRST] if is_last else 0
                    rest_after_failure = rest[j, mask >> 1] if is_last else 0
                    for option in range(offers):
                        supplies, right = offer[option, 0], offer[option, 1]
                        left = state[label, mask ^ supplies] if mask & supplies == supplies else 0
                        if left:
                            total = load + items[left, _LEAST_LOAD]
                            total += items[max(right, NOTHING), _LEAST_LOAD]
                            paid = cost + items[left, _LEAST_COST] + items[abs(right), _LEAST_COST]
                            after_failure = paid + total + rest_after_failure
                            if not is_hopeless(paid + rest_now, total, after_failure, window):
                                rules[used, 0], rules[used, 1] = left, right
                                used += 1
                                least, cheapest = min(least, total), min(cheapest, paid)
                state[label, mask] = count if used > start else ABSENT
                if used > start:
                    items[count, END], items[count, COST], items[count, LOAD] = used, cost, load
                    items[count, _LEAST_LOAD], items[count, _LEAST_COST] = least, cheapest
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
