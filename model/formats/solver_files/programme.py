"""An instance as a whole-number linear programme. Variable v, for v < n, opens node v.

The objective is the cost times the denominator of the network's unit.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations

from rftfl.model.distances import shipping_table
from rftfl.model.errors import Refused
from rftfl.model.formats.solver_files.linear import Model
from rftfl.model.network import Network
from rftfl.model.runs import Runs

# The scenario model is the stronger one, but grows with n^(alpha + 2).
_SCENARIO_TERMS_PREFERRED = 400_000
MAX_TERMS = 20_000_000


def build_model(network: Network) -> Model:
    size, alpha = network.size, network.alpha
    by_scenarios = math.comb(size, alpha) * size * size
    by_flow = 4 * size * (size + len(network.edges)) if alpha == 1 else by_scenarios
    if min(by_scenarios, by_flow) > MAX_TERMS:
        raise Refused(
            f"a complete model of {size} nodes with alpha {alpha} would pass the limit of "
            f"{MAX_TERMS:,} terms"
        )
    model, prices = _sites_and_prices(network)
    worst = model.variable(max(sum(map(max, prices)), 2), cost=1)
    if alpha > 1 or by_scenarios <= _SCENARIO_TERMS_PREFERRED:
        for steps, least in shipping_rows(model, prices, combinations(range(size), alpha)):
            model.require({worst: 1} | steps, least)
    else:
        _add_flow(model, prices, worst, [(u, v) for u, v, _ in network.edges])
    return model


def build_partial_model(network: Network, failures: Sequence[tuple[int, ...]]) -> Model:
    """Only these failures, in small numbers, which a floating-point solver tells apart.

    Free sites are open, so no client looks past one. What every failure costs is a constant.
    """
    model, prices = _sites_and_prices(network)
    free = {site for site, cost in enumerate(network.cost) if not cost}
    rows = list(shipping_rows(model, prices, failures, free))
    floor = max(least for _, least in rows)
    most = max(least - sum(steps.values()) for steps, least in rows) - floor
    worst = model.variable(max(most, 2), cost=1)
    for always in (*sorted(free), model.variable(cost=floor)):
        model.require({always: 1}, 1)
    for steps, least in rows:
        model.require({worst: 1} | steps, least - floor)
    return model


def _sites_and_prices(network: Network) -> tuple[Model, list[list[int]]]:
    model, factor = Model(), network.unit.numerator
    for cost in network.cost:
        model.variable(cost=factor * cost)
    model.require(dict.fromkeys(range(network.size), 1), network.alpha + 1)
    return model, [[factor * price for price in row] for row in shipping_table(network)]


def shipping_rows(
    model: Model,
    prices: list[list[int]],
    failures: Iterable[Collection[int]],
    surely_open: Collection[int] = (),
    orders: list[list[int]] | None = None,
) -> Iterator[tuple[dict[int, int], int]]:
    """For each failure, terms and a constant: its shipping is the constant less the terms.

    The runs are added to `model`. `orders` may limit each client to some of its nearest sites.
    """

    def define(shorter: int | None, sites: list[int]) -> int:
        clause = dict.fromkeys([run := model.variable(), *sites], 1)
        model.require(clause if shorter is None else clause | {shorter: -1}, int(shorter is None))
        return run

    runs, orders = Runs(define), orders or cheapest_first(prices)
    for failed in failures:
        terms = Counter[int | None]()
        for row, order in zip(prices, orders, strict=True):
            alive = [site for site in order if site not in failed]
            last = next((k for k, site in enumerate(alive) if site in surely_open), len(alive))
            for run, step in runs.steps((row[site], site) for site in alive[: last + 1]):
                terms[run] -= step
        yield {run: weight for run, weight in terms.items() if run is not None}, -terms[None]


def cheapest_first(prices: list[list[int]]) -> list[list[int]]:
    return [sorted(range(len(row)), key=row.__getitem__) for row in prices]


def _add_flow(
    model: Model, prices: list[list[int]], worst: int, edges: list[tuple[int, int]]
) -> None:
    """For one failure, in O(n * m) terms. `worst` is the largest load.

    Each client picks a first and a second site. What it would pay extra flows to its first site,
    along edges whose ends picked the same one, and no site takes in more than `worst`.
    """
    nodes, most = range(len(prices)), model.columns[worst].upper or 0
    first = [[model.variable(cost=price) for price in row] for row in prices]
    balance: list[dict[int, int]] = []
    for v in nodes:
        second = [model.variable() for _ in nodes]
        model.require(dict.fromkeys(first[v], 1), 1, "=")
        model.require(dict.fromkeys(second, 1), 1, "=")
        for site in nodes:
            model.require({site: 1, first[v][site]: -1, second[site]: -1}, 0)
        taken_in = model.variable(most)
        model.require({first[v][v]: most, taken_in: -1}, 0)
        model.require({worst: 1, taken_in: -1}, 0)
        balance.append({taken_in: 1})
        for site in nodes:
            balance[v] |= {first[v][site]: prices[v][site], second[site]: -prices[v][site]}
    for u, v in edges:
        same, forth, back = model.variable(), model.variable(most), model.variable(most)
        for site in nodes:
            model.require({same: -1, first[u][site]: -1, first[v][site]: 1}, -1)
        model.require({same: most, forth: -1, back: -1}, 0)
        balance[u] |= {forth: 1, back: -1}
        balance[v] |= {forth: -1, back: 1}
    for terms in balance:
        model.require(terms, 0)
