"""An instance in whole numbers on the nodes 0..n-1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from rftfl.model.exact import Number, simplest


@dataclass(frozen=True)
class Network:
    """All that a solver is told. A cost of k here is a cost of k * `unit` in the instance."""

    demand: tuple[int, ...]
    cost: tuple[int, ...]
    edges: tuple[tuple[int, int, int], ...]
    alpha: int = 1
    unit: Fraction = Fraction(1)

    @property
    def size(self) -> int:
        return len(self.demand)

    @property
    def is_tree(self) -> bool:
        return len(self.edges) == self.size - 1

    @cached_property
    def neighbours(self) -> list[list[tuple[int, int]]]:
        """For each node, its (neighbour, length) pairs."""
        neighbours: list[list[tuple[int, int]]] = [[] for _ in range(self.size)]
        for u, v, length in self.edges:
            neighbours[u].append((v, length))
            neighbours[v].append((u, length))
        return neighbours

    @cached_property
    def ceiling(self) -> int:
        """More than any distance, any total of demands and the cost of any feasible set."""
        # Any walk from node 0 bounds the distance, and breadth first gives short ones.
        walked = {0: 0}
        order = [0]
        for u in order:
            for v, length in self.neighbours[u]:
                if v not in walked:
                    walked[v] = walked[u] + length
                    order.append(v)
        span = 2 * max(walked.values())
        return sum(self.cost) + (sum(self.demand) + 1) * (span + 1)

    def cheapest_sites(self) -> frozenset[int]:
        """The feasible set that costs least to open."""
        return frozenset(sorted(range(self.size), key=self.cost.__getitem__)[: self.alpha + 1])

    def value(self, units: Number) -> Number:
        """A cost of this network as a cost of the instance."""
        return simplest(units * self.unit)

    def units_within(self, budget: Number) -> int:
        """The highest cost of this network that keeps to the instance's `budget`."""
        return math.floor(budget / self.unit)


def scale_to_integers(
    demand: Sequence[Number],
    cost: Sequence[Number],
    edges: Sequence[tuple[int, int, Number]],
    alpha: int,
) -> Network:
    """Clear denominators and common factors, which keeps the numbers as small as they can be."""
    demands, demand_unit = _coprime(demand)
    lengths, length_unit = _coprime([length for _, _, length in edges])
    costs, cost_unit = _coprime(cost)
    shipping_unit = demand_unit * length_unit
    if not any(costs):
        cost_unit = shipping_unit
    (per_shipping, per_cost), unit = _coprime([shipping_unit, cost_unit])
    # In one order, so that ties fall the same way however a file lists the edges.
    ordered = sorted(
        (u, v, length) if u < v else (v, u, length)
        for (u, v, _), length in zip(edges, lengths, strict=True)
    )
    return Network(
        tuple(value * per_shipping for value in demands),
        tuple(value * per_cost for value in costs),
        tuple(ordered),
        alpha,
        unit,
    )


def _coprime(values: Sequence[Number]) -> tuple[list[int], Fraction]:
    """Integers without a common factor, and the unit that turns them back into `values`."""
    denominator = math.lcm(*{value.denominator for value in values})
    whole = [value.numerator * (denominator // value.denominator) for value in values]
    divisor = math.gcd(*whole) or 1
    return [value // divisor for value in whole], Fraction(divisor, denominator)
