"""The `local` method: the approximation, then add, drop and swap moves on the true cost."""

from collections.abc import Iterator

from rftfl.solver.approx.search import three_stages
from rftfl.solver.shared.descent import descend
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.task import Progress, Task


def search(task: Task) -> Iterator[Progress]:
    """Every move lowers the cost, so the approximation's guarantee still holds."""
    orders = DistanceOrders(task)
    for start in three_stages(orders):
        yield start
    assert start.sites is not None
    yield from descend(orders, start.sites, start.cost)
