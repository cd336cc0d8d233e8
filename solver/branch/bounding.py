"""The LP bound of a case: solve, add the rows that the solution breaks, and solve again."""

from typing import NamedTuple

import numpy as np

from rftfl.model.cost import price
from rftfl.solver.branch.kernels import TINY
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.relaxation import Point, Relaxation
from rftfl.solver.branch.rows import Fact, Failure, Row, client_rows, fact_row, failure_row
from rftfl.solver.branch.service import Group, Service

_ROUNDS, _MOST_ROUNDS = 1, 200
_FAILURES_A_ROUND, _MOST_IDLE_SOLVES = 6, 8
# A row must be broken by this share of the way to the goal to be worth another solve.
_TOLERANCE = 0.02
# The dual simplex stops this share of the reference past the goal, so that a coarse leaf will do.
_OVERSHOOT = 1e-5


class Case(NamedTuple):
    """The sets that meet some facts, and the solution of their LP."""

    facts: tuple[Fact, ...]
    point: Point


class Bounder:
    """Solves cases. One whose value passes `goal` can probably be closed."""

    def __init__(self, nearby: Nearby) -> None:
        self.nearby, self.relaxation = nearby, Relaxation(nearby)
        self.goal = nearby.goal(nearby.reference)

    def root(self) -> Case:
        nearby, everyone = self.nearby, np.arange(self.nearby.size)
        facts = (Fact(everyone, 1, nearby.alpha + 1),)
        self.relaxation.add([fact_row(nearby.size, facts[0]), *self._first_rows()])
        point = self._tightened(facts, _MOST_ROUNDS)
        if point.value > self.goal:
            return Case(facts, point)
        # Most of those rows were guesses. Swap them for the ones that a small change will need.
        point = self.relaxation.without_idle_rows(point, 0)
        reach = Service(nearby, point.y, point.t).reach
        is_present = np.zeros(nearby.sites.shape, bool)
        for row in point.rows:
            is_present[row.client, row.rank] |= row.client >= 0
        for ranks in (reach, np.minimum(reach + 1, nearby.width - 1)):
            (new,) = (~is_present[everyone, ranks]).nonzero()
            self.relaxation.add(client_rows(nearby, new, ranks[new]))
            is_present[everyone, ranks] = True
        return Case(facts, self._solve())

    def trimmed(self, case: Case) -> Case:
        """Without the rows that have long been slack, which only slow the LP down."""
        return Case(case.facts, self.relaxation.without_idle_rows(case.point, _MOST_IDLE_SOLVES))

    def child(self, parent: Case, service: Service, fact: Fact) -> Case:
        """The parent's case with one more fact. `service` is the parent's."""
        facts, rows = (*parent.facts, fact), [fact_row(self.nearby.size, fact)]
        if fact.sign < 0 < fact.k:
            rows += self._failure_rows(facts, parent.point, service)
        self.relaxation.return_to(parent.point)
        self.relaxation.add(rows)
        return Case(facts, self._tightened(facts, _ROUNDS))

    def _tightened(self, facts: tuple[Fact, ...], rounds: int) -> Point:
        """A whole solution gets all the rounds that it needs, since no split would cut it off."""
        point = self._solve()
        for done in range(_MOST_ROUNDS):
            if point.value > self.goal or (done >= rounds and not point.is_whole):
                break
            if not (rows := self._broken_rows(facts, point)):
                break
            self.relaxation.add(rows)
            before, point = point, self._solve()
            if point.value == before.value and np.array_equal(point.y, before.y):
                break  # The LP takes the rows to hold, within its tolerance.
        return point

    def _solve(self) -> Point:
        return self.relaxation.solve(self.goal + _OVERSHOOT * self.nearby.typical)

    def _broken_rows(self, facts: tuple[Fact, ...], point: Point) -> list[Row]:
        nearby, service = self.nearby, Service(self.nearby, point.y, point.t)
        rows = self._failure_rows(facts, point, service)
        unpaid = service.paid - point.t
        (short,) = (unpaid > 10 * TINY).nonzero()
        if len(short) and (rows or unpaid[short].sum() > self._tolerance(point)):
            rows += client_rows(nearby, short, service.reach[short])
        if not rows and nearby.alpha > 1 and point.is_whole:
            rows = self._worst_failure_rows(point, service)
        last = nearby.width - 1
        if last < nearby.size - 1:
            # A client that pays for the end of its list, rather than a site, needs a longer one.
            is_cut_off = (service.reach == last) & (service.paid > 0) & (unpaid < 1e-6)
            failures = (row.source for row in rows if isinstance(row.source, Failure))
            if is_cut_off.any() or any(last in failure.ranks for failure in failures):
                nearby.widen()
                return self._broken_rows(facts, point)
        return rows

    def _failure_rows(self, facts: tuple[Fact, ...], point: Point, service: Service) -> list[Row]:
        groups, enough = service.failable(facts), point.worst_loss + self._tolerance(point)
        return [
            failure_row(self.nearby, service.failure([groups[g] for g in union]))
            for loss, union in service.worst_unions(groups)[:_FAILURES_A_ROUND]
            if loss > enough
        ]

    def _worst_failure_rows(self, point: Point, service: Service) -> list[Row]:
        """The row of a whole solution's very worst failure, which the beam may have missed."""
        sites = (point.y > 0.5).nonzero()[0].tolist()
        if len(sites) <= self.nearby.alpha:
            return []
        worst = [
            Group(np.array(sorted(price(self.nearby.network, sites).failed)), self.nearby.alpha)
        ]
        if service.worst_unions(worst)[0][0] <= point.worst_loss + self._tolerance(point):
            return []
        return [failure_row(self.nearby, service.failure(worst))]

    def _tolerance(self, point: Point) -> float:
        return max(10 * TINY, _TOLERANCE * (self.goal - point.value))

    def _first_rows(self) -> list[Row]:
        """Rows around the price at which a client and its neighbours would pay for a site."""
        nearby = self.nearby
        own = np.asarray(nearby.demand / max(1, nearby.demand.max()), float)
        weights = own[nearby.sites]
        spent = (own * nearby.opening)[:, None] + np.cumsum(weights * nearby.prices, 1)
        fair = (spent / np.maximum(np.cumsum(weights, 1), 1e-100)).min(1)
        rows, before = [], np.zeros(nearby.size, int)
        for factor in (0.5, 1, 2):
            ranks = (nearby.prices[:, :-1] < factor * fair[:, None]).sum(1)
            (new,) = (ranks > before).nonzero()
            rows += client_rows(nearby, new, ranks[new])
            before = ranks
        return rows
