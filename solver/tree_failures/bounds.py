"""Optimistic points, sent up the tree and then down, and the labels and arcs that they rule out.

An optimistic point has the least cost of the real points that it stands for, and in each case the
least that the failure adds. A row that starts with `never` stands for none.
"""

from typing import NamedTuple

from rftfl.solver.shared.compiled import Ints, compiled_inner
from rftfl.solver.tree_failures.arrays import CHILD, CODE, Arcs, Labels, LossWindow, Tree
from rftfl.solver.tree_failures.points import (
    DOWN,
    UP,
    Cases,
    alone,
    copy,
    join,
    lower,
    restate,
    worst_case,
    worst_together,
)


class Graph(NamedTuple):
    """All the labellings that are still in question.

    `known` has three lower bounds for each label, from earlier rounds: on the cost of a set with
    nothing down, on the part of it that is OUTSIDE the subtree, and on what its worst failure ADDS.
    """

    tree: Tree
    cases: Cases
    labels: Labels
    arcs: Arcs
    known: Ints


COST, OUTSIDE, ADDS = 0, 1, 2


class Bounds(NamedTuple):
    """For each label, a point for its node's subtree and one for the rest of the tree. For each
    slot, a point for the child's subtree. `scratch` has 3 rows, and one more for each child."""

    inside: Ints
    outside: Ints
    offer: Ints
    is_useful: Ints
    scratch: Ints


# The first rows of `scratch`.
_MOVED, _EARLIER, _CONTEXT, LATER = 0, 1, 2, 3


@compiled_inner
def send_up(graph: Graph, window: LossWindow, bounds: Bounds) -> None:
    """Fill in `inside` and `offer`."""
    tree, cases, labels, arcs, known = graph
    inside, moved = bounds.inside, bounds.scratch[_MOVED]
    for v in range(len(tree.parent) - 1, -1, -1):
        for label in range(labels.start[v], labels.start[v + 1]):
            if tree.stop[0]:
                raise TimeoutError
            point, u = inside[label], v + 1
            adds = max(known[label, ADDS], window.lo)
            if adds > window.hi or known[label, COST] + adds >= window.cutoff:
                point[0] = tree.never
                continue
            alone(cases, tree, labels, v, label, window.lo, point)
            room = window.cutoff - known[label, OUTSIDE]
            while u < tree.end[v] and point[0] < tree.never:
                slot = arcs.first_slot[u] + label - labels.start[v]
                offer = bounds.offer[slot]
                offer[0] = tree.never
                for arc in range(arcs.start[slot], arcs.start[slot + 1]):
                    below = inside[arcs.table[arc, CHILD]]
                    if below[0] + point[0] + adds < room:
                        restate(cases, below, arcs.table[arc, CODE], UP, moved)
                        lower(cases, offer, moved, tree.never)
                if offer[0] < tree.never:
                    join(cases, point, offer, moved)
                    copy(cases, moved, point)
                if offer[0] == tree.never or worst_case(cases, point, window) >= room:
                    point[0] = tree.never
                u = tree.end[u]


@compiled_inner
def send_down(graph: Graph, window: LossWindow, bounds: Bounds) -> tuple[int, int]:
    """Fill in `outside` and `is_useful`, and overwrite `inside` with the next round's `known`.

    Returns lower bounds on the cost of the window's sets, in all and with nothing down.
    """
    tree, cases, labels = graph[:3]
    outside, inside = bounds.outside, bounds.inside
    for label in range(len(outside)):
        outside[label, 0] = tree.never
    for label in range(labels.start[1]):
        for case in range(len(cases.survivor)):
            outside[label, case] = 0 if inside[label, 0] < tree.never else tree.never
    bound = floor = 0
    for v in range(len(tree.parent)):
        least_worst = least_cost = window.cutoff
        for label in range(labels.start[v], labels.start[v + 1]):
            if tree.stop[0]:
                raise TimeoutError
            worst = cost = tree.never
            if outside[label, 0] < tree.never:
                worst = worst_together(cases, outside[label], inside[label], window)
                cost = outside[label, 0] + inside[label, 0]
            if worst >= window.cutoff:
                worst = cost = outside[label, 0] = tree.never
            elif v + 1 < tree.end[v]:
                _to_children(graph, window, bounds, v, label)
            least_worst, least_cost = min(least_worst, worst), min(least_cost, cost)
            inside[label, COST], inside[label, ADDS] = cost, worst - cost
            inside[label, OUTSIDE] = outside[label, 0]
        bound, floor = max(bound, least_worst), max(floor, least_cost)
        if bound >= window.cutoff:
            break
    return bound, floor


@compiled_inner
def later_parts(graph: Graph, bounds: Bounds, v: int, label: int) -> None:
    """Row LATER + k of the scratch becomes the outside joined with all children after the k-th."""
    tree, cases, labels, arcs, _ = graph
    scratch, count, u = bounds.scratch, 0, v + 1
    while u < tree.end[v]:
        if count:
            slot = arcs.first_slot[u] + label - labels.start[v]
            copy(cases, bounds.offer[slot], scratch[LATER + count - 1])
        count, u = count + 1, tree.end[u]
    copy(cases, bounds.outside[label], scratch[LATER + max(count - 1, 0)])
    for row in range(LATER + count - 2, LATER - 1, -1):
        join(cases, scratch[row], scratch[row + 1], scratch[_MOVED])
        copy(cases, scratch[_MOVED], scratch[row])


@compiled_inner
def _to_children(graph: Graph, window: LossWindow, bounds: Bounds, v: int, label: int) -> None:
    tree, cases, labels, arcs, _ = graph
    scratch, row, u = bounds.scratch, LATER, v + 1
    moved, earlier, context = scratch[_MOVED], scratch[_EARLIER], scratch[_CONTEXT]
    later_parts(graph, bounds, v, label)
    alone(cases, tree, labels, v, label, window.lo, earlier)
    while u < tree.end[v]:
        slot = arcs.first_slot[u] + label - labels.start[v]
        join(cases, earlier, scratch[row], context)
        for arc in range(arcs.start[slot], arcs.start[slot + 1]):
            child = arcs.table[arc, CHILD]
            if context[0] + bounds.inside[child, 0] + window.lo < window.cutoff:
                restate(cases, context, arcs.table[arc, CODE], DOWN, moved)
                if worst_together(cases, moved, bounds.inside[child], window) < window.cutoff:
                    bounds.is_useful[arc] = True
                    lower(cases, bounds.outside[child], moved, tree.never)
        row, u = row + 1, tree.end[u]
        if u < tree.end[v]:
            join(cases, earlier, bounds.offer[slot], moved)
            copy(cases, moved, earlier)
