"""The search over M, the largest load: best first, over windows lo..hi of its values."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from rftfl.solver.shared.compiled import Ints
from rftfl.solver.shared.task import Progress, Task
from rftfl.solver.tree_one_failure.bounds import (
    LEAST_COST,
    LEAST_SUM,
    PEAK,
)
from rftfl.solver.tree_one_failure.hypergraph import Hypergraph
from rftfl.solver.tree_one_failure.labelling import Labels
from rftfl.solver.tree_one_failure.pricing import improve, total_cost
from rftfl.solver.tree_one_failure.rooted import Window
from rftfl.solver.tree_one_failure.sweep import Precision, sites_of, sweep
from rftfl.solver.tree_one_failure.workspace import Workspace

# Passes with thinned fronts find good sets cheaply, and those make the exact pass small.
_FIRST_FRONT_LIMIT, _FRONT_GROWTH = 64, 32
# The first pass rounds loads to this share of the allowed error, and later ones more finely.
_FIRST_GRID_SHARE, _GRID_REFINEMENT = 32, 8
_FEW_MOVES, _FEW_NODES = 8, 300


@dataclass(order=True)
class Range:
    """An optimum with M in lo..hi costs at least `bound`, and its c is at least `least_c`."""

    bound: int
    lo: int
    hi: int = field(compare=False)
    least_c: int = field(compare=False)
    graph: Hypergraph | None = field(compare=False, default=None)
    most_points: int = field(compare=False, default=0)
    grid_share: int = field(compare=False, default=_FIRST_GRID_SHARE)


class WindowSearch:
    """`best` is the cost of the cheapest set found. Only sets below `cutoff` are looked for."""

    def __init__(self, space: Workspace, task: Task) -> None:
        self.space, self.tree, self.run, self.task = space, space.tree, space.run, task
        self.best = self.cutoff = self.tree.never
        self.allowed_error, self.is_answered = 0, False
        self.ranges: list[Range] = []

    def reports(self) -> Iterator[Progress]:
        tree = self.tree
        yield from self.offer(np.ones(len(tree.parent), np.int32))
        floor, is_open = self.space.solve_without_failures()
        if is_open.sum() < 2:
            only = int(is_open.argmax())
            edges = [u for u in range(1, len(is_open)) if only in (u, tree.parent[u])]
            nearest = min(edges, key=tree.length.__getitem__)
            is_open[nearest] = is_open[tree.parent[nearest]] = 1
        self.run(improve)(tree, is_open, _FEW_MOVES)
        yield from self.offer(is_open)
        yield Progress(floor)
        yield from self._search_the_core(floor, is_open.mean())

        # The radii are tighter once M is known to pass every opening cost.
        hi = self.cutoff - 1 - floor
        cut = min(int(tree.cost.max()) + 1, max(hi // 2, 0))
        yield from self.search([Range(floor, 0, cut - 1, floor), Range(floor, cut, hi, floor)])

    def search(self, ranges: list[Range]) -> Iterator[Progress]:
        for each in ranges:
            self._queue(replace(each, most_points=_FIRST_FRONT_LIMIT))
        while self.ranges and not self.is_answered:
            yield Progress(min(self.ranges[0].bound, self.cutoff))
            yield from self._explore(heapq.heappop(self.ranges))
        if not self.is_answered:
            yield Progress(self.cutoff)

    def offer(self, is_open: Ints) -> Iterator[Progress]:
        """Report a set if it is the best so far."""
        if (cost := self.run(total_cost)(self.tree, is_open)) < self.best:
            self.best, self.cutoff = cost, self.task.cutoff(cost)
            self.allowed_error = math.floor(self.task.gap * cost)
            self.is_answered = self.task.is_met_by(cost)
            yield Progress(0, self.space.sites_of(is_open), cost)

    def labels(self, window: Window) -> Labels:
        return self.space.labels(window)

    def split(self, each: Range) -> None:
        """Go on with a range that a whole pass has left open."""
        middle = (each.lo + each.hi) // 2
        self._queue(replace(each, hi=middle))
        self._queue(replace(each, lo=middle + 1))

    def pruned(self, each: Range) -> Ints | None:
        """Tighten a range and its graph in turn, and return the bounds outside its items.

        None means that nothing is left.
        """
        assert each.graph is not None
        while True:
            inside = self.space.inside_bounds(each.graph, each.hi)
            whole = inside[-1].tolist()
            each.least_c, each.lo = max(each.least_c, whole[LEAST_COST]), max(each.lo, whole[PEAK])
            each.bound = max(each.bound, whole[LEAST_SUM])
            if not self._narrow(each):
                return None
            rules_before = len(each.graph.rules)
            window = self._window(each)
            outside, useful = self.space.outside_bounds(each.graph, inside, window)
            del inside  # The largest tables are never all alive at once.
            each.graph = self.space.pruned(each.graph, outside, useful)
            if 2 * len(each.graph.rules) >= rules_before:
                return outside
            del outside

    def _search_the_core(self, floor: int, share_open: float) -> Iterator[Progress]:
        """Where facilities are sparse, a good set from the most promising sites rules out most."""
        window, share = Window(0, self.cutoff - 1 - floor, self.cutoff), max(4 * share_open, 0.15)
        if share < 1 / 2 and len(self.tree.parent) > _FEW_NODES and not self.is_answered:
            core = RestrictedSearch(self.space, self.task, self.space.labels(window, share))
            # On a rounded tree the cutoff can pass the best cost, and the core would never end.
            core.best, core.cutoff = self.best, min(self.best, self.cutoff)
            for report in core.search([Range(floor, 0, window.hi, floor)]):
                if report.sites:
                    yield from self.offer(self.space.marks(report.sites))

    def _explore(self, each: Range) -> Iterator[Progress]:
        if not self._narrow(each):
            return
        if each.graph is None:
            window = self._window(each)
            each.graph = self.space.hypergraph(self.labels(window), window)
        if (outside := self.pruned(each)) is None:
            return
        # A set's point is rounded at most four times a node, so the last grid loses a quarter of
        # the allowed error at most.
        finest = 16 * len(self.tree.parent)
        grid = max(self.allowed_error // min(each.grid_share, finest), 1)
        precision = Precision(grid, each.most_points)
        swept = self.run(sweep)(self.tree, each.graph, outside, self._window(each), precision)
        first, end = swept.start[-2:]
        costs, loads = swept.points[first:end].T
        at_least = costs + np.maximum(loads, each.lo)
        for point in sorted({first + np.argmin(at_least), end - 1}) if first < end else ():
            yield from self.offer(self.run(sites_of)(self.tree, each.graph, swept, point))
        viable = at_least < self.cutoff
        if swept.thinned:
            self._queue(replace(each, most_points=each.most_points * _FRONT_GROWTH))
        elif viable.any():
            # The cheapest point's set costs about its c + hi at most, so hi falls here.
            each.lo, each.least_c = max(each.lo, int(loads[viable].min())), int(costs[viable].min())
            each.bound = max(each.bound, int(at_least.min()))
            each.grid_share = min(each.grid_share * _GRID_REFINEMENT, finest)
            if self._narrow(each):
                self.split(each)

    def _window(self, each: Range) -> Window:
        return Window(each.lo, each.hi, self.cutoff)

    def _narrow(self, each: Range) -> bool:
        """Cut a range down to what can beat the cutoff, and say whether any of it can."""
        each.hi = min(each.hi, self.cutoff - 1 - each.least_c)
        each.bound = max(each.bound, each.least_c + each.lo)
        return each.lo <= each.hi and each.bound < self.cutoff

    def _queue(self, each: Range) -> None:
        if self._narrow(each):
            heapq.heappush(self.ranges, each)


class RestrictedSearch(WindowSearch):
    """The search among the sets that fit some given labels."""

    def __init__(self, space: Workspace, task: Task, labels: Labels) -> None:
        super().__init__(space, task)
        self._labels = labels

    def labels(self, window: Window) -> Labels:
        return self._labels
