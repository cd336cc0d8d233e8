"""A leaf of a certificate: the LP's duals in whole numbers, and the bound that they prove."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rftfl.model.cost import price
from rftfl.model.distances import nearest_sites
from rftfl.model.network import Network
from rftfl.running.limits import Stopped
from rftfl.solver.branch import kernels
from rftfl.solver.branch.kernels import Floats
from rftfl.solver.branch.nearby import INT64_ROOM, Nearby
from rftfl.solver.branch.relaxation import Point
from rftfl.solver.branch.rows import Fact, Failure
from rftfl.solver.shared.compiled import Ints

_FLOAT_BITS = 60


class Weighted(NamedTuple):
    """A failure with its weight, and the radii of its clients."""

    weight: int
    failure: Failure
    radii: Ints


class Leaf(NamedTuple):
    """All its numbers are in units of 1 / `scale`. Facts past the last multiplier have 0."""

    scale: int
    multipliers: list[int]
    failures: list[Weighted]
    radii: Ints

    def line(self, depth: int) -> bytes:
        multipliers = self.multipliers + [0] * (depth - len(self.multipliers))
        failures = [
            [weight, failure.facts, failure.singles, failure.clients.tolist(), radii.tolist()]
            for weight, failure, radii in self.failures
        ]
        return as_line(["leaf", self.scale, multipliers, failures, self.radii.tolist()])


def as_line(step: list[object]) -> bytes:
    try:
        return json.dumps(step, separators=(",", ":")).encode() + b"\n"
    except ValueError:  # Python writes and reads no integer of over 4,300 digits.
        raise Stopped("the numbers are too long for a certificate") from None


def empty_leaf(size: int) -> Leaf:
    """It proves that no set costs less than 0."""
    return Leaf(1, [], [], np.zeros(size, np.int64))


def proved_bound(nearby: Nearby, facts: Sequence[Fact], leaf: Leaf) -> int:
    """No set that meets the facts costs less. This is the format's rule, in exact arithmetic."""
    scale, failures = leaf.scale, leaf.failures
    if sum(weight for weight, _, _ in failures) > scale:
        raise RuntimeError("the weights of a leaf add up to more than 1; this is a bug in rftfl")
    everyone = np.arange(nearby.size)
    lists = [(everyone, leaf.radii), *((each.failure.clients, each.radii) for each in failures)]
    clients, radii = (np.concatenate(arrays) for arrays in zip(*lists, strict=True))
    # A client's radius must lie within its list, or sites beyond that would go uncharged.
    while (-(-radii // scale) > nearby.distances[clients, -1]).any() and nearby.widen():
        pass
    # A client's weights add up to `scale`, so this bounds every product and every site's slack.
    most = scale * (nearby.total_demand * int(radii.max()) + sum(leaf.multipliers))
    fits = nearby.fits_int64 and most + scale**2 * nearby.network.ceiling < INT64_ROOM
    kind, distances = (np.int64, nearby.distances) if fits else (object, nearby.long_distances)
    charge, demand = nearby.kernel(kernels.charge, fits), nearby.demand.astype(kind)
    value, slack = 0, nearby.cost.astype(kind) * scale**2
    for fact, multiplier in zip(facts, leaf.multipliers, strict=False):
        if multiplier:
            value += scale * multiplier * fact.sign * fact.k
            slack[fact.sites] -= scale * multiplier * fact.sign

    def paid_by(clients: Ints, weights: int | Ints, radii: Ints) -> int:
        rates, radii = weights * demand[clients], radii.astype(kind)
        charge(slack, nearby.sites, distances, scale, clients, rates, radii)
        return int(rates @ radii)

    weights_left = np.full(nearby.size, scale, kind)
    for weight, failure, radii in failures:
        spared = slack[down := _down_set(nearby.alpha, facts, failure)]
        value += paid_by(failure.clients, weight, radii)
        slack[down] = spared
        weights_left[failure.clients] -= weight
    value += paid_by(everyone, weights_left, leaf.radii) + sum(slack[slack < 0].tolist())
    return -(-value // scale**2)


def _down_set(alpha: int, facts: Sequence[Fact], failure: Failure) -> Ints:
    used = [facts[depth] for depth in failure.facts]
    if any(f.sign > 0 for f in used) or sum(f.k for f in used) + len(failure.singles) > alpha:
        raise RuntimeError("a leaf fails more facilities than may fail; this is a bug in rftfl")
    return np.concatenate([np.array(failure.singles, np.int64), *(fact.sites for fact in used)])


def rounded_leaf(nearby: Nearby, point: Point, scale: int) -> Leaf:
    """A failure row's dual is its weight. A client's radius is the weighted mean of its rows'."""
    size, duals = nearby.size, point.duals
    clients = np.array([row.client for row in point.rows])
    lowers = np.array([row.lower for row in point.rows])
    others = [(point.rows[k].source, duals[k]) for k in (clients < 0).nonzero()[0].tolist()]
    failures = [(source, dual) for source, dual in others if dual and isinstance(source, Failure)]
    in_all = max(1.0, sum(dual for _, dual in failures))
    weighted, left, shares_left = [], scale, np.ones(size)
    for failure, dual in failures:
        shares_left[failure.clients] -= dual / in_all
        if weight := min(left, round(Fraction(dual / in_all) * scale)):
            left -= weight
            prices = nearby.prices[failure.clients, failure.ranks]
            weighted.append(
                Weighted(weight, failure, _radii(nearby, failure.clients, prices, scale))
            )
    shares = np.bincount(clients + 1, duals, size + 1)[1:]
    totals = np.bincount(clients + 1, duals * lowers, size + 1)[1:]
    prices = totals / np.maximum(np.maximum(shares, shares_left), 1e-12)
    of_facts = np.array([dual for source, dual in others if isinstance(source, Fact)])
    multipliers = _whole(nearby, of_facts, scale, 1).tolist()
    return Leaf(scale, multipliers, weighted, _radii(nearby, np.arange(size), prices, scale))


def _radii(nearby: Nearby, clients: Ints, prices: Floats, scale: int) -> Ints:
    return _whole(nearby, prices, scale, np.maximum(nearby.demand[clients], 1))


def _whole(nearby: Nearby, costs: Floats, scale: int, divisors: int | Ints) -> Ints:
    """Costs of the LP in the network's units, times `scale`, over `divisors`, and rounded."""
    if nearby.fits_int64 and nearby.reference * scale < 2**52:
        exact: Floats = costs * (nearby.reference * scale / nearby.typical) / divisors
        return np.rint(exact).astype(np.int64)
    fixed = np.array([int(cost) for cost in np.ldexp(costs, _FLOAT_BITS).tolist()], object)
    below = np.asarray(divisors).astype(object) * (nearby.typical << _FLOAT_BITS)
    return np.asarray((fixed * (nearby.reference * scale) + below // 2) // below, object)


def settled_sites(size: int, facts: Sequence[Fact]) -> tuple[Ints, Ints]:
    """Whether each site is closed by one of the facts, and whether it is opened by one."""
    is_closed, is_open = np.zeros((2, size), bool)
    for fact in facts:
        if fact.settles:
            (is_open if fact.sign > 0 else is_closed)[fact.sites] = True
    return is_closed, is_open


def plain_leaf(network: Network, facts: Sequence[Fact]) -> Leaf:
    """A leaf that needs no LP, and is exact once the facts settle every site.

    It pays for the sites that must open, and ships as if all that may open did.
    """
    is_closed, _ = settled_sites(network.size, facts)
    allowed, nothing = set((~is_closed).nonzero()[0].tolist()), np.zeros(network.size, np.int64)
    if len(allowed) <= network.alpha:  # The first fact, that more than alpha open, cannot hold.
        closing = [network.ceiling if f.settles and f.sign < 0 else 0 for f in facts[1:]]
        return Leaf(1, [network.ceiling, *closing], [], nothing)
    failed = sorted(price(network, allowed).failed)
    radii = [near[0][0] for near in nearest_sites(network, allowed.difference(failed), 1)]
    failure = Failure([], failed, np.array(failed), np.arange(network.size), nothing)
    multipliers = [network.ceiling if fact.settles else 0 for fact in facts]
    return Leaf(1, multipliers, [Weighted(1, failure, np.array(radii, object))], nothing)
