"""Make a failing case small.

The steps work on the case itself and not on the choices behind it, so they also serve cases that
Hypothesis did not draw, and give the same result in every process.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from rftfl.model.errors import InputError
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.reductions.sources.equations import Equations
from rftfl.reductions.sources.problems import Source
from rftfl.verify.subjects.reply import Fault

T = TypeVar("T")

_EFFORT = 600
_EFFORT_OF_A_HANG = 60


def shrink(
    case: T,
    fault: Fault,
    simpler: Callable[[T], Iterator[T]],
    fault_of: Callable[[T], Fault | None],
) -> tuple[T, Fault]:
    """Take simpler cases for as long as one has a fault of the same kind."""
    effort, tried = 0, {case}
    candidates = simpler(case)
    while effort < _EFFORT and (candidate := next(candidates, None)) is not None:
        if candidate not in tried:
            tried.add(candidate)
            found = fault_of(candidate)
            effort += _EFFORT_OF_A_HANG if found and found.kind == "hang" else 1
            if found and found.kind == fault.kind:
                case, fault, candidates = candidate, found, simpler(candidate)
    return case, fault


def simpler_instances(instance: Instance) -> Iterator[Instance]:
    size, edges = len(instance.nodes), instance.edges
    if instance.alpha > 1:
        yield replace(instance, alpha=1)
        yield replace(instance, alpha=instance.alpha - 1)
    run = len(edges) - instance.alpha
    while run > 0:
        for start in range(0, len(edges), run):
            with suppress(InputError):
                yield _contracted(instance, edges[start : start + run])
            with suppress(InputError):
                yield _contracted(instance, [(v, u, 0) for u, v, _ in edges[start : start + run]])
        run //= 2
    for k in range(0 if instance.is_tree else len(edges)):
        with suppress(InputError):
            yield replace(instance, edges=edges[:k] + edges[k + 1 :])
    lengths = [length for _, _, length in edges]
    for values in _simpler_lists([*instance.demand, *instance.cost, *lengths], (size, 2 * size)):
        new_edges = tuple((u, v, x) for (u, v, _), x in zip(edges, values[2 * size :], strict=True))
        demand, cost = tuple(values[:size]), tuple(values[size : 2 * size])
        yield replace(instance, demand=demand, cost=cost, edges=new_edges)


def simpler_sources(source: Source) -> Iterator[Source]:
    items, target = list(source.items), source.target
    shorter = [(items[:k] + items[k + 1 :], item) for k, item in enumerate(items)]
    ranks = [sorted(set(items)).index(item) + 1 for item in items]
    changed = [(rest, lost) for rest, item in shorter for lost in (0, item)]
    changed += [(rest[:k] + rest[k + 1 :], 0) for rest, _ in shorter for k in range(len(rest))]
    for values in _simpler_lists(items, ()):
        changed += [(values, 0), (values, sum(items) - sum(values))]
    candidates: list[tuple[Sequence[Number], Number | None]]
    candidates = [(values, target and target - lost) for values, lost in changed]
    if sum(ranks) < sum(items):
        targets = [None] if target is None else range(sum(ranks) + 2)
        candidates = [*((ranks, goal) for goal in targets), *candidates]
    candidates += [(items, goal) for goal in _simpler_numbers(target or 0)]
    for kept, goal in candidates:
        with suppress(InputError):
            yield Source(source.problem, kept, goal)


def simpler_systems(system: Equations) -> Iterator[Equations]:
    table = [[*row, target] for row, target in zip(system.rows, system.targets, strict=True)]
    candidates = [table[:k] + table[k + 1 :] for k in range(len(table))]
    for i in range(len(system.rows[0])):
        # Without the variable, as if it were 0 and as if it were 1.
        candidates += [[[*r[:i], *r[i + 1 : -1], r[-1] - x * r[i]] for r in table] for x in (0, 1)]
    width = len(table[0])
    for values in _simpler_lists([value for row in table for value in row], ()):
        candidates.append(
            [list(map(int, values[k : k + width])) for k in range(0, len(values), width)]
        )
    for rows in candidates:
        with suppress(InputError):
            yield Equations([row[:-1] for row in rows], [row[-1] for row in rows])


def _contracted(instance: Instance, edges: Sequence[tuple[int, int, Number]]) -> Instance:
    """Merge the second end of each of `edges` into its first."""
    merged_into = list(range(len(instance.nodes)))

    def survivor(v: int) -> int:
        while merged_into[v] != v:
            v = merged_into[v]
        return v

    for u, v, _ in edges:
        merged_into[survivor(v)] = survivor(u)
    kept = {v: k for k, v in enumerate(v for v, into in enumerate(merged_into) if v == into)}
    lengths = {}
    for u, v, length in instance.edges:
        low, high = sorted((kept[survivor(u)], kept[survivor(v)]))
        if low != high:
            lengths[low, high] = length
    return Instance(
        nodes=tuple(range(len(kept))),
        demand=tuple(instance.demand[v] for v in kept),
        cost=tuple(instance.cost[v] for v in kept),
        edges=tuple((u, v, length) for (u, v), length in lengths.items()),
        alpha=instance.alpha,
    )


def _simpler_lists(values: list[Number], cuts: Sequence[int]) -> Iterator[list[Number]]:
    """All at once, then each stretch between `cuts`, then each value."""
    stretches = [(0, len(values)), *zip((0, *cuts), (*cuts, len(values)), strict=True)]
    for start, stop in stretches:
        if any(value not in (0, 1) for value in values[start:stop]):
            yield [*values[:start], *(int(v > 0) for v in values[start:stop]), *values[stop:]]
    for k, value in enumerate(values):
        for simpler in _simpler_numbers(value):
            yield [*values[:k], simpler, *values[k + 1 :]]


def _simpler_numbers(value: Number) -> list[int]:
    whole = int(value)
    if value != whole:
        return [0, 1, whole, whole + 1]
    steps = (0, 1, math.isqrt(whole), whole // 1000, whole // 10, whole // 2, whole - 1)
    return sorted(
        {step for step in steps if 0 <= step < whole and (whole < 30 or step < whole - 1)}
    )
