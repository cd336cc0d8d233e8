"""One tree made ready for the kernels: it makes their tables, within the memory limit."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from rftfl.model.network import Network
from rftfl.solver.shared.compiled import F, Ints, interpreted
from rftfl.solver.tree_failures import beam as beams
from rftfl.solver.tree_failures.arcs import UNRANKED, keep_arcs, list_arcs
from rftfl.solver.tree_failures.arrays import CODE, Arcs, Labels, LossWindow, NoRoom, depth_first
from rftfl.solver.tree_failures.balls import Ball
from rftfl.solver.tree_failures.bounds import ADDS, COST, LATER, Bounds, Graph, send_down, send_up
from rftfl.solver.tree_failures.labels import PREFIX, Nearest, Trie, limit_nearest, list_labels
from rftfl.solver.tree_failures.points import case_count, cases_for, code_count

T = TypeVar("T")

_LARGEST_BALL, _FIRST_BALL = 1000, 12
# Rows that are never written take no memory, so a table starts far larger than most need.
_FIRST_ROWS, _GROWTH = 2**20, 16


class Swept(NamedTuple):
    """The best set that a sweep found, if any. Any that it missed costs at least `least_missed`."""

    sites: frozenset[int] | None
    least_missed: int


class Workspace:
    """Without `machine_words` the kernels run as plain Python, on integers of any size."""

    def __init__(self, network: Network, machine_words: bool, memory_limit: int) -> None:
        self.network, self._machine_words, self._memory = network, machine_words, memory_limit
        self.tree, self._nodes = depth_first(network, machine_words)
        self._values, size = self.tree.cost.dtype, min(network.size, _LARGEST_BALL)
        self._ball = Ball(
            np.empty((size, 4), np.int64),
            np.empty((4, size + network.alpha + 2), self._values),
            *np.empty((2, size, size), self._values),
        )
        # Until the costs without failures are known, all nodes share one row of zeros.
        self._without_failures = np.zeros((network.size, 3), self._values)
        self._nearest = Nearest(
            ranks=np.full(network.size, network.size - network.alpha),
            radius=np.empty(network.size, self._values),
            first=np.zeros(network.size + 1, np.int64),
            least_cost=np.zeros(network.size, self._values),
            ball_size=np.full(network.size, min(_FIRST_BALL, size)),
        )

    def stop(self) -> None:
        """Make a kernel that is running in another thread raise TimeoutError."""
        self.tree.stop[0] = 1

    def solve_without_failures(self) -> tuple[int, frozenset[int]]:
        """The programme at alpha = 0, among the sets that the rules for the true alpha allow.

        Returns a lower bound and a set that has it. Later graphs use what it shows of each node.
        """
        everything = LossWindow(0, 0, self.tree.never)
        self._run(limit_nearest)(
            self.tree, self.network.alpha, everything, self._nearest, self._ball
        )
        graph = self._graph(0, everything, self._nearest)
        bounds, _, floor = self.bounds(graph, everything)
        self._without_failures = bounds.inside
        least_cost = self._without_failures[:, COST].copy()
        self._nearest = self._nearest._replace(first=graph.labels.start, least_cost=least_cost)
        sites = self.sweep(
            graph, everything._replace(cutoff=floor + 1), bounds, _LARGEST_BALL
        ).sites
        assert sites is not None
        return floor, sites

    def graph(self, window: LossWindow) -> Graph:
        nearest = self._nearest._replace(ranks=self._nearest.ranks.copy())
        self._run(limit_nearest)(self.tree, self.network.alpha, window, nearest, self._ball)
        return self._graph(self.network.alpha, window, nearest)

    def bounds(self, graph: Graph, window: LossWindow) -> tuple[Bounds, int, int]:
        """Also returns the two bounds of `send_down`."""
        labels, slots = len(graph.labels.ranks), len(graph.arcs.start) - 1
        most_children = int(np.diff(self.tree.first_edge).max())
        cases = max(len(graph.cases.survivor), graph.known.shape[1])
        rows = (labels, labels, slots, LATER + most_children)
        if 8 * (cases * sum(rows) + 3 * labels) + 2 * graph.arcs.table.nbytes > self._memory:
            raise MemoryError
        inside, outside, offer, scratch = (np.empty((count, cases), self._values) for count in rows)
        is_useful = np.zeros(len(graph.arcs.table), np.bool_)
        bounds = Bounds(inside, outside, offer, is_useful, scratch)
        self._run(send_up)(graph, window, bounds)
        return bounds, *self._run(send_down)(graph, window, bounds)

    def sweep(self, graph: Graph, window: LossWindow, bounds: Bounds, width: int) -> Swept:
        columns = len(graph.cases.survivor) + 2

        def attempt(rows: int) -> tuple[beams.Beam, int]:
            beam = beams.Beam(
                width,
                np.empty((rows // 4, columns), self._values),
                np.empty((len(graph.labels.ranks), 2), np.int32),
                np.empty((8 * rows, 2), np.int32),
                np.array([0, self.tree.never], self._values),
            )
            return beam, self._run(beams.sweep)(graph, window, bounds, beam)

        beam, count = self._with_room(attempt, 2 * columns + 64)
        sites = None
        if count:
            best = int(beam.points[:count, beams.SCORE].argmin())
            sites = self._sites(beam.unions, beam.points[best, beams.SITES])
        return Swept(sites, int(beam.tally[beams.LEAST_CUT]))

    def pruned(self, graph: Graph, known: Ints, is_useful: Ints, window: LossWindow) -> Graph:
        """The graph without the labels and arcs that a round's bounds rule out of a window."""
        labels, cost, adds = graph.labels, known[:, COST], known[:, ADDS]
        is_kept = (cost + np.maximum(adds, window.lo) < window.cutoff) & (adds <= window.hi)
        before = np.concatenate(([0], np.cumsum(is_kept)))
        kept = labels._replace(start=before[labels.start], ranks=labels.ranks.compress(is_kept, 0))
        arcs = self._empty_arcs(kept, int(np.count_nonzero(is_useful)))
        number = np.where(is_kept, before[:-1], -1)
        self._run(keep_arcs)(self.tree, labels.start, graph.arcs, is_useful, number, arcs)
        arcs = arcs._replace(table=arcs.table[: arcs.start[-1]])
        return Graph(self.tree, graph.cases, kept, arcs, known[:, : ADDS + 1].compress(is_kept, 0))

    def _graph(self, alpha: int, window: LossWindow, nearest: Nearest) -> Graph:
        tree, nodes = self.tree, self.network.size

        def labelled(rows: int) -> tuple[Trie, Labels]:
            root, start, ball_start = np.empty((3, nodes + 1), np.int64)
            trie = Trie(root, np.empty((rows, PREFIX + alpha), np.int32))
            ball = np.empty(rows, np.int32), np.empty(rows, self._values)
            labels = Labels(start, np.empty((rows, alpha + 1), np.int16), ball_start, *ball)
            self._run(list_labels)(tree, window, nearest, self._ball, trie, labels)
            return trie, labels._replace(ranks=labels.ranks[: start[-1]])

        def joined(rows: int) -> Arcs:
            arcs = self._empty_arcs(labels, 4 * rows)
            scratch, stack = (
                np.full((3, nodes), UNRANKED),
                np.empty((alpha + 4, alpha + 3), np.int64),
            )
            self._run(list_arcs)(tree, labels, trie, arcs, scratch, stack)
            return arcs._replace(table=arcs.table[: arcs.start[-1]])

        # A label will need three points, so one that could not have them is not even listed.
        trie, labels = self._with_room(labelled, 24 * case_count(alpha))
        arcs = self._with_room(joined, 64)
        codes = np.zeros(code_count(alpha), np.bool_)
        codes[arcs.table[:, CODE]] = True
        first_ranks = np.repeat(nearest.first[:-1], np.diff(labels.start)) + labels.ranks[:, 0]
        cases = cases_for(alpha, np.flatnonzero(codes).tolist())
        return Graph(tree, cases, labels, arcs, self._without_failures.take(first_ranks, 0))

    def _empty_arcs(self, labels: Labels, rows: int) -> Arcs:
        slots = np.diff(labels.start)[self.tree.parent[1:]]
        first_slot = np.concatenate(([0, 0], np.cumsum(slots)))
        if 8 * first_slot[-1] * case_count(labels.ranks.shape[1] - 1) > self._memory:
            raise MemoryError
        start = np.empty(first_slot[-1] + 1, np.uint32)
        return Arcs(first_slot, start, np.empty((rows, 2), np.uint32))

    def _with_room(self, attempt: Callable[[int], T], bytes_a_row: int) -> T:
        most = min(self._memory // bytes_a_row, 2**27)
        rows = _FIRST_ROWS if self._machine_words else min(_FIRST_ROWS, 256)
        while True:
            try:
                return attempt(min(rows, most))
            except NoRoom:
                if rows >= most:
                    raise MemoryError from None
                rows *= _GROWTH

    def _sites(self, unions: Ints, sites: int) -> frozenset[int]:
        found, pending = [], [int(sites)]
        while pending:
            if (each := pending.pop()) > len(self._nodes):
                pending += unions[each - len(self._nodes) - 1].tolist()
            elif each:
                found.append(self._nodes[each - 1])
        return frozenset(found)

    def _run(self, kernel: F) -> F:
        return kernel if self._machine_words else interpreted(kernel)
