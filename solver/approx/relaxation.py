"""The linear relaxation of facility location on HiGHS, and an exact lower bound from its duals.

A client's sites are grouped by price. For each group, a variable holds the share of the client
that neither it nor a cheaper group serves, and costs the step to the next price. Only the cheapest
groups are written out, and more are added for as long as a client runs past its last one.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, islice
from operator import itemgetter

from rftfl.running.limits import Stopped
from rftfl.solver.shared.distance_order import DistanceOrders

# Amounts of y are whole multiples of 1/ONE.
ONE = 2**40
# y is raised by this share, so that HiGHS's tolerance leaves no client short of a full unit.
_SLACK = 1e-6
_FEW_NODES = 24


@dataclass(frozen=True)
class Relaxation:
    """`opened` holds the positive y. `lower` is a proved bound on the ordinary optimum."""

    opened: Mapping[int, int]
    lower: Fraction


def solve_relaxation(orders: DistanceOrders, known: frozenset[int]) -> Relaxation:
    """`known` is a good set. It sets the scale, and the first rows."""
    upper = orders.opening(known) + orders.shipping(known)
    if not upper:
        return Relaxation(dict.fromkeys(known, ONE), Fraction(0))
    demand, cost = orders.clients(), orders.network.cost
    # No client pays more than the whole known set does, or than opening its own node costs.
    cap = {client: 2 * min(upper, cost[client]) + 1 for client in demand}
    horizon = dict(cap)
    for client in demand if orders.network.size > _FEW_NODES else ():
        distances = (distance for distance, site in orders[client] if site in known)
        if (second := next(islice(distances, 1, None), None)) is not None:
            horizon[client] = min(demand[client] * second + 1, cap[client])
    while True:
        opened, unserved, duals = _solve(orders, horizon, upper)
        if not (short := [client for client in unserved if horizon[client] < cap[client]]):
            break
        for client in short:
            horizon[client] = min(2 * horizon[client] + demand[client], cap[client])
    # What is left unserved costs too little for HiGHS to see. Its own node can serve it for less.
    for client, share in unserved.items():
        opened[client] = opened.get(client, 0) + share
    amounts = {site: math.ceil(y * (1 + _SLACK) * ONE) for site, y in opened.items()}
    return Relaxation(amounts, lagrangian_bound(orders, duals))


def lagrangian_bound(orders: DistanceOrders, duals: Mapping[int, int]) -> Fraction:
    """sum v - sum over sites of (sum over clients of (v - price)+ - f)+, for v = duals / ONE.

    It is a true bound for any duals at all; errors in them only weaken it.
    """
    excess = [-cost * ONE for cost in orders.network.cost]
    for client, dual in duals.items():
        for distance, site in orders[client]:
            offer = dual - orders.network.demand[client] * distance * ONE
            if offer <= 0:
                break
            excess[site] += offer
    return Fraction(max(sum(duals.values()) - sum(max(more, 0) for more in excess), 0), ONE)


def _solve(
    orders: DistanceOrders, horizon: Mapping[int, int], upper: int
) -> tuple[dict[int, float], dict[int, float], dict[int, int]]:
    """The positive y, the positive unserved shares, and each client's dual times ONE.

    A client may go unserved at the price of its horizon. Row k and column size + k are one group.
    """
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    network, size = orders.network, orders.network.size
    money = [min(cost, 2 * upper) for cost in network.cost]
    entries: list[tuple[int, int, int]] = []
    rows: dict[int, range] = {}
    for client, limit in horizon.items():
        first, weight, order = len(money) - size, network.demand[client], orders[client]
        near = islice(order, 1 + len(order.others_within((limit - 1) // weight)))
        for row, (distance, ranks) in enumerate(groupby(near, itemgetter(0)), first):
            entries += [(-1, row, size + row), *((-1, row, site) for _, site in ranks)]
            if row > first:
                entries.append((1, row, size + row - 1))
                money[-1] -= limit - weight * distance
            money.append(limit - weight * distance)
        rows[client] = range(first, len(money) - size)

    orders.task.check_time()
    values, row_of, column_of = zip(*entries, strict=True)
    result = linprog(
        [amount * len(rows) / upper for amount in money],  # An average client then pays about 1.
        coo_array((values, (row_of, column_of)), (len(money) - size, len(money))),
        [-(row == own[0]) for own in rows.values() for row in own],
        options={"time_limit": max(orders.task.seconds_left, 0)},
    )
    if not result.success:
        raise Stopped("time limit" if result.status == 1 else f"HiGHS: {result.message}")
    x, marginals = result.x.tolist(), result.ineqlin.marginals
    return (
        {site: min(y, 1.0) for site, y in enumerate(x[:size]) if y > 0},
        {v: x[size + own[-1]] for v, own in rows.items() if x[size + own[-1]] > _SLACK / 10},
        {v: round(-marginals[own[0]] * ONE) * upper // len(rows) for v, own in rows.items()},
    )
