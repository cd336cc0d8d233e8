"""What lies at each distance from each node, out to a radius, with no n-by-n table."""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.tree_one_failure.rooted import MOST_ROWS, STOP, Tree, with_room

DISTANCE, INSIDE, OUTSIDE = 0, 1, 2


class Balls(NamedTuple):
    """Rows start[v]..start[v + 1] of `rings` give each distance from v, in rising order, with the
    weight at that distance inside v's subtree and outside it."""

    start: Ints
    rings: Ints


class _Run(NamedTuple):
    """Some rows of a table of rings."""

    rings: Ints
    start: int
    end: int


@compiled
def balls_around(tree: Tree, weight: Ints, radius: Ints, most_rings: int) -> Balls:
    """Each node's nearest `most_rings` rings within its radius, leaving out those of no weight.

    One walk up merges the children's rings, and one down adds what lies beyond the parent. So
    neighbours' radii may differ by no more than their edge's length.
    """
    size = len(tree.parent)
    below = np.empty((4 * size, 3), weight.dtype)
    span = np.zeros((size, 2), np.int64)
    start = np.zeros(size + 1, np.int64)
    used = 0
    for v in range(size - 1, -1, -1):
        below = with_room(below, used, used + 1, tree.limits)
        if tree.limits[STOP]:
            return Balls(start, below)
        below[used, DISTANCE], below[used, INSIDE], below[used, OUTSIDE] = 0, weight[v], 0
        stop = used + 1 if weight[v] else used
        for u in range(tree.first_child[v], tree.first_child[v + 1]):
            first, last = span[u, 0], span[u, 1]
            below = with_room(below, stop, 2 * stop - used + last - first, tree.limits)
            if tree.limits[STOP]:
                return Balls(start, below)
            shift, reach = tree.length[u], radius[v]
            count = _merge(
                _Run(below, used, stop), _Run(below, first, last), shift, reach, below[stop:]
            )
            count = min(count, most_rings)
            for k in range(count):
                for column in range(3):
                    below[used + k, column] = below[stop + k, column]
            stop = used + count
        span[v, 0], span[v, 1] = used, stop
        used = stop

    rings = np.empty((min(2 * used + 1, MOST_ROWS), 3), weight.dtype)
    beyond = np.empty((1, 3), weight.dtype)
    for v in range(size):
        first, last, at = span[v, 0], span[v, 1], start[v]
        above, above_end = start[tree.parent[v]], start[tree.parent[v] + 1]
        beyond = with_room(beyond, 0, above_end - above, tree.limits)
        rings = with_room(rings, at, at + above_end - above + last - first, tree.limits)
        if tree.limits[STOP]:
            break
        count, own = 0, first
        for k in range(above, above_end):  # The parent's ball, less what it has from v's subtree.
            left = rings[k, INSIDE] + rings[k, OUTSIDE]
            if own < last and below[own, DISTANCE] + tree.length[v] == rings[k, DISTANCE]:
                left -= below[own, INSIDE]
                own += 1
            if left:
                beyond[count, DISTANCE], beyond[count, INSIDE] = rings[k, DISTANCE], 0
                beyond[count, OUTSIDE] = left
                count += 1
        own_side, other_side = _Run(below, first, last), _Run(beyond, 0, count)
        count = _merge(own_side, other_side, tree.length[v], radius[v], rings[at:])
        start[v + 1] = at + min(count, most_rings)
    return Balls(start, rings)


@compiled_inner
def _merge(near: _Run, far: _Run, shift: int, reach: int, out: Ints) -> int:
    """Write the rings of `near`, and those of `far` moved `shift` further away, up to the distance
    `reach`, to `out`. Returns how many there are."""
    (a, i, a_end), (b, j, b_end), count = near, far, 0
    while i < a_end or j < b_end:
        from_a = a[i, DISTANCE] if i < a_end else reach + 1
        from_b = b[j, DISTANCE] + shift if j < b_end else reach + 1
        distance, inside, outside = min(from_a, from_b), 0, 0
        if distance > reach:
            break
        if from_a == distance:
            inside, outside = a[i, INSIDE], a[i, OUTSIDE]
            i += 1
        if from_b == distance:
            inside, outside = inside + b[j, INSIDE], outside + b[j, OUTSIDE]
            j += 1
        out[count, DISTANCE], out[count, INSIDE] = distance, inside
        out[count, OUTSIDE] = outside
        count += 1
    return count


@compiled_inner
def align(balls: Balls, v: int, u: int, shift: int, partner: Ints) -> None:
    """partner[k] becomes the ring of u at the distance of v's ring k plus `shift`, or -1."""
    j, end = balls.start[u], balls.start[u + 1]
    for k in range(balls.start[v], balls.start[v + 1]):
        wanted = balls.rings[k, DISTANCE] + shift
        while j < end and balls.rings[j, DISTANCE] < wanted:
            j += 1
        partner[k] = j if j < end and balls.rings[j, DISTANCE] == wanted else -1
