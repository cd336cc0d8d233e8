"""The hot loops. `nearest` is exact, and the others only guide the search."""

import heapq
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner

Floats = NDArray[np.float64]

TINY = 1e-9


class Support(NamedTuple):
    """The sites that a fractional solution y opens, as each client sees them.

    Client v's are at `ranks[starts[v] : starts[v + 1]]` of its list. With nothing down it pays
    `paid[v]`, and its one unit of service reaches as far as rank `reach[v]`. The clients that
    site r then serves are `served[firsts[r] : firsts[r + 1]]`.
    """

    sites: Ints
    prices: Floats
    y: Floats
    starts: Ints
    ranks: Ints
    paid: Floats
    reach: Ints
    firsts: Ints
    served: Ints


@compiled
def nearest(firsts: Ints, ends: Ints, lengths: Ints, sites: Ints, distances: Ints) -> None:
    """Fill each node's row with its nearest nodes. A node's edges must come shortest first."""
    size, width = sites.shape
    seen_from = np.full(size, -1)
    for origin in range(size):
        queue, rank = [(distances[origin, 0], origin)], 0
        while rank < width:
            distance, node = heapq.heappop(queue)
            if seen_from[node] != origin:
                seen_from[node] = origin
                sites[origin, rank], distances[origin, rank] = node, distance
                rank += 1
                for edge in range(firsts[node], min(firsts[node + 1], firsts[node] + width)):
                    if seen_from[ends[edge]] != origin:
                        heapq.heappush(queue, (distance + lengths[edge], ends[edge]))


@compiled_inner
def find_support(support: Support, enough: float) -> None:
    """Fill in all that follows from y. Each client looks until it has seen `enough` facilities."""
    sites, prices, y, starts, ranks, paid, reach, firsts, served = support
    size, width = sites.shape
    count = 0
    for v in range(size):
        mass, reach[v] = 0.0, width - 1
        for rank in range(width):
            share = y[sites[v, rank]]
            if share > TINY:
                ranks[count] = rank
                count += 1
                if mass < 1 - TINY:
                    paid[v] += min(share, 1 - mass) * prices[v, rank]
                    firsts[sites[v, rank]] += 1
                    if mass + share >= 1 - TINY:
                        reach[v] = rank
                mass += share
                if mass >= enough:
                    break
        paid[v] += max(0.0, 1 - mass) * prices[v, width - 1]
        starts[v + 1] = count
    for site in range(size):
        firsts[site + 1] += firsts[site]
    for v in range(size):
        for entry in range(starts[v], starts[v + 1]):
            if ranks[entry] <= reach[v]:
                site = sites[v, ranks[entry]]
                firsts[site] -= 1
                served[firsts[site]] = v


@compiled_inner
def _after_failure(support: Support, v: int, is_down: Any) -> tuple[float, int]:
    """What client v pays when some sites are down, and the rank that it then reaches."""
    need, paid = 1.0, 0.0
    for entry in range(support.starts[v], support.starts[v + 1]):
        rank = support.ranks[entry]
        site = support.sites[v, rank]
        if not is_down[site]:
            if support.y[site] >= need - TINY:
                return paid + need * support.prices[v, rank], rank
            need -= support.y[site]
            paid += support.y[site] * support.prices[v, rank]
    last = support.sites.shape[1] - 1
    return paid + need * support.prices[v, last], last


@compiled
def find_losses(
    support: Support, charged: Floats, starts: Ints, members: Ints, unions: Ints, reaches: Ints
) -> Floats:
    """For each row of `unions`, what the clients pay beyond `charged` once its groups are down.

    Group g is `members[starts[g] : starts[g + 1]]`, and -1 is no group. Each client that is hurt
    has the rank that it reaches written into `reaches`.
    """
    is_down, seen_in = np.zeros(len(charged), np.bool_), np.full(len(charged), -1)
    down, losses = np.empty(len(charged), np.int64), np.zeros(len(unions))
    for union in range(len(unions)):
        count = 0
        for group in unions[union]:
            for entry in range(starts[group], starts[group + 1] if group >= 0 else 0):
                site = members[entry]
                if not is_down[site] and support.y[site] > TINY:
                    is_down[site], down[count] = True, site
                    count += 1
        for i in range(count):
            for entry in range(support.firsts[down[i]], support.firsts[down[i] + 1]):
                v = support.served[entry]
                if seen_in[v] != union:
                    seen_in[v] = union
                    paid, rank = _after_failure(support, v, is_down)
                    if paid > charged[v] + TINY / 100:
                        losses[union] += paid - charged[v]
                        reaches[v] = rank
        for i in range(count):
            is_down[down[i]] = False
    return losses


@compiled_inner
def find_cores(support: Support, most: float, starts: Ints, members: Ints, masses: Floats) -> int:
    """List the runs of open sites nearest to an open site that hold under `most` facilities.

    It stops when the arrays are full, and returns the number of runs.
    """
    count = 0
    for centre in range(len(support.y)):
        first, mass = support.starts[centre], 0.0
        for last in range(first, support.starts[centre + 1] if support.y[centre] > TINY else 0):
            mass += support.y[support.sites[centre, support.ranks[last]]]
            end = starts[count] + last + 1 - first
            if mass >= most or count == len(masses) or end > len(members):
                break
            for entry in range(first, last + 1):
                members[starts[count] + entry - first] = support.sites[centre, support.ranks[entry]]
            masses[count], starts[count + 1] = mass, end
            count += 1
    return count


@compiled_inner
def add_savings(savings: Floats, sites: Ints, prices: Floats, clients: Ints, ranks: Ints) -> None:
    """Add what each site would save clients that pay the prices at these ranks."""
    for i in range(len(clients)):
        v = clients[i]
        for rank in range(ranks[i]):
            savings[sites[v, rank]] += prices[v, ranks[i]] - prices[v, rank]
