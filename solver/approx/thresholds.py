"""The values of M at which the backup subroutines are run."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice, takewhile

from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.solver.shared.distance_order import DistanceOrders

_MOST_SUMS = 30_000_000


def swept_thresholds(orders: DistanceOrders, servers: Mapping[int, int]) -> list[Number]:
    """Every M at which the subroutine's output can change, in rising order.

    Left out are those too low to be feasible, and those past the point where R1 backs itself up.
    """
    alpha = orders.network.alpha
    covered = {server: _covered_at(orders, servers, server) for server in servers}
    # All in units of M / 2. A server needs alpha other nodes within 2M (one failure) or 3M (more).
    fewest = max(_price_of_rank(orders, servers, server, alpha) for server in servers)
    if alpha == 1:
        lowest = fewest
        doubled = {p for r in servers for p, _ in _prices(orders, servers, r, covered[r])}
    else:
        lowest, top = 2 * fewest // 3, 2 * max(covered.values())
        doubled = set()
        for server in servers:
            for price, node in _prices(orders, servers, server, top):
                doubled.update([2 * price, price] if node in servers else [2 * price])
        doubled = {value for value in doubled if value <= top}
    values = sorted(doubled)
    # The last value below `lowest` stands for the stretch that reaches up to it.
    start = max(bisect_left(values, lowest) - 1, 0)
    return [simplest(Fraction(value, 2)) for value in values[start:]]


def printed_thresholds(orders: DistanceOrders, servers: Mapping[int, int]) -> list[Number]:
    """The paper's values: sums of up to alpha distinct shipping costs.

    Of those between two swept thresholds only the first is kept, as they all give one result.
    """
    alpha = orders.network.alpha
    top = max(_covered_at(orders, servers, server) for server in servers)
    singles = {p for r in servers for p, _ in _prices(orders, servers, r, top)} - {0}
    if min(math.comb(len(singles) + alpha, alpha - 1), alpha * top) * len(singles) > _MOST_SUMS:
        raise Refused(
            f"--as-printed would try every sum of {alpha} among {len(singles)} shipping costs; "
            "without it the guarantee is the same"
        )
    sums: list[set[int]] = [{0}] + [set() for _ in range(alpha)]
    for single in sorted(singles):
        orders.task.check_time()
        for count in range(alpha, 0, -1):
            sums[count].update(s + single for s in sums[count - 1] if s + single <= top)
    printed = sorted(set().union(*sums))
    firsts = {bisect_left(printed, swept) for swept in swept_thresholds(orders, servers)}
    return [printed[k] for k in sorted(firsts) if k < len(printed)]


def _covered_at(orders: DistanceOrders, servers: Mapping[int, int], server: int) -> int:
    """The shipping cost from the alpha-th nearest other server, or from the furthest node."""
    others = (distance for distance, node in orders[server] if node in servers)
    reach = next(islice(others, orders.network.alpha, None), None)
    return servers[server] * (orders[server].distances[-1] if reach is None else reach)


def _price_of_rank(
    orders: DistanceOrders, servers: Mapping[int, int], server: int, rank: int
) -> int:
    distance, _ = next(islice(orders[server], rank, None))
    return servers[server] * distance


def _prices(
    orders: DistanceOrders, servers: Mapping[int, int], server: int, most: int
) -> Iterator[tuple[int, int]]:
    """(shipping cost, node) for the other nodes from which it is at most `most`."""
    prices = ((servers[server] * d, node) for d, node in islice(orders[server], 1, None))
    return takewhile(lambda entry: entry[0] <= most, prices)
