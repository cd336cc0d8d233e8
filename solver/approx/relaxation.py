"""The linear relaxation of facility location on HiGHS, and an exact lower bound from its duals.

For any distance D, a client pays at least demand * (D - sum over sites of (D - d)+ * y), with
equality at the D where the y of its nearest sites reach 1. Those rows are added as they are needed,
so the programme has a column for each site and each client, and none for their pairs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from rftfl.solver.ladders import Ladders
from rftfl.solver.task import Stopped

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


def solve_relaxation(ladders: Ladders, known: frozenset[int]) -> Relaxation:
    """`known` is a good set. It sets the scale, and the first rows."""
    upper = ladders.opening(known) + ladders.shipping(known)
    if not upper:
        return Relaxation(dict.fromkeys(known, ONE), Fraction(0))
    programme = _Programme(ladders, upper)
    for client in programme.demand:
        if ladders.network.size <= _FEW_NODES:
            levels = [distance for distance, _ in ladders[client]]
        else:
            levels = [next(distance for distance, site in ladders[client] if site in known)]
        for level in levels:
            programme.add_row(client, level)
        programme.add_row(client, programme.next_level(client, levels[-1]))
    while True:
        opened, paid, duals = programme.solve()
        if not [client for client in paid if programme.separate(client, opened, paid[client])]:
            break
    amounts = {site: math.ceil(y * (1 + _SLACK) * ONE) for site, y in opened.items()}
    return Relaxation(amounts, lagrangian_bound(ladders, duals))


def lagrangian_bound(ladders: Ladders, duals: Mapping[int, int]) -> Fraction:
    """sum v - sum over sites of (sum over clients of (v - price)+ - f)+, for v = duals / ONE.

    It is a true bound for any duals at all; errors in them only weaken it.
    """
    excess = [-cost * ONE for cost in ladders.network.cost]
    for client, dual in duals.items():
        for distance, site in ladders[client]:
            offer = dual - ladders.network.demand[client] * distance * ONE
            if offer <= 0:
                break
            excess[site] += offer
    return Fraction(max(sum(duals.values()) - sum(max(more, 0) for more in excess), 0), ONE)


class _Programme:
    """Money is in units of an average client's share of `upper`. A row is a client and a price."""

    def __init__(self, ladders: Ladders, upper: int) -> None:
        self.ladders, self.demand, self.upper = ladders, ladders.clients(), upper
        self.rows: dict[tuple[int, int], list[tuple[int, float]]] = {}

    def scaled(self, money: int) -> float:
        # No solution as good as the known one pays this much for anything.
        return min(money, 2 * self.upper) * len(self.demand) / self.upper

    def next_level(self, client: int, level: int) -> int | None:
        ladder = self.ladders[client]
        rung = len(ladder.others_within(level)) + 1
        return ladder.distances[rung] if ladder.has(rung) else None

    def add_row(self, client: int, level: int | None) -> bool:
        """A level of None lies past every site. Says whether the row is new."""
        weight, cost = self.demand[client], self.ladders.network.cost[client]
        # A client never pays more than opening its own node costs; the cap is kept above that.
        price = min(2 * self.upper, 2 * cost + 1)
        price = price if level is None else min(price, weight * level)
        if not price or (client, price) in self.rows:
            return False
        row = self.rows[client, price] = []
        for distance, site in self.ladders[client]:
            if weight * distance >= price:
                break
            row.append((site, self.scaled(price - weight * distance)))
        return True

    def separate(self, client: int, opened: Mapping[int, float], paid: float) -> bool:
        """Add the row on which the client pays most, if it pays too little now."""
        weight, cost = self.demand[client], self.ladders.network.cost[client]
        missing, owed = 1.0, 0.0
        for distance, site in self.ladders[client]:
            if weight * distance > 2 * cost:
                break
            share = min(opened.get(site, 0.0), missing)
            missing, owed = missing - share, owed + share * self.scaled(weight * distance)
            if missing <= _SLACK / 10:
                return owed > paid + 1e-7 and self.add_row(client, distance)
        return self.add_row(client, None)

    def solve(self) -> tuple[dict[int, float], dict[int, float], dict[int, int]]:
        """The positive y, what each client pays, and each client's dual times ONE."""
        from scipy.optimize import linprog
        from scipy.sparse import coo_array

        network, task = self.ladders.network, self.ladders.task
        task.check_time()
        column = {client: network.size + k for k, client in enumerate(self.demand)}
        entries = [
            (-value, k, site)
            for k, ((client, _), row) in enumerate(self.rows.items())
            for site, value in (*row, (column[client], 1.0))
        ]
        values, row_of, column_of = zip(*entries, strict=True)
        result = linprog(
            [*map(self.scaled, network.cost)] + [1.0] * len(column),
            coo_array((values, (row_of, column_of)), (len(self.rows), network.size + len(column))),
            [-self.scaled(price) for _, price in self.rows],
            options={"time_limit": max(task.seconds_left, 0)},
        )
        if not result.success:
            raise Stopped("time limit" if result.status == 1 else f"HiGHS: {result.message}")
        duals = dict.fromkeys(self.demand, 0)
        for (client, price), marginal in zip(self.rows, result.ineqlin.marginals, strict=True):
            duals[client] += price * max(round(-marginal * ONE), 0)
        x = result.x.tolist()
        opened = {site: min(y, 1.0) for site, y in enumerate(x[: network.size]) if y > 0}
        return opened, {client: x[k] for client, k in column.items()}, duals
