"""Stages 2 and 3: concentrate the demand on R1, and buy backups for it.

`servers` maps each node of R1 to its concentrated demand w'. A threshold M is in the network's
cost units. Ties go to the lower node index.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from rftfl.model.cost import price
from rftfl.model.distances import nearest_sites
from rftfl.model.exact import Number
from rftfl.model.network import Network
from rftfl.solver.approx.thresholds import printed_thresholds, swept_thresholds
from rftfl.solver.shared.distance_order import DistanceOrders

Servers = Mapping[int, int]
# The nodes opened in each server's phase, or None if the threshold is infeasible.
Phases = dict[int, list[int]] | None
# The cost by which a set R1 + R2 is chosen. It may stop at any value not below its second argument.
Pricing = Callable[[frozenset[int], int], int]


@dataclass(frozen=True)
class Backups:
    sites: frozenset[int]
    threshold: Number


def concentrate_demand(network: Network, sites: Iterable[int]) -> dict[int, int]:
    """Stage 2: move each node's demand to its nearest site."""
    servers = dict.fromkeys(sorted(sites), 0)
    for weight, ((_, site),) in zip(
        network.demand, nearest_sites(network, servers, 1), strict=True
    ):
        servers[site] += weight
    return servers


def bounded_backup(orders: DistanceOrders, servers: Servers, threshold: Number) -> Phases:
    """A_bb: give every server a backup within shipping cost 2M.

    It opens no more, by cost, than any set with backups within M.
    """
    opened, phases = set(servers), {}
    for server, weight in servers.items():
        relaxed = _within(orders, server, weight, 2 * threshold)
        if not relaxed:
            return None
        if opened.isdisjoint(relaxed):
            phases[server] = _cheapest(orders, relaxed, 1)
            opened.update(phases[server])
    return phases


def alpha_bounded_backup(orders: DistanceOrders, servers: Servers, threshold: Number) -> Phases:
    """A_alpha_bb: leave every server a backup within 3M after any alpha failures.

    It opens no more, by cost, than any set that does so within M. The phases are the paper's Z.
    """
    alpha = orders.network.alpha
    opened, phases = set(servers), dict[int, list[int]]()
    for server in sorted(servers, key=lambda server: (-servers[server], server)):
        if phases.keys().isdisjoint(_within(orders, server, servers[server], 2 * threshold)):
            feasible = _within(orders, server, servers[server], threshold)
            if len(feasible) < alpha:
                return None
            closed = [node for node in feasible if node not in opened]
            phases[server] = _cheapest(orders, closed, max(alpha - len(feasible) + len(closed), 0))
            opened.update(phases[server])
    return phases


def concentrated_backup(
    orders: DistanceOrders,
    servers: Servers,
    as_printed: bool = False,
    pricing: Pricing | None = None,
) -> Backups:
    """A_conc_bu for one failure and A_conc_alpha_bu for more: the best threshold's backups.

    By the concentrated cost, which is the default, they are within max(2, 3 alpha - 2) of the best.
    """
    network = orders.network
    pricing = pricing or (lambda sites, _: concentrated_cost(network, servers, sites))
    best, least = None, network.ceiling
    for candidate in _candidates(orders, servers, as_printed):
        if (cost := pricing(candidate.sites.union(servers), least)) < least:
            best, least = candidate, cost
    assert best is not None, "the largest threshold is always feasible"
    return best


def concentrated_cost(network: Network, servers: Servers, sites: frozenset[int]) -> int:
    """The cost of `sites` in the paper's I', where the servers are free and have all the demand."""
    demand = tuple(servers.get(v, 0) for v in range(network.size))
    cost = tuple(0 if v in servers else f for v, f in enumerate(network.cost))
    return price(Network(demand, cost, network.edges, network.alpha), sites).total


def _candidates(orders: DistanceOrders, servers: Servers, as_printed: bool) -> Iterator[Backups]:
    """Each distinct result once, with the lowest threshold that gives it."""
    subroutine = bounded_backup if orders.network.alpha == 1 else alpha_bounded_backup
    seen = set()
    for threshold in (printed_thresholds if as_printed else swept_thresholds)(orders, servers):
        orders.task.check_time()
        phases = subroutine(orders, servers, threshold)
        if phases is not None and (sites := frozenset(chain(*phases.values()))) not in seen:
            seen.add(sites)
            yield Backups(sites, threshold)


def _within(orders: DistanceOrders, server: int, weight: int, amount: Number) -> list[int]:
    """The other nodes from which the server's demand ships for at most `amount`."""
    return orders[server].others_within(amount // weight if weight else orders.network.ceiling)


def _cheapest(orders: DistanceOrders, nodes: list[int], count: int) -> list[int]:
    return sorted(nodes, key=lambda node: (orders.network.cost[node], node))[:count]
