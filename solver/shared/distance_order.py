"""Each node's view of the graph, nearest node first, worked out only as far as it is used."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator

from rftfl.model.exact import Number
from rftfl.solver.task import Task

_BYTES_A_RUNG = 200
_RUNGS_BETWEEN_LOOKS = 4096


class Ladder:
    """`nodes[k]` is the k-th nearest node, at `distances[k]`. Rung 0 is the node itself."""

    def __init__(self, ladders: "Ladders", origin: int) -> None:
        self._ladders = ladders
        self.nodes, self.distances = [origin], [0]
        self._seen = {origin}
        # Dijkstra's search, holding only each node's shortest unused edge, so that a hub is cheap.
        self._frontier: list[tuple[int, int, int, int]] = []
        self._push(origin, 0, 0)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        """All the (distance, node) pairs."""
        rung = 0
        while self.has(rung):
            yield self.distances[rung], self.nodes[rung]
            rung += 1

    def has(self, rung: int) -> bool:
        """Climb as far as `rung`, if the graph has that many nodes."""
        while rung >= len(self.nodes) and self._frontier:
            self._step()
        return rung < len(self.nodes)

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
            self._ladders.count_rung()
            self._push(node, distance, 0)
        self._push(via, distance - self._ladders.edges[via][edge][0], edge + 1)

    def _push(self, via: int, distance: int, first_edge: int) -> None:
        edges = self._ladders.edges[via]
        for edge in range(first_edge, len(edges)):
            length, node = edges[edge]
            if node not in self._seen:
                heapq.heappush(self._frontier, (distance + length, node, via, edge))
                return


class Ladders(dict[int, Ladder]):
    """The ladder of any node, made on demand and within the task's limits."""

    def __init__(self, task: Task) -> None:
        self.task, self.network = task, task.network
        self.edges = [
            sorted((length, node) for node, length in near) for near in task.network.neighbours
        ]
        self._rungs = 0

    def __missing__(self, origin: int) -> Ladder:
        self[origin] = Ladder(self, origin)
        return self[origin]

    def count_rung(self) -> None:
        self._rungs += 1
        if self._rungs % _RUNGS_BETWEEN_LOOKS == 0:
            self.task.check_time()
            if self._rungs * _BYTES_A_RUNG > self.task.memory_limit:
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
