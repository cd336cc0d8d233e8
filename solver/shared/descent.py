"""Add, drop and swap facilities while that lowers the true cost."""

from collections.abc import Iterator

from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.incremental_cost import IncrementalCost, Sites
from rftfl.solver.shared.task import Progress


def descend(orders: DistanceOrders, sites: Sites, cost: int) -> Iterator[Progress]:
    """Yield each better set on the way from `sites`, which cost `cost`, to a local optimum."""
    current, size = IncrementalCost(orders, sites), orders.network.size
    node = unchanged = 0
    while unchanged < size:
        orders.task.check_time()
        unchanged += 1
        for added, dropped in _moves(current, node):
            move = current.try_move(added, dropped)
            if (cost_after := current.cost_after(move, cost)) < cost:
                current.make(move)
                cost, unchanged = cost_after, 0
                yield Progress(0, current.sites, cost)
                break
        node = (node + 1) % size


def _moves(current: IncrementalCost, node: int) -> Iterator[tuple[Sites, Sites]]:
    """(added, dropped): close the node, or open it alone or in place of a site near it."""
    this, nothing = frozenset([node]), frozenset[int]()
    if node not in current.sites:
        yield from ((this, frozenset([site])) for site in current.nearest_open(node))
        yield this, nothing
    elif len(current.sites) > current.network.alpha + 1:
        yield nothing, this
