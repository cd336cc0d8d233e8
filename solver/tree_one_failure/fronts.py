"""Pareto fronts of (cost, load): runs of rows in one table, with load rising and cost falling."""

from typing import NamedTuple

from rftfl.solver.shared.compiled import Ints, compiled_inner

POINT_COST, POINT_LOAD = 0, 1


class Front(NamedTuple):
    """The rows start..end - 1 of the table of points."""

    start: int
    end: int


class Ceilings(NamedTuple):
    """The most that a useful point may have of cost, of load, and of the two together."""

    cost: int
    load: int
    both: int


@compiled_inner
def unite(points: Ints, front: Front, other: Front, step: tuple[int, int], most: Ceilings) -> int:
    """Add the points of `other`, each moved by the (cost, load) of `step`, to `front`.

    New points past the ceilings are left out. `front` is the last in the table, and there must be
    room behind it for both. Returns its new end.
    """
    (start, end), (first, last), (more_cost, more_load) = front, other, step
    old, out = start, end
    floor = most.cost + 1
    for k in range(first, last):
        cost, load = points[k, POINT_COST] + more_cost, points[k, POINT_LOAD] + more_load
        if load > most.load:
            break
        while old < end and (
            points[old, POINT_LOAD] < load
            or (points[old, POINT_LOAD] == load and points[old, POINT_COST] <= cost)
        ):
            if points[old, POINT_COST] < floor:
                floor = points[out, POINT_COST] = points[old, POINT_COST]
                points[out, POINT_LOAD] = points[old, POINT_LOAD]
                out += 1
            old += 1
        if cost < floor and cost + load <= most.both:
            floor = points[out, POINT_COST] = cost
            points[out, POINT_LOAD] = load
            out += 1
    for k in range(old, end):
        if points[k, POINT_COST] < floor:
            points[out, POINT_COST] = points[k, POINT_COST]
            points[out, POINT_LOAD] = points[k, POINT_LOAD]
            out += 1
    for k in range(out - end):
        points[start + k, POINT_COST] = points[end + k, POINT_COST]
        points[start + k, POINT_LOAD] = points[end + k, POINT_LOAD]
    return start + out - end


@compiled_inner
def thin(points: Ints, start: int, end: int, most: int) -> int:
    """Keep `most` points: the cheapest, and the least cost + load of each stretch before it."""
    stretches, length = most - 1, end - 1 - start
    for k in range(most):
        keep = start + length * k // stretches
        for other in range(keep, min(start + length * (k + 1) // stretches, end)):
            saving = points[keep, POINT_COST] - points[other, POINT_COST]
            if saving > points[other, POINT_LOAD] - points[keep, POINT_LOAD]:
                keep = other
        points[start + k, POINT_COST] = points[keep, POINT_COST]
        points[start + k, POINT_LOAD] = points[keep, POINT_LOAD]
    return start + most


@compiled_inner
def coarsen(points: Ints, start: int, end: int, grid: int) -> int:
    """Round the loads down to multiples of `grid`, keep the cheapest of each, return the end."""
    out = start
    for k in range(start, end):
        load = points[k, POINT_LOAD] // grid * grid
        if out > start and points[out - 1, POINT_LOAD] == load:
            out -= 1
        points[out, POINT_COST], points[out, POINT_LOAD] = points[k, POINT_COST], load
        out += 1
    return out


@compiled_inner
def find(points: Ints, front: Front, cost: int, most_load: int) -> int:
    """The row of the front's point with this cost, if its load is within `most_load`, or -1."""
    start, end = front
    while start < end:
        middle = (start + end) // 2
        if points[middle, POINT_COST] == cost:
            return middle if points[middle, POINT_LOAD] <= most_load else -1
        if points[middle, POINT_COST] > cost:
            start = middle + 1
        else:
            end = middle
    return -1
