"""Stage 1: a good solution R1 of ordinary facility location, with a proof of how good it is.

The later stages give cost <= opening(R1) + (1 + c) * shipping(R1) + c * optimum, where
c = `backup_factor(alpha)`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from rftfl.model.exact import Number
from rftfl.solver.approx.dual_ascent import dual_ascent_bound
from rftfl.solver.approx.greedy import greedy_sites
from rftfl.solver.approx.relaxation import solve_relaxation
from rftfl.solver.approx.rounding import derandomise, lotteries
from rftfl.solver.shared.distance_order import DistanceOrders

BYRKA_GAMMA = Fraction(167736, 100000)
# On larger graphs it seldom proves the greedy set optimal.
_MOST_NODES_FOR_DUAL_ASCENT = 60


@dataclass(frozen=True)
class FirstStage:
    """`lower` bounds the ordinary optimum. `guarantee` is the ratio of the whole algorithm, given
    only once R1 has been checked exactly against `lower`, or is the tree solver's optimum."""

    sites: frozenset[int]
    lower: Number
    guarantee: Number | None


def backup_factor(alpha: int) -> int:
    """The backups found for a threshold M pay at most this many M in any failure."""
    return max(2, 3 * alpha - 2)


def byrka(orders: DistanceOrders) -> FirstStage:
    """The cheaper of the greedy and the rounded solution: at most 1.5 times the relaxation."""
    sites, cost, lower = _greedy_or_rounded(orders, BYRKA_GAMMA, 1)
    alpha = orders.network.alpha
    ratio = Fraction(13, 2) if alpha == 1 else Fraction(3 + 15 * alpha, 2)
    return FirstStage(sites, lower, ratio if 2 * cost <= 3 * lower else None)


def weighted(orders: DistanceOrders) -> FirstStage:
    """Round with the gamma at which opening + (1 + c) * shipping is at most gamma times the
    relaxation. The whole ratio is gamma + c, which is 5.236 for one failure."""
    c = backup_factor(orders.network.alpha)
    gamma = weighted_gamma(c)
    sites, cost, lower = _greedy_or_rounded(orders, gamma, 1 + c)
    return FirstStage(sites, lower, gamma + c if cost <= gamma * lower else None)


def exact(orders: DistanceOrders) -> FirstStage:
    """The ordinary optimum, on a tree. The whole ratio is 1 + 2c, which is 5 for one failure."""
    from rftfl.solver.tree_one_failure.search import solve_without_failures

    cost, sites = solve_without_failures(orders.task)
    return FirstStage(sites, cost, 1 + 2 * backup_factor(orders.network.alpha))


FIRST_STAGES: dict[str, Callable[[DistanceOrders], FirstStage]] = {
    "byrka": byrka,
    "weighted": weighted,
    "exact": exact,
}


def weighted_gamma(c: int) -> Fraction:
    """The root of gamma = (1 + c) * (1 + 2 exp(-gamma)), raised to three decimals.

    The margin absorbs HiGHS's tolerance when the result is checked.
    """
    gamma = 1.0 + c
    for _ in range(50):
        gamma = (1 + c) * (1 + 2 * math.exp(-gamma))
    return Fraction(math.ceil(gamma * (1 + 1e-5) * 1000), 1000)


def _greedy_or_rounded(
    orders: DistanceOrders, gamma: Fraction, shipping_weight: int
) -> tuple[frozenset[int], int, Fraction]:
    greedy = greedy_sites(orders)
    if shipping_weight == 1 and orders.network.size <= _MOST_NODES_FOR_DUAL_ASCENT:
        cost = orders.opening(greedy) + orders.shipping(greedy)
        if dual_ascent_bound(orders) == cost:
            return greedy, cost, Fraction(cost)  # It is optimal, so rounding cannot beat it.
    relaxation = solve_relaxation(orders, greedy)
    rounded = derandomise(orders, lotteries(orders, relaxation.opened, gamma), shipping_weight)
    costs = {s: orders.opening(s) + shipping_weight * orders.shipping(s) for s in (greedy, rounded)}
    sites = min(costs, key=costs.__getitem__)
    return sites, costs[sites], relaxation.lower
