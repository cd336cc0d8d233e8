"""Byrka and Aardal's rounding of the relaxation, with every random choice fixed in its favour.

Scaled by gamma >= 1.67736, a fractional solution of opening cost F and shipping cost C rounds to a
set that costs at most gamma * F + (1 + 2 exp(-gamma)) * C in expectation.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from rftfl.solver.approx.relaxation import ONE
from rftfl.solver.shared.distance_order import DistanceOrders

# A lottery opens at most one of its sites, each with the probability given in units of 1/ONE.
Lottery = dict[int, int]


def lotteries(orders: DistanceOrders, opened: Mapping[int, int], gamma: Fraction) -> list[Lottery]:
    """Scale, cluster and split: the independent random choices that make up the rounding."""
    mass = {site: math.ceil(gamma * amount) for site, amount in opened.items()}
    close = {client: _close_sites(orders, client, mass) for client in orders.clients()}
    # A client holds the start of each close site's mass, so sharing a site is sharing a copy.
    clustered: dict[int, int] = {}
    found = []
    for client in sorted(close, key=lambda client: (close[client][0], client)):
        shares = close[client][1]
        if clustered.keys().isdisjoint(shares):
            clustered |= shares
            found.append(shares)

    cuts = {site: {*range(0, total, ONE), total} for site, total in mass.items()}
    for _, shares in close.values():
        for site, share in shares.items():
            cuts[site].add(share)
    for site in sorted(mass):
        stays_closed = ONE
        for start, end in pairwise(sorted(x for x in cuts[site] if x >= clustered.get(site, 0))):
            stays_closed = stays_closed * (ONE - (end - start)) // ONE
        if stays_closed < ONE:
            found.append({site: ONE - stays_closed})
    return found


def derandomise(
    orders: DistanceOrders, draws: Sequence[Lottery], shipping_weight: int
) -> frozenset[int]:
    """Settle the lotteries in turn, each on the outcome of least expected cost.

    The set then has opening + shipping_weight * shipping no higher than the expectation.
    """
    return _Expectation(orders, draws, shipping_weight).settle_all()


def _close_sites(
    orders: DistanceOrders, client: int, mass: Mapping[int, int]
) -> tuple[int, Lottery]:
    """A client's nearest unit of mass, and its average plus its greatest distance, times ONE."""
    shares, missing, total = {}, ONE, 0
    for distance, site in orders[client]:
        if site in mass:
            shares[site] = min(mass[site], missing)
            missing, total = missing - shares[site], total + shares[site] * distance
            if not missing:
                return total + distance * ONE, shares
    raise ValueError("the fractional solution does not serve every client")


class _Expectation:
    """Chances are floats, but a certainty is exact: masses are integers, and reach 0 exactly."""

    def __init__(
        self, orders: DistanceOrders, draws: Sequence[Lottery], shipping_weight: int
    ) -> None:
        self.orders, self.draws = orders, draws
        self.opened: set[int] = set()
        self.unsettled: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for k, lottery in enumerate(draws):
            for site, share in lottery.items():
                self.unsettled[site][k] = share
        # Each client's sites with their prices, as far as one of them is sure to open.
        self.options: dict[int, list[tuple[int, int]]] = {}
        self.clients_of: defaultdict[int, set[int]] = defaultdict(set)
        for client, weight in orders.clients().items():
            self.options[client] = []
            left: dict[int, int] = {}
            for distance, site in orders[client]:
                if site in self.unsettled:
                    self.options[client].append((site, shipping_weight * weight * distance))
                    self.clients_of[site].add(client)
                    if not self._closed_chance(site, left):
                        break

    def settle_all(self) -> frozenset[int]:
        for k, lottery in enumerate(self.draws):
            self.orders.task.check_time()
            for site in lottery:
                del self.unsettled[site][k]
            outcomes: list[int | None] = [*lottery]
            if sum(lottery.values()) < ONE:
                outcomes.insert(0, None)
            if len(outcomes) > 1:
                outcomes.sort(key=self._expected_costs(lottery).__getitem__)
            if outcomes[0] is not None:
                self.opened.add(outcomes[0])
        return frozenset(self.opened)

    def _expected_costs(self, lottery: Lottery) -> dict[int | None, int]:
        """For each outcome, the part of the expected cost that depends on it, times ONE."""
        costs: dict[int | None, int] = {None: 0}
        for site in lottery:
            costs[site] = 0 if site in self.opened else self.orders.network.cost[site] * ONE
        for client in set().union(*(self.clients_of[site] for site in lottery)):
            chance, paid, expected = 1.0, 0, 0
            left: dict[int, int] = {}
            if_open = {}
            for site, price in self.options[client]:
                above, below = chance.as_integer_ratio()
                expected, paid = expected + (price - paid) * ONE * above // below, price
                if site in lottery:
                    if_open[site] = expected
                chance *= self._closed_chance(site, left)
                if not chance:
                    break
            for outcome in costs:
                costs[outcome] += expected if outcome is None else if_open.get(outcome, expected)
        return costs

    def _closed_chance(self, site: int, left: dict[int, int]) -> float:
        """The chance that `site` stays closed, given that the sites before it did.

        `left` holds what those sites left of each lottery, and is updated.
        """
        chance = float(site not in self.opened)
        for k, share in self.unsettled[site].items():
            before = left.get(k, ONE)
            left[k] = before - share
            chance *= left[k] / before
        return chance
