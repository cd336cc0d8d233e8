"""Duals to any precision, for a case whose bound ties with the cutoff in all of a double's digits.

This is iterative refinement (Gleixner, Steffy and Wolter, 2016). The duals' reduced costs are
worked out exactly and magnified, and the LP is solved with those as its costs. Its duals are then
the correction, and each round gains about seven digits.
"""

from typing import Any

import numpy as np

from rftfl.solver.branch.kernels import Floats
from rftfl.solver.branch.leaves import Leaf, Weighted
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.relaxation import Point, add_rows, columns_of, new_highs
from rftfl.solver.branch.rows import Fact, Failure, Row
from rftfl.solver.shared.compiled import Ints

_BITS_A_ROUND, _SPARE_BITS = 22, 24
# A cost this large keeps its column at its bound just as well as the true one would.
_LARGEST_COST = 10_000


def refined_leaf(nearby: Nearby, point: Point) -> Leaf | None:
    """None if the LP solver gives up. The leaf still has to be checked."""
    rows, size = point.rows, nearby.size
    scale = 1 << nearby.reference.bit_length() + _SPARE_BITS
    # A fact is written as `reference` times its row, so that no dual is an amount of money.
    per_row = np.array([nearby.typical if isinstance(r.source, Fact) else 1 for r in rows], object)
    exact_rows = [_exact_row(nearby, row) for row in rows]
    columns, values = (np.concatenate(parts) for parts in zip(*exact_rows, strict=True))
    row_of = np.repeat(np.arange(len(rows)), [len(each) for each, _ in exact_rows])
    opening = np.minimum(nearby.cost.astype(object), nearby.cap)
    costs = np.concatenate([opening, np.ones(size + 1, object)]) * scale

    highs = _with_slack_columns(nearby, rows)
    duals = _whole(point.duals, scale) // per_row
    for bits in range(_BITS_A_ROUND, scale.bit_length() - _SPARE_BITS // 2, _BITS_A_ROUND):
        reduced, step = costs.copy(), scale >> bits
        np.subtract.at(reduced, columns, values * duals[row_of])
        magnified = [
            _floats(reduced[:size] * nearby.typical, step * nearby.reference),
            _floats(reduced[size:], step),
            np.zeros(1),
            _floats(duals * per_row, step),
        ]
        count = highs.getNumCol()
        highs.changeColsCost(count, np.arange(count, dtype=np.int32), np.concatenate(magnified))
        highs.run()
        if highs.getModelStatus().name != "kOptimal":
            return None
        duals = np.maximum(duals + _whole(highs.getSolution().row_dual, step) // per_row, 0)
    return _leaf(nearby, rows, duals.tolist(), scale)


def _exact_row(nearby: Nearby, row: Row) -> tuple[Ints, Ints]:
    """Its columns and values in the network's units. A column may come more than once."""
    source, size = row.source, nearby.size
    if isinstance(source, Fact):
        return source.sites, np.full(len(source.sites), source.sign * nearby.reference, object)
    clients, ranks = (source.clients, source.ranks) if source else ([row.client], [row.rank])
    askers = np.repeat(clients, ranks)
    nearer = np.concatenate([np.arange(rank) for rank in ranks])
    saved = nearby.exact_prices(askers, np.repeat(ranks, ranks)) - nearby.exact_prices(
        askers, nearer
    )
    sites = nearby.sites[askers, nearer]
    payers = size + np.array(clients)
    if source:
        saved[np.isin(sites, source.down)] = 0
        payers = np.append(payers, 2 * size)
    return np.concatenate([sites, payers]), np.concatenate([saved, np.ones(len(payers), object)])


def _with_slack_columns(nearby: Nearby, rows: list[Row]) -> Any:
    """The LP with each row made an equation by a column, whose cost is that row's dual."""
    _, uppers = columns_of(nearby)
    uppers[-1] = 0  # No fact may be broken.
    highs = new_highs(np.zeros(len(uppers) + len(rows)), np.append(uppers, [np.inf] * len(rows)))
    equations = [
        Row(row.lower, np.append(row.columns, slack), np.append(row.values, -1))
        for slack, row in enumerate(rows, len(uppers))
    ]
    add_rows(highs, equations, are_equations=True)
    return highs


def _leaf(nearby: Nearby, rows: list[Row], duals: list[int], scale: int) -> Leaf:
    """As `rounded_leaf`, in whole numbers throughout."""
    demand = np.maximum(nearby.demand, 1).astype(object)
    shares, totals = np.zeros((2, nearby.size), object)
    shares_left = np.full(nearby.size, scale, object)
    multipliers, failures, left = [], [], scale
    for row, dual in zip(rows, duals, strict=True):
        if isinstance(source := row.source, Fact):
            multipliers.append(dual * nearby.reference)
        elif isinstance(source, Failure):
            if weight := min(dual, left):
                left -= weight
                shares_left[source.clients] -= weight
                prices = nearby.exact_prices(source.clients, source.ranks)
                failures.append(Weighted(weight, source, prices * scale // demand[source.clients]))
        elif dual:
            shares[row.client] += dual
            totals[row.client] += dual * nearby.exact_prices(np.array([row.client]), row.rank)[0]
    radii = totals * scale // (np.maximum(np.maximum(shares, shares_left), 1) * demand)
    return Leaf(scale, multipliers, failures, radii)


def _whole(values: Floats, unit: int) -> Ints:
    """The values times `unit`, rounded down."""
    ratios = (float(value).as_integer_ratio() for value in values)
    return np.array([top * unit // bottom for top, bottom in ratios], object)


def _floats(values: Ints, unit: int) -> Floats:
    most = _LARGEST_COST * unit
    return np.array([max(-most, min(value, most)) / unit for value in values.tolist()])
