"""The dynamic programme, plainly: no pruning, Python integers, O(n^3) states.

The cost of a set is c + M, where c is opening plus shipping with nothing down and M is the
largest load: what one facility's clients pay extra to fall back on their second nearest.
Each node is labelled with its two nearest facilities (a, b). A front holds the Pareto-minimal
pairs of a subtree's cost and the load that it puts on a; all its other loads are within a limit.
"""

from collections.abc import Iterable, Iterator
from itertools import permutations

from rftfl.model.cost import price
from rftfl.model.distances import distances_from
from rftfl.solver.shared.task import Progress, Task

# Cost, load, and the open sites as a bit mask.
Point = tuple[int, int, int]
Fronts = dict[tuple[int, int], list[Point]]


def search(task: Task) -> Iterator[Progress]:
    """Halve the range of M, dropping every part in which c + M cannot beat the best set."""
    network = task.network
    distance = [distances_from(network, v) for v in range(network.size)]
    best = network.ceiling
    windows = [(0, best, 0)]
    while windows:
        lo, hi, least_c = windows.pop()
        hi = min(hi, best - 1 - least_c)
        if lo <= hi and (found := cheapest_within(task, distance, hi)):
            least_c, _, mask = found
            sites = frozenset(v for v in range(network.size) if mask >> v & 1)
            cost = price(network, sites).total
            yield Progress(0, sites, cost)
            best = min(best, cost)
            hi = best - 1 - least_c
            middle = (lo + hi) // 2
            windows += [(middle + 1, hi, least_c), (lo, middle, least_c)]
    yield Progress(best)


def cheapest_within(task: Task, distance: list[list[int]], limit: int) -> Point | None:
    """The least c among the sets whose every load is at most `limit`."""
    network = task.network
    order, children = [0], {}
    for v in order:
        children[v] = [u for u, _ in network.neighbours[v] if u not in children]
        order += children[v]

    fronts: dict[int, Fronts] = {}
    subtree: dict[int, set[int]] = {}
    for v in reversed(order):
        task.check_time()
        weight, d = network.demand[v], distance[v]
        subtree[v] = {v}.union(*(subtree[u] for u in children[v]))
        fronts[v] = {
            (a, b): [(network.cost[v], load, 1 << v) if a == v else (weight * d[a], load, 0)]
            for a, b in permutations(range(network.size), 2)
            if b != v and 0 <= (load := weight * (d[b] - d[a])) <= limit
        }
        for u in children[v]:
            offers = _Offers(fronts.pop(u), subtree[u], network.size)
            for label, front in fronts[v].items():
                sums = (
                    (cost + more_cost, load + more_load, sites | more_sites)
                    for more_cost, more_load, more_sites in offers.to_parent(*label)
                    for cost, load, sites in front
                )
                fronts[v][label] = _pareto(point for point in sums if point[1] <= limit)
    return min((point for front in fronts[0].values() for point in front), default=None)


class _Offers:
    """What a child's subtree can be, given its parent's label."""

    def __init__(self, fronts: Fronts, inside: set[int], size: int) -> None:
        self.fronts, self.inside = fronts, inside
        self.backed_inside = [
            _pareto(point for j in inside for point in self.front(a, j)) for a in range(size)
        ]
        self.served_inside = [
            _closed(point for i in inside for point in self.front(i, b) + self.backed_inside[i])
            for b in range(size)
        ]

    def front(self, a: int, b: int) -> list[Point]:
        return self.fronts.get((a, b), [])

    def to_parent(self, a: int, b: int) -> list[Point]:
        same = self.front(a, b)
        if a in self.inside:
            return same if b in self.inside else same + self.backed_inside[a]
        if b in self.inside:
            return same + _closed(self.front(b, a) + self.backed_inside[b])
        return same + self.backed_inside[a] + self.served_inside[a]


def _pareto(points: Iterable[Point]) -> list[Point]:
    front: list[Point] = []
    for point in sorted(points):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front


def _closed(points: Iterable[Point]) -> list[Point]:
    """A facility that serves nobody further up has its whole load, so only the cost matters."""
    return [(cost, 0, sites) for cost, _, sites in sorted(points)[:1]]
