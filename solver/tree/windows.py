"""The search over M, the largest load: best first, over windows lo..hi of its values."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from rftfl.solver.shared.compiled import Ints
from rftfl.solver.shared.task import Progress
from rftfl.solver.tree.bounds import LEAST_COST, LEAST_SUM, PEAK, inside_bounds, prune
from rftfl.solver.tree.hypergraph import Plans, build_plans
from rftfl.solver.tree.pricing import improve, total_cost
from rftfl.solver.tree.sweep import sites_of, sweep
from rftfl.solver.tree.workspace import Workspace

# Passes with thinned fronts find good sets cheaply, and those make the exact pass small.
_FIRST_FRONT_LIMIT, _FRONT_GROWTH = 64, 32


@dataclass(order=True)
class _Window:
    """An optimum with M in lo..hi costs at least `bound`, and its c is at least `least_c`."""

    bound: int
    lo: int
    hi: int = field(compare=False)
    least_c: int = field(compare=False)
    plans: Plans | None = field(compare=False)
    most_points: int = field(compare=False)


class WindowSearch:
    """Only sets that cost less than `best` are looked for."""

    def __init__(self, space: Workspace, budget: int | None) -> None:
        self.space, self.tree, self.run = space, space.tree, space.run
        self.cheapest_found = self.tree.never
        self.best = self.tree.never if budget is None else min(budget + 1, self.tree.never)
        self.budget = -1 if budget is None else budget
        self.windows: list[_Window] = []

    def reports(self) -> Iterator[Progress]:
        tree = self.tree
        yield from self._offer(np.ones(len(tree.parent), np.int32))
        floor, is_open = self.space.solve_without_failures()
        if is_open.sum() < 2:
            only = int(is_open.argmax())
            is_open[tree.parent[only] if only else 1] = 1
        self.run(improve)(tree, is_open)
        yield from self._offer(is_open)

        # The radii are tighter once M is known to pass every opening cost.
        hi = self.best - 1 - floor
        cut = min(int(tree.cost.max()) + 1, max(hi // 2, 0))
        self._queue(_Window(floor, 0, cut - 1, floor, None, _FIRST_FRONT_LIMIT))
        self._queue(_Window(floor, cut, hi, floor, None, _FIRST_FRONT_LIMIT))
        while self.windows and self.cheapest_found > self.budget:
            yield Progress(min(self.windows[0].bound, self.best))
            yield from self._explore(heapq.heappop(self.windows))
        if self.cheapest_found > self.budget:
            yield Progress(self.best)

    def _explore(self, window: _Window) -> Iterator[Progress]:
        if not self._narrow(window) or (pruned := self._prune(window)) is None:
            return
        plans, outside = pruned
        swept = self.run(sweep)(
            self.tree, plans, outside, window.lo, window.hi, self.best, window.most_points
        )
        first, end = swept.start[-2:]
        costs, loads = swept.points[first:end].T
        at_least = costs + np.maximum(loads, window.lo)
        if first < end:
            for point in sorted({first + np.argmin(at_least), end - 1}):
                yield from self._offer(self.run(sites_of)(self.tree, plans, swept, point))
        viable = at_least < self.best
        if swept.thinned:
            self._queue(replace(window, most_points=window.most_points * _FRONT_GROWTH))
        elif viable.any():
            # The cheapest point's set costs at most its c + hi, so hi falls here.
            window.lo = max(window.lo, int(loads[viable].min()))
            window.least_c = int(costs[viable].min())
            if self._narrow(window):
                middle = (window.lo + window.hi) // 2
                self._queue(replace(window, hi=middle))
                self._queue(replace(window, lo=middle + 1))

    def _prune(self, window: _Window) -> tuple[Plans, Ints] | None:
        """Tighten the window and its plans in turn. None means that nothing is left."""
        if window.plans is None:
            radii = self.space.radii(window.lo, window.hi)
            sites = self.space.sites_within(radii.second)
            window.plans = self.run(build_plans)(self.tree, sites, radii, window.hi)
        while True:
            inside = self.run(inside_bounds)(self.tree, window.plans, window.hi)
            whole = inside[-1].tolist()
            window.least_c = max(window.least_c, whole[LEAST_COST])
            window.lo = max(window.lo, whole[PEAK])
            window.bound = max(window.bound, whole[LEAST_SUM])
            if not self._narrow(window):
                return None
            rules_before = len(window.plans.rules)
            window.plans, outside = self.run(prune)(
                self.tree, window.plans, inside, window.lo, window.hi, self.best
            )
            if 2 * len(window.plans.rules) >= rules_before:
                return window.plans, outside

    def _narrow(self, window: _Window) -> bool:
        """Cut the window down to what can beat the best set, and say whether any of it can."""
        window.hi = min(window.hi, self.best - 1 - window.least_c)
        window.bound = max(window.bound, window.least_c + window.lo)
        return window.lo <= window.hi and window.bound < self.best

    def _queue(self, window: _Window) -> None:
        if self._narrow(window):
            heapq.heappush(self.windows, window)

    def _offer(self, is_open: Ints) -> Iterator[Progress]:
        cost = self.run(total_cost)(self.tree, is_open)
        if cost < self.cheapest_found:
            self.cheapest_found, self.best = cost, min(self.best, cost)
            yield Progress(0, self.space.sites_of(is_open), cost)
