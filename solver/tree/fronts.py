"""Pareto fronts of (cost, load): runs of rows in one table, with load rising and cost falling."""

from rftfl.solver.shared.compiled import Ints, compiled_inner

POINT_COST, POINT_LOAD = 0, 1


@compiled_inner
def unite(
    points: Ints,
    start: int,
    end: int,
    first: int,
    last: int,
    more_cost: int,
    more_load: int,
    most_cost: int,
    most_load: int,
    most_sum: int,
) -> int:
    """Add the front first..last, moved by (more_cost, more_load), to the front start..end.

    New points past the three limits are left out. The second front is the last in the table, and
    there must be room behind it for both. Returns its new end.
    """
    old, out = start, end
    floor = most_cost + 1
    for k in range(first, last):
        cost, load = points[k, POINT_COST] + more_cost, points[k, POINT_LOAD] + more_load
        if load > most_load:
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
        if cost < floor and cost + load <= most_sum:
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
def find(points: Ints, start: int, end: int, cost: int, load: int) -> int:
    """The row of a point in a front, or -1."""
    while start < end:
        middle = (start + end) // 2
        if points[middle, POINT_LOAD] == load:
            return middle if points[middle, POINT_COST] == cost else -1
        if points[middle, POINT_LOAD] < load:
            start = middle + 1
        else:
            end = middle
    return -1
