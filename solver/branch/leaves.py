"""A leaf of a certificate: the LP's duals in whole numbers, and the bound that they prove."""

import json
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from rftfl.model.cost import price
from rftfl.model.distances import nearest_sites
from rftfl.model.network import Network
from rftfl.running.limits import Stopped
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
    scale, size, failures = leaf.scale, nearby.size, leaf.failures
    if sum(weight for weight, _, _ in failures) > scale:
        raise RuntimeError("the weights of a leaf add up to more than 1; this is a bug in rftfl")
    # First come all the nodes with nothing down, and then the clients of each failure.
    lists = [np.arange(size), *(each.failure.clients for each in failures)]
    clients, owners = np.concatenate(lists), np.arange(len(lists)).repeat(list(map(len, lists)))
    radii = np.concatenate([leaf.radii, *(each.radii for each in failures)])
    kind = np.int64 if _fits_int64(nearby, leaf, clients, radii) else object
    value, slack = 0, nearby.cost.astype(kind) * scale**2
    for fact, multiplier in zip(facts, leaf.multipliers, strict=False):
        if multiplier:
            value += scale * multiplier * fact.sign * fact.k
            slack[fact.sites] -= scale * multiplier * fact.sign

    weights = np.array([scale, *(each.weight for each in failures)], kind)[owners]
    is_down = np.zeros((len(lists), size), bool)
    for owner, (weight, failure, _) in enumerate(failures, 1):
        is_down[owner, _down_set(nearby.alpha, facts, failure)] = True
        weights[failure.clients] -= weight
    rates, radii = weights * nearby.demand[clients], radii.astype(kind)
    askers, sites, distances = nearby.within(clients, -(-radii // scale))
    is_alive = ~is_down[owners[askers], sites]
    askers, sites, distances = askers[is_alive], sites[is_alive], distances[is_alive].astype(kind)
    np.subtract.at(slack, sites, rates[askers] * (radii[askers] - scale * distances))
    value += int(rates @ radii) + sum(slack[slack < 0].tolist())
    return -(-value // scale**2)


def _fits_int64(nearby: Nearby, leaf: Leaf, clients: Ints, radii: Ints) -> bool:
    """A node's weights add up to `scale`, so `most` bounds every product and every site's slack."""
    if not nearby.fits_int64 or radii.dtype == object:
        return False
    furthest = np.ones(nearby.size, np.int64)
    np.maximum.at(furthest, clients, radii)
    # Rounding this sum cannot use up the factor of 2 that INT64_ROOM leaves.
    paid = int((nearby.demand + 1.0) @ furthest)
    most = leaf.scale * (paid + sum(leaf.multipliers) + leaf.scale * int(nearby.cost.max() + 1))
    return most < INT64_ROOM


def _down_set(alpha: int, facts: Sequence[Fact], failure: Failure) -> Ints:
    used = [facts[depth] for depth in failure.facts]
    if any(f.sign > 0 for f in used) or sum(f.k for f in used) + len(failure.singles) > alpha:
        raise RuntimeError("a leaf fails more facilities than may fail; this is a bug in rftfl")
    return np.concatenate([np.array(failure.singles, np.int64), *(fact.sites for fact in used)])


def rounded_leaf(nearby: Nearby, point: Point, scale: int) -> Leaf:
    """A failure row's dual is its weight. A client's radius is the weighted mean of its rows'."""
    size, duals = nearby.size, point.duals
    askers = np.array([row.client for row in point.rows])
    lowers = np.array([row.lower for row in point.rows])
    (others,) = (askers < 0).nonzero()
    of_facts, failures, weights, left, shares_left = [], [], [], scale, np.ones(size)
    for k, dual in zip(others.tolist(), duals[others].tolist(), strict=True):
        if not isinstance(source := point.rows[k].source, Failure):
            of_facts.append(dual)
        elif dual:
            shares_left[source.clients] -= dual
            top, bottom = dual.as_integer_ratio()
            if weight := min(left, (2 * top * scale + bottom) // (2 * bottom)):
                left -= weight
                failures.append(source)
                weights.append(weight)
    shares = np.bincount(askers + 1, duals, size + 1)[1:]
    totals = np.bincount(askers + 1, duals * lowers, size + 1)[1:]
    prices = [totals / np.maximum(np.maximum(shares, shares_left), 1e-12)]
    prices += [nearby.prices[failure.clients, failure.ranks] for failure in failures]
    clients = np.concatenate([np.arange(size), *(failure.clients for failure in failures)])
    radii = _whole(nearby, np.concatenate(prices), scale, np.maximum(nearby.demand[clients], 1))
    ends = list(accumulate(map(len, prices)))
    weighted = map(Weighted, weights, failures, (radii[a:b] for a, b in pairwise(ends)))
    multipliers = _whole(nearby, np.array(of_facts), scale, 1).tolist()
    return Leaf(scale, multipliers, list(weighted), radii[:size])


def _whole(nearby: Nearby, costs: Floats, scale: int, divisors: int | Ints) -> Ints:
    """Costs of the LP in the network's units, times `scale`, over `divisors`, and rounded."""
    if (
        nearby.fits_int64
        and nearby.reference * scale < 2**52
        and costs.max() < 1000 * nearby.typical
    ):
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
