"""Checks that need no optimum: a changed instance must change the answer in a known way."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from rftfl.model.exact import Number
from rftfl.model.instance import Instance

_FACTOR = 3


@dataclass(frozen=True)
class Property:
    """`holds(before, after)` compares two costs. An `exact_only` one applies to proved optima."""

    name: str
    description: str
    change: Callable[[Instance], Instance | None]
    holds: Callable[[Number, Number], bool]
    exact_only: bool = True


def relabelled(instance: Instance) -> Instance:
    """Other names, with the nodes and the edges in reverse order."""
    last = len(instance.nodes) - 1
    return replace(
        instance,
        nodes=tuple(f"n{k}" for k in range(last + 1)),
        demand=instance.demand[::-1],
        cost=instance.cost[::-1],
        edges=tuple((last - v, last - u, length) for u, v, length in instance.edges[::-1]),
    )


def scaled(instance: Instance) -> Instance:
    return replace(
        instance,
        cost=tuple(_FACTOR * cost for cost in instance.cost),
        edges=tuple((u, v, _FACTOR * length) for u, v, length in instance.edges),
    )


def with_one_failure_fewer(instance: Instance) -> Instance | None:
    return replace(instance, alpha=instance.alpha - 1) if instance.alpha > 1 else None


PROPERTIES = (
    Property(
        "relabelling", "with the nodes renamed and reordered", relabelled, lambda a, b: a == b
    ),
    Property(
        "scaling",
        f"with lengths and opening costs times {_FACTOR}",
        scaled,
        lambda a, b: _FACTOR * a == b,
        exact_only=False,
    ),
    Property("monotonicity", "with one failure fewer", with_one_failure_fewer, lambda a, b: b <= a),
)
