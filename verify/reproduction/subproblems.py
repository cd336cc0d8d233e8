"""The paper's sub-problems on one small instance, solved by brute force from their definitions."""

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from rftfl.model.distances import distances_from
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.solver.approx import backup
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.task import Task
from rftfl.verify.fuzz import cases

Sites = frozenset[int]


def subsets(things: Iterable[int], most: int | None = None) -> Iterator[Sites]:
    things = tuple(things)
    sizes = range((len(things) if most is None else most) + 1)
    return (frozenset(subset) for size in sizes for subset in combinations(things, size))


class Trial:
    """An instance with a set R1. Costs are in its network's units."""

    def __init__(self, instance: Instance, r1: Iterable[int]) -> None:
        self.instance, self.network, self.alpha = instance, instance.network, instance.alpha
        self.r1 = frozenset(r1)
        self.nodes = range(self.network.size)
        self.distance = [distances_from(self.network, v) for v in self.nodes]
        self.orders = DistanceOrders(Task(self.network))
        self.servers = backup.concentrate_demand(self.network, self.r1)
        self._shipping: dict[Sites, int] = {}

    def __str__(self) -> str:
        return f"{self.network}, R1 = {sorted(self.r1)}"

    def opening(self, sites: Iterable[int]) -> int:
        return sum(self.network.cost[site] for site in sites)

    def shipping(self, alive: Sites) -> int:
        if alive not in self._shipping:
            clients = enumerate(self.network.demand)
            self._shipping[alive] = sum(w * self._reach(v, alive) for v, w in clients if w)
        return self._shipping[alive]

    def ordinary_cost(self, sites: Sites) -> int:
        return self.opening(sites) + self.shipping(sites)

    def robust_cost(self, sites: Sites) -> int:
        failures = subsets(sites, self.alpha)
        return self.opening(sites) + max(self.shipping(sites - failed) for failed in failures)

    @cached_property
    def ordinary_optimum(self) -> int:
        return min(self.ordinary_cost(sites) for sites in subsets(self.nodes) if sites)

    @cached_property
    def optimum(self) -> int:
        return min(self.robust_cost(s) for s in subsets(self.nodes) if len(s) > self.alpha)

    def light_backup(self, r2: Sites) -> int:
        """The most that one server pays in any failure."""
        return max(max(paid) for paid in self._payments(r2))

    def summed_backup(self, r2: Sites) -> int:
        """The most that the servers pay together in any failure."""
        return max(sum(paid) for paid in self._payments(r2))

    def concentrated_cost(self, r2: Sites) -> int:
        return self.opening(r2) + self.summed_backup(r2)

    @cached_property
    def backup_sets(self) -> dict[Sites, int]:
        """Every feasible R2, with its light backup cost."""
        others = subsets(set(self.nodes) - self.r1)
        return {r2: self.light_backup(r2) for r2 in others if len(self.r1 | r2) > self.alpha}

    @cached_property
    def concentrated_optimum(self) -> int:
        return min(map(self.concentrated_cost, self.backup_sets))

    def bounded_optimum(self, threshold: Number) -> int | None:
        within = (r2 for r2, light in self.backup_sets.items() if light <= threshold)
        return min(map(self.opening, within), default=None)

    @cached_property
    def runs(self) -> dict[Fraction, backup.Phases]:
        """The bounded-backup subroutine at every shipping cost, its half and its third."""
        subroutine = backup.bounded_backup if self.alpha == 1 else backup.alpha_bounded_backup
        prices = {w * d for r, w in self.servers.items() for d in self.distance[r]}
        thresholds = sorted({Fraction(price, parts) for price in prices for parts in (1, 2, 3)})
        return {m: subroutine(self.orders, self.servers, m) for m in thresholds}

    def feasible_backups(self, server: int, threshold: Number) -> Sites:
        """The paper's T_i."""
        near = (
            v for v in self.nodes if self.servers[server] * self.distance[server][v] <= threshold
        )
        return frozenset(near) - {server}

    def _reach(self, node: int, alive: Sites) -> int:
        return min(map(self.distance[node].__getitem__, alive))

    def _payments(self, r2: Sites) -> Iterator[list[int]]:
        sites = self.r1 | r2
        for failed in subsets(sites, self.alpha):
            yield [w * self._reach(r, sites - failed) for r, w in self.servers.items()]


def random_trial(rng: random.Random, alpha: int, sizes: tuple[int, int] = (2, 7)) -> Trial:
    """A tree half the time, with ties and zeros."""
    size = rng.randint(max(alpha + 1, sizes[0]), sizes[1])
    recipe = cases.Recipe(rng.choice(("random", "cyclic")), size, alpha, ("ties", "small", "wide"))
    instance = cases.instance(rng.randint, recipe).instance
    return Trial(
        instance, rng.sample(range(size), rng.randint(1, rng.choice((min(3, size), size))))
    )
