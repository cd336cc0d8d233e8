"""Choosing how to split a case.

The LP dodges the adversary by spreading a facility thinly over neighbouring sites. So the usual
split is on a *hole*, a region whose failure would hurt: either it holds few enough facilities for
all of them to fail, or it holds one more.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from rftfl.solver.branch.bounding import Bounder, Case
from rftfl.solver.branch.kernels import TINY
from rftfl.solver.branch.leaves import settled_sites
from rftfl.solver.branch.rows import Failure, Split, savings
from rftfl.solver.branch.service import Group, Service

_CORES_A_SIZE, _MOST_CORES_SEEN = 2, 60
# A core may hold this much less than a whole facility and count as holding it.
_ROOM = 0.1
# A hole is worth a split if it promises this share of the way to the goal.
_PROMISE = 0.3
# A site joins a hole if opening it would save at least this share of the hole's gain, and if
# the hole then still has room for this much of a facility.
_RESCUE, _LEAST_ROOM = 0.4, 0.25


class Sides(NamedTuple):
    split: Split
    at_most: Case
    at_least: Case


class _Hole(NamedTuple):
    """If `core` may fail, the worst loss grows by `gain`."""

    merit: float
    gain: float
    core: Group


class Splitter:
    """`service` is that of the case's solution."""

    def __init__(self, bounder: Bounder, case: Case, service: Service) -> None:
        self._bounder, self._case, self._service = bounder, case, service
        self._nearby, self._point = bounder.nearby, case.point
        self._gap = max(bounder.goal - case.point.value, TINY)
        is_closed, is_open = settled_sites(self._nearby.size, case.facts)
        self._is_closed, self._is_free = is_closed, ~(is_closed | is_open)

    def sides(self) -> Sides | None:
        """A split with both its cases solved, or None if the facts have settled every site."""
        if not self._is_free.any():
            return None
        if self._closes(self._case):  # Its leaf failed the exact check, so its LP is no guide.
            return self._on_site(self._is_free)
        doubt = np.minimum(self._point.y, 1 - self._point.y) * self._is_free
        is_fractional = doubt.max() > 1e-7
        hole = self._best_hole(_PROMISE * self._gap if is_fractional else 0)
        if hole:
            return self._solved(self._around(hole))
        if is_fractional and (split := self._greatest_savers()):
            return self._solved(split)
        if is_fractional:
            return self._on_site(doubt * np.sqrt(self._nearby.opening + 1))
        return self._isolating()

    def _best_hole(self, least_promise: float) -> _Hole | None:
        """A hole's promise is its gain, times the share of a facility that it has room for.

        With several failures, a core is judged together with its best partners.
        """
        groups = self._service.failable(self._case.facts)
        rooms = dict(enumerate(self._add_cores(groups, least_promise), len(groups)))
        holes = []
        for loss, union in self._service.worst_unions(groups) if rooms else ():
            gain, cores = loss - self._point.worst_loss, [g for g in union if g in rooms]
            promise = gain * math.prod(rooms[g] for g in cores)
            if cores and promise > least_promise + 100 * TINY:
                holes.append(_Hole(self._merit(promise, rooms[cores[0]]), gain, groups[cores[0]]))
        return max(holes, key=lambda hole: hole.merit, default=None)

    def _add_cores(self, groups: list[Group], least_promise: float) -> Iterator[float]:
        """Append the best cores that are not within a group already, and yield their room."""
        alpha, cores = self._nearby.alpha, self._service.cores(self._nearby.alpha + 1 - _ROOM)
        counts = np.maximum(1, np.floor(cores.masses + _ROOM))
        rooms = np.minimum(1, counts + 1 - cores.masses)
        # A core that leaves failures to spare may promise more with its partners.
        is_full = counts == alpha
        promises = (cores.losses - self._point.worst_loss * is_full) * rooms
        (useful,) = (promises > least_promise * is_full + 100 * TINY).nonzero()
        useful = useful[np.argsort(-self._merit(promises[useful], rooms[useful]), kind="stable")]
        seen = [(set(group.sites.tolist()), group.k) for group in groups] if len(useful) else []
        for k in range(1, alpha + 1):
            enough = len(groups) + (1 if k == alpha else _CORES_A_SIZE)
            for core in useful[counts[useful] == k][:_MOST_CORES_SEEN].tolist():
                members = set((sites := cores.sites(core)).tolist())
                if not any(most <= k and members <= others for others, most in seen):
                    seen.append((members, k))
                    groups.append(Group(sites, k))
                    yield rooms[core]
                    if len(groups) == enough:
                        break

    def _merit(self, promise: Any, room: Any) -> Any:
        """Promise is of no use far past the goal, and only room makes the other side dearer."""
        return promise / (promise + 3 * self._gap) * room**0.5

    def _around(self, hole: _Hole) -> Split:
        """The core, and the sites that the LP could cheaply open further to dodge its failure."""
        y, failure = self._point.y, self._service.failure([hole.core])
        saved = savings(self._nearby, failure.clients, failure.ranks)
        saved -= np.maximum(self._point.reduced_costs, 0)
        saved[hole.core.sites] = saved[self._is_closed] = 0
        (rescuers,) = (saved > max(_RESCUE * hole.gain, hole.gain - self._gap)).nonzero()
        sites = hole.core.sites.tolist()
        room = hole.core.k + 1 - y[sites].sum()
        for site in rescuers[np.argsort(-saved[rescuers], kind="stable")].tolist():
            if y[site] < TINY or room - y[site] >= _LEAST_ROOM:
                sites.append(site)
                room -= y[site]
        return Split(np.sort(sites), hole.core.k)

    def _greatest_savers(self) -> Split | None:
        """The first few of the sites that cost the LP nothing, by their savings in its failures.

        Where sites are nearly interchangeable, settling one just opens another, and counting them
        does more. The list is cut where it holds a fraction of a facility and the savings drop.
        """
        point, size = self._point, self._nearby.size
        saved = np.zeros(2 * size + 2)
        for k in point.duals.nonzero()[0].tolist():
            if isinstance((row := point.rows[k]).source, Failure):
                saved[row.columns] += point.duals[k] * row.values
        is_neutral = self._is_free & (abs(point.reduced_costs) < 100 * TINY)
        (sites,) = (is_neutral & (saved[:size] > 100 * TINY)).nonzero()
        sites = sites[np.argsort(-saved[sites], kind="stable")]
        masses = point.y[sites].cumsum()
        # A fraction that the LP has bought by breaking the facts would outlive the split.
        (ends,) = (abs(masses - masses.round()) > 1e-6 + 2 * point.breach).nonzero()
        if not len(ends):
            return None
        end = ends[np.diff(saved[sites], append=0)[ends].argmin()]
        return Split(np.sort(sites[: end + 1]), int(masses[end]))

    def _isolating(self) -> Sides:
        """For a whole solution that ties with the cutoff in floats: part it from the other sets.

        Splitting off all its closed sites, or all its open ones, helps only if the LP then sees a
        difference. Otherwise one site is settled: one in which the tying solution differs.
        """
        is_open, rival = self._point.y > 0.5, self._point.y
        closed, opened = ((self._is_free & side).nonzero()[0] for side in (~is_open, is_open))
        for sites, k in ((closed, 0), (opened, len(opened) - 1)):
            if len(sites) > 1:
                sides = self._solved(Split(sites, k))
                others = sides.at_least if sites is closed else sides.at_most
                if self._closes(others):
                    return sides
                rival = others.point.y
        return self._on_site(np.where(self._is_free, abs(rival - self._point.y), -1))

    def _on_site(self, merits: Any) -> Sides:
        return self._solved(Split(merits.argmax(keepdims=True), 0))

    def _solved(self, split: Split) -> Sides:
        at_most, at_least = (
            self._bounder.child(self._case, self._service, fact) for fact in split.facts
        )
        return Sides(split, at_most, at_least)

    def _closes(self, case: Case) -> bool:
        return case.point.value > self._bounder.goal
