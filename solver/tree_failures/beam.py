"""The programme itself: fronts of real points, cut down to the most promising when they are long.

A front is a run of rows in one table. After its cases, a row has the point's SCORE, a lower bound
on any set that completes it, and its SITES: 0 for none, v + 1 for the site v, and n + 1 + k for
the two sets in row k of `unions`.
"""

from typing import NamedTuple

from rftfl.solver.shared.compiled import Ints, compiled_inner
from rftfl.solver.tree_failures.arrays import CHILD, CODE, LossWindow, NoRoom
from rftfl.solver.tree_failures.bounds import LATER, Bounds, Graph, later_parts
from rftfl.solver.tree_failures.points import UP, Cases, alone, join, restate, worst_together

SCORE, SITES = -2, -1
# The slots of `Beam.tally`.
UNIONS, LEAST_CUT = 0, 1


class Beam(NamedTuple):
    """A label's front is the rows span[label, 0]..span[label, 1] of `points`. No node keeps more
    than `width`. `tally` counts the unions, and holds the least score that was cut."""

    width: int
    points: Ints
    span: Ints
    unions: Ints
    tally: Ints


@compiled_inner
def sweep(graph: Graph, window: LossWindow, bounds: Bounds, beam: Beam) -> int:
    """Returns how many points the root has. They are the first rows of `beam.points`."""
    tree, labels, span = graph.tree, graph.labels, beam.span
    top = 0
    for v in range(len(tree.parent) - 1, -1, -1):
        first, end = labels.start[v], labels.start[v + 1]
        # The fronts form a stack, and v's replaces those of its children.
        base, u = top, v + 1
        while u < tree.end[v]:
            base, u = span[labels.start[u], 0], tree.end[u]
        start = top
        for label in range(first, end):
            span[label, 0] = top
            if bounds.outside[label, 0] < tree.never:
                top = _front(graph, window, bounds, beam, v, label)
            span[label, 1] = top
        if top == start:
            return 0
        highest, ties = _threshold(beam, start, top)
        for label in range(first, end):
            rows, span[label, 0] = (span[label, 0], span[label, 1]), base
            base, ties = _keep(beam, rows, base, highest, ties)
            span[label, 1] = base
        top = base
    return top


@compiled_inner
def _front(graph: Graph, window: LossWindow, bounds: Bounds, beam: Beam, v: int, label: int) -> int:
    """Write a label's front from the row that its span starts at, and return its end."""
    tree, cases, labels, arcs, _ = graph
    points = beam.points
    start, row, u = beam.span[label, 0], LATER, v + 1
    end = _claim(beam, start)
    alone(cases, tree, labels, v, label, window.lo, points[start])
    points[start, SITES] = v + 1 if labels.ranks[label, 0] == 0 else 0
    if u == tree.end[v]:
        points[start, SCORE] = worst_together(cases, points[start], bounds.outside[label], window)
    while u < tree.end[v] and end > start:
        offers_end = _offers(graph, bounds, beam, arcs.first_slot[u] + label - labels.start[v], end)
        if offers_end > end and row == LATER:
            later_parts(graph, bounds, v, label)
        new = offers_end
        for a in range(start, end):
            if tree.stop[0]:
                raise TimeoutError
            for b in range(end, offers_end):
                _claim(beam, new)
                join(cases, points[a], points[b], points[new])
                points[new, SCORE] = worst_together(cases, points[new], bounds.scratch[row], window)
                is_viable = points[new, SCORE] < window.cutoff
                grown = _add(cases, points, offers_end, new) if is_viable else 0
                if grown:
                    points[grown - 1, SITES] = _union(
                        graph, beam, points[a, SITES], points[b, SITES]
                    )
                    new = grown
            if new - offers_end > 2 * beam.width:
                highest, ties = _threshold(beam, offers_end, new)
                new, _ = _keep(beam, (offers_end, new), offers_end, highest, ties)
        end, _ = _keep(beam, (offers_end, new), start, window.cutoff, 0)
        row, u = row + 1, tree.end[u]
    return end


@compiled_inner
def _offers(graph: Graph, bounds: Bounds, beam: Beam, slot: int, start: int) -> int:
    """Write the front that a child offers to a label of its parent, and return its end."""
    arcs, points, end = graph.arcs, beam.points, start
    for arc in range(arcs.start[slot], arcs.start[slot + 1]):
        if bounds.is_useful[arc]:
            child = arcs.table[arc, CHILD]
            for point in range(beam.span[child, 0], beam.span[child, 1]):
                _claim(beam, end)
                restate(graph.cases, points[point], arcs.table[arc, CODE], UP, points[end])
                points[end, SITES] = points[point, SITES]
                end = _add(graph.cases, points, start, end) or end
    return end


@compiled_inner
def _add(cases: Cases, points: Ints, start: int, end: int) -> int:
    """Put row `end` last in the front before it. Returns the new end, or 0 if it is dominated."""
    for row in range(end - 1, start - 1, -1):
        if _dominates(cases, points[row], points[end]):
            return 0
    kept = start
    for row in range(start, end + 1):
        if row == end or not _dominates(cases, points[end], points[row]):
            _move(points, row, kept)
            kept += 1
    return kept


@compiled_inner
def _dominates(cases: Cases, point: Ints, other: Ints) -> bool:
    case, count = 0, len(cases.survivor)
    while case < count and point[case] <= other[case]:
        case += 1
    return case == count


@compiled_inner
def _threshold(beam: Beam, start: int, end: int) -> tuple[int, int]:
    """The highest score to keep among these rows, and how many with just that score."""
    low = high = beam.points[start, SCORE]
    for row in range(start, end):
        low, high = min(low, beam.points[row, SCORE]), max(high, beam.points[row, SCORE])
    below = 0
    while low < high and end - start > beam.width:
        middle, count = (low + high) // 2, 0
        for row in range(start, end):
            count += beam.points[row, SCORE] <= middle
        if count >= beam.width:
            high = middle
        else:
            low, below = middle + 1, count
    return high, beam.width - below


@compiled_inner
def _keep(beam: Beam, rows: tuple[int, int], to: int, highest: int, ties: int) -> tuple[int, int]:
    """Move the rows that pass a threshold down to `to`. Returns their end, and the ties left."""
    for row in range(rows[0], rows[1]):
        score = beam.points[row, SCORE]
        if score < highest or (score == highest and ties > 0):
            ties -= score == highest
            _move(beam.points, row, to)
            to += 1
        else:
            beam.tally[LEAST_CUT] = min(beam.tally[LEAST_CUT], score)
    return to, ties


@compiled_inner
def _move(points: Ints, row: int, to: int) -> None:
    for column in range(points.shape[1] if row != to else 0):
        points[to, column] = points[row, column]


@compiled_inner
def _claim(beam: Beam, row: int) -> int:
    if row >= len(beam.points):
        raise NoRoom
    return row + 1


@compiled_inner
def _union(graph: Graph, beam: Beam, some: int, others: int) -> int:
    if not (some and others):
        return some + others
    count = beam.tally[UNIONS]
    if count == len(beam.unions):
        raise NoRoom
    beam.unions[count, 0], beam.unions[count, 1], beam.tally[UNIONS] = some, others, count + 1
    return int(len(graph.tree.parent) + 1 + count)
