"""Make a failing case small.

The steps work on the case itself and not on the choices behind it, so they also serve cases that
Hypothesis did not draw, and give the same result in every process.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from rftfl.model.errors import InputError
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.model.simpler_numbers import simpler_lists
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
    for values in simpler_lists([*instance.demand, *instance.cost, *lengths], (size, 2 * size)):
        new_edges = tuple((u, v, x) for (u, v, _), x in zip(edges, values[2 * size :], strict=True))
        demand, cost = tuple(values[:size]), tuple(values[size : 2 * size])
        yield replace(instance, demand=demand, cost=cost, edges=new_edges)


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
