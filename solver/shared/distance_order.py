"""Each node's view of the graph, nearest node first, worked out only as far as it is used."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator

from rftfl.model.exact import Number
from rftfl.solver.shared.task import Task

_BYTES_A_RANK = 200
_RANKS_BETWEEN_LOOKS = 4096


class DistanceOrder:
    """`nodes[k]` is the k-th nearest node, at `distances[k]`. Rank 0 is the node itself."""

    def __init__(self, orders: "DistanceOrders", origin: int) -> None:
        self._orders = orders
        self.nodes, self.distances = [origin], [0]
        self._seen = {origin}
        # Dijkstra's search, holding only each node's shortest unused edge, so that a hub is cheap.
        self._frontier: list[tuple[int, int, int, int]] = []
        self._push(origin, 0, 0)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        """All the (distance, node) pairs."""
        rank = 0
        while self.has(rank):
            yield self.distances[rank], self.nodes[rank]
            rank += 1

    def has(self, rank: int) -> bool:
        """Search as far as `rank`, if the graph has that many nodes."""
        while rank >= len(self.nodes) and self._frontier:
            self._step()
        return rank < len(self.nodes)

    def others_within(self, radius: Number) -> list[int]:
        while self._frontier and self._frontier[0][0] <= radius:
            self._step()
        return self.nodes[1 : bisect_right(self.distances, radius)]

    def _step(self) -> None:
        distance, node, via, edge = heapq.heappop(self._frontier)
        if node not in self._seen:
            self._seen.add(node)
            self.nodes.append(node)
            self.distances.append(distance)
            self._orders.count_rank()
            self._push(node, distance, 0)
        self._push(via, distance - self._orders.edges[via][edge][0], edge + 1)

    def _push(self, via: int, distance: int, first_edge: int) -> None:
        edges = self._orders.edges[via]
        for edge in range(first_edge, len(edges)):
            length, node = edges[edge]
            if node not in self._seen:
                heapq.heappush(self._frontier, (distance + length, node, via, edge))
                return


class DistanceOrders(dict[int, DistanceOrder]):
    """The distance order of any node, made on demand and within the task's limits."""

    def __init__(self, task: Task) -> None:
        self.task, self.network = task, task.network
        self.edges = [
            sorted((length, node) for node, length in near) for near in task.network.neighbours
        ]
        self._ranks = 0

    def __missing__(self, origin: int) -> DistanceOrder:
        self[origin] = DistanceOrder(self, origin)
        return self[origin]

    def count_rank(self) -> None:
        self._ranks += 1
        if self._ranks % _RANKS_BETWEEN_LOOKS == 0:
            self.task.check_time()
            if self._ranks * _BYTES_A_RANK > self.task.memory_limit:
                raise MemoryError

    def clients(self) -> dict[int, int]:
        """The nodes of positive demand, with their demands."""
        return {v: weight for v, weight in enumerate(self.network.demand) if weight}

    def shipping(self, sites: frozenset[int]) -> int:
        return sum(
            weight * next(distance for distance, node in self[v] if node in sites)
            for v, weight in self.clients().items()
        )

    def opening(self, sites: frozenset[int]) -> int:
        return sum(self.network.cost[site] for site in sites)
