"""The `local` method: the approximation, then add, drop and swap moves on the true cost."""

from collections.abc import Iterator

from rftfl.solver.approx.search import three_stages
from rftfl.solver.ladders import Ladders
from rftfl.solver.service import Service, Sites
from rftfl.solver.task import Progress, Task


def search(task: Task) -> Iterator[Progress]:
    """Every move lowers the cost, so the approximation's guarantee still holds."""
    ladders = Ladders(task)
    for start in three_stages(ladders):
        yield start
    assert start.sites is not None
    service, cost = Service(ladders, start.sites), start.cost
    node = unchanged = 0
    while unchanged < task.network.size:
        task.check_time()
        unchanged += 1
        for added, dropped in _moves(service, node):
            move = service.plan(added, dropped)
            if (cost_after := service.cost_after(move, cost)) < cost:
                service.make(move)
                cost, unchanged = cost_after, 0
                yield Progress(0, service.sites, cost)
                break
        node = (node + 1) % task.network.size


def _moves(service: Service, node: int) -> Iterator[tuple[Sites, Sites]]:
    """(added, dropped): close the node, or open it alone or in place of a site near it."""
    this, nothing = frozenset([node]), frozenset[int]()
    if node not in service.sites:
        yield from ((this, frozenset([site])) for site in service.nearest_open(node))
        yield this, nothing
    elif len(service.sites) > service.network.alpha + 1:
        yield nothing, this
