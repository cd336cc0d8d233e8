"""The dynamic programme, plainly: every label, no pruning, Python integers.

A node's label is its alpha + 1 nearest facilities, and the first alpha of them are *live*. A point
says, for each case (S, k), what a subtree costs at worst when the live facilities S fail together
with up to k of the subtree's facilities that are not live.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from rftfl.model.distances import distances_from
from rftfl.solver.shared.task import Progress, Task

Sites = frozenset[int]
Label = tuple[int, ...]
Point = tuple[dict[tuple[Sites, int], int], Sites]


def search(task: Task) -> Iterator[Progress]:
    cost, sites = _Programme(task).optimum()
    yield Progress(cost, sites, cost)


class _Programme:
    def __init__(self, task: Task) -> None:
        self.task, self.network, self.alpha = task, task.network, task.network.alpha
        self.distance = [distances_from(self.network, v) for v in range(self.network.size)]

    def optimum(self) -> tuple[int, Sites]:
        order, children = [0], {}
        for v in order:
            children[v] = [u for u, _ in self.network.neighbours[v] if u not in children]
            order += children[v]
        fronts: dict[int, dict[Label, list[Point]]] = {}
        subtree: dict[int, set[int]] = {}
        for v in reversed(order):
            subtree[v] = {v}.union(*(subtree[u] for u in children[v]))
            labels = (self.label(v, sites) for sites in combinations(order, self.alpha + 1))
            fronts[v] = {label: [self.alone(v, label)] for label in labels}
            for u in children[v]:
                for label, front in fronts[v].items():
                    self.task.check_time()
                    offers = _undominated(
                        self.restated(point, below, label)
                        for below, points in fronts[u].items()
                        if self.fit(v, label, u, below, subtree[u])
                        for point in points
                    )
                    fronts[v][label] = _undominated(_joined(a, b) for a in front for b in offers)
        whole = (point for front in fronts[0].values() for point in front)
        return min(((max(costs.values()), sites) for costs, sites in whole), key=lambda p: p[0])

    def label(self, v: int, sites: Iterable[int]) -> Label:
        return tuple(
            sorted(sites, key=lambda site: (self.distance[v][site], site))[: self.alpha + 1]
        )

    def cases(self, label: Label) -> Iterator[tuple[Sites, int]]:
        for count in range(self.alpha + 1):
            for failed in combinations(label[: self.alpha], count):
                yield from ((frozenset(failed), k) for k in range(self.alpha - count + 1))

    def alone(self, v: int, label: Label) -> Point:
        """What the node itself pays. It is open if it is in its own label."""
        opening, demand = self.network.cost[v] if v in label else 0, self.network.demand[v]
        costs = {
            (failed, k): opening + demand * min(self.distance[v][r] for r in set(label) - failed)
            for failed, k in self.cases(label)
        }
        return costs, frozenset({v} & set(label))

    def fit(self, v: int, above: Label, u: int, below: Label, inside: set[int]) -> bool:
        """Each facility is known on its own side of the edge, and both labels are true of all."""
        both = {*above, *below}
        return (
            set(above) & inside <= set(below)
            and set(below) - inside <= set(above)
            and (self.label(v, both), self.label(u, both)) == (above, below)
        )

    def restated(self, point: Point, below: Label, above: Label) -> Point:
        """A child's point in its parent's terms. Who is no longer live now counts towards k."""
        costs, sites = point
        kept = frozenset(below[: self.alpha]) & frozenset(above[: self.alpha])
        worst: dict[tuple[Sites, int], int] = {}
        for (failed, k), cost in costs.items():
            case = (failed & kept, k + len(failed - kept))
            worst[case] = max(worst.get(case, 0), cost)
        return {(failed, k): worst[failed & kept, k] for failed, k in self.cases(above)}, sites


def _joined(first: Point, second: Point) -> Point:
    """The adversary shares its k other failures between the two parts."""
    (a, some), (b, others) = first, second
    costs = {(s, k): max(a[s, j] + b[s, k - j] for j in range(k + 1)) for s, k in a}
    return costs, some | others


def _undominated(points: Iterable[Point]) -> list[Point]:
    front: list[Point] = []
    for costs, sites in sorted(points, key=lambda point: sum(point[0].values())):
        if not any(all(other[case] <= costs[case] for case in costs) for other, _ in front):
            front.append((costs, sites))
    return front
