"""The search over M, what the worst failure adds: best first, over windows lo..hi of its values.

Labels multiply with hi, so the windows climb. The low ones are cheap and find good sets, and a
good set leaves little of the high ones.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from rftfl.model.cost import price
from rftfl.solver.shared.task import Progress, Task
from rftfl.solver.tree_failures.arrays import LossWindow
from rftfl.solver.tree_failures.bounds import Graph
from rftfl.solver.tree_failures.workspace import Workspace

_FIRST_WIDTH, _WIDTH_GROWTH = 2000, 8


@dataclass(order=True)
class _Range:
    """An optimum with M in lo..hi costs at least `bound`, and `floor` with nothing down."""

    bound: int
    lo: int
    hi: int = field(compare=False)
    floor: int = field(compare=False)
    width: int = field(compare=False)
    graph: Graph | None = field(compare=False, default=None)


class WindowSearch:
    """Only sets that cost less than `cutoff` are looked for."""

    def __init__(self, space: Workspace, task: Task) -> None:
        self.space, self.task = space, task
        self.best = self.cutoff = task.network.ceiling
        self.first_hi = 0
        self.ranges: list[_Range] = []

    def reports(self) -> Iterator[Progress]:
        network = self.task.network
        floor, sites = self.space.solve_without_failures()
        if len(sites) <= network.alpha:
            sites |= network.cheapest_sites()
        yield from self._offer(sites)
        self.first_hi = (self.best - floor) // 6
        self._queue(_Range(floor, 0, self.best, floor, _FIRST_WIDTH))
        while self.ranges and not self.task.is_met_by(self.best):
            yield Progress(max(floor, min(self.ranges[0].bound, self.cutoff)))
            yield from self._explore(heapq.heappop(self.ranges))
        yield Progress(floor if self.ranges else max(floor, self.cutoff))

    def _explore(self, each: _Range) -> Iterator[Progress]:
        if not self._narrow(each):
            return
        if each.graph is None:
            hi = max(self.first_hi, 3 * each.lo // 2)
            if 5 * each.hi > 6 * hi:
                self._queue(replace(each, lo=hi + 1))
                each.hi = hi
            each.graph = self.space.graph(self._window(each))
        bounds, bound, floor = self.space.bounds(each.graph, self._window(each))
        each.bound, each.floor = max(each.bound, bound), max(each.floor, floor)
        if not self._narrow(each):
            return
        swept = self.space.sweep(each.graph, self._window(each), bounds, each.width)
        if swept.sites is not None:
            yield from self._offer(swept.sites)
        each.bound = max(each.bound, swept.least_missed)
        if not self._narrow(each):
            return
        known, is_useful = bounds.inside, bounds.is_useful
        del bounds  # Its points take most of the memory.
        each.graph = self.space.pruned(each.graph, known, is_useful, self._window(each))
        if 4 * (each.hi - each.lo) > self.cutoff - each.floor - each.lo:
            middle = (each.lo + each.hi) // 2
            self._queue(replace(each, hi=middle))
            self._queue(replace(each, lo=middle + 1))
        else:
            self._queue(replace(each, width=each.width * _WIDTH_GROWTH))

    def _window(self, each: _Range) -> LossWindow:
        return LossWindow(each.lo, each.hi, self.cutoff)

    def _narrow(self, each: _Range) -> bool:
        """Cut a range down to what can beat the cutoff, and say whether any of it can."""
        each.hi = min(each.hi, self.cutoff - 1 - each.floor)
        each.bound = max(each.bound, each.floor + each.lo)
        return each.lo <= each.hi and each.bound < self.cutoff

    def _queue(self, each: _Range) -> None:
        if self._narrow(each):
            heapq.heappush(self.ranges, each)

    def _offer(self, sites: frozenset[int]) -> Iterator[Progress]:
        if (cost := price(self.task.network, sites).total) < self.best:
            self.best, self.cutoff = cost, self.task.cutoff(cost)
            yield Progress(0, sites, cost)
