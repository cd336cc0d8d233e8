"""Choosing how to split a case: a few splits are tried, and the best is kept.

The LP dodges the adversary by spreading a facility thinly over neighbouring sites. So the usual
split is on a *hole*, a region whose failure would hurt: either it holds few enough facilities for
all of them to fail, or it holds one more.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rftfl.solver.branch.bounding import Bounder, Case
from rftfl.solver.branch.kernels import TINY
from rftfl.solver.branch.leaves import settled_sites
from rftfl.solver.branch.rows import Split, savings
from rftfl.solver.branch.service import Group, Service

_HOLES_TRIED, _SITES_TRIED, _CORES_A_SIZE = 1, 1, 5
_ROUNDS_IN_TRIAL, _ROUNDS_AFTER = 2, 1
# A core may hold this much less than a whole facility and count as holding it.
_ROOM = 0.25
# A hole is worth a split if it promises this share of the way to the goal.
_PROMISE = 0.3
# A closed site joins a hole if opening it would save at least this share of the hole's loss.
_RESCUE = 0.4
_GM = 1.0


class Trial(NamedTuple):
    split: Split
    at_most: Case
    at_least: Case


class _Hole(NamedTuple):
    """If `core` may fail, the worst loss grows by `gain`. `promise` allows for a core near full."""

    promise: float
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

    def best(self) -> Trial | None:
        """None if the facts have settled every site."""
        if not self._is_free.any():
            return None
        if self._closes(self._case):  # Its leaf failed the exact check, so its LP is no guide.
            return self._try(Split(self._is_free.argmax(0, keepdims=True), 0))
        trials = []
        for split in self._candidates():
            trials.append(trial := self._try(split))
            if self._closes(trial.at_most) or self._closes(trial.at_least):
                break
        else:
            if not trials:
                return self._isolating()
            trial = max(trials, key=self._merit)
        at_least, at_most = (self._bounder.tightened(c, _ROUNDS_AFTER) for c in trial[:0:-1])
        return Trial(trial.split, at_most, at_least)

    def _candidates(self) -> Iterator[Split]:
        holes, y = self._holes(), self._point.y
        doubt = np.minimum(y, 1 - y)
        (fractional,) = ((doubt > 1e-7) & self._is_free).nonzero()
        enough = _PROMISE * self._gap if len(fractional) else 100 * TINY
        if promising := [hole for hole in holes if hole.promise > enough]:
            return map(self._around, promising[:_HOLES_TRIED])
        merits = doubt[fractional] * np.sqrt(self._nearby.opening[fractional] + 1e-6)
        sites = fractional[np.argsort(-merits, kind="stable")[:_SITES_TRIED]]
        return (Split(sites[k : k + 1], 0) for k in range(len(sites)))

    def _holes(self) -> list[_Hole]:
        """The most promising first. With several failures a core counts with its best partners."""
        alpha, worst_loss = self._nearby.alpha, self._point.worst_loss
        cores = self._service.cores(alpha + 1 - _ROOM)
        counts = np.maximum(1, np.floor(cores.masses + _ROOM))
        rooms = np.minimum(1, counts + 1 - cores.masses)
        groups = self._service.failable(self._case.facts)
        known, seen = len(groups), [(set(group.sites.tolist()), group.k) for group in groups]
        room_of = [1.0] * known
        for k in range(1, alpha + 1):
            gains = cores.losses - (worst_loss if k == alpha else 0)
            (fitting,) = ((counts == k) & (gains > 100 * TINY)).nonzero()
            full = len(groups) + _CORES_A_SIZE
            for core in fitting[np.argsort(-(gains * rooms)[fitting])[: 12 * _CORES_A_SIZE]]:
                members = set((sites := cores.sites(core)).tolist())
                if not any(most <= k and members <= others for others, most in seen):
                    seen.append((members, k))
                    groups.append(Group(sites, k))
                    room_of.append(rooms[core])
                    if len(groups) == full:
                        break
        holes: dict[int, _Hole] = {}
        for loss, union in self._service.worst_unions(groups) if len(groups) > known else ():
            promise = (gain := loss - worst_loss) * math.prod(room_of[g] for g in union)
            for g in union:
                if g >= known and (g not in holes or holes[g].promise < promise):
                    holes[g] = _Hole(promise, gain, groups[g])
        return sorted(holes.values(), key=lambda hole: -hole.promise)

    def _around(self, hole: _Hole) -> Split:
        """The core, and the closed sites that the LP could cheaply open to dodge its failure."""
        point, failure = self._point, self._service.failure([hole.core])
        saved = savings(self._nearby, failure.clients, failure.ranks)
        enough = max(_RESCUE * hole.gain, hole.gain - _GM * self._gap)
        is_inside = (saved - np.maximum(point.reduced_costs, 0) > enough) & (point.y < TINY)
        is_inside &= ~self._is_closed
        is_inside[hole.core.sites] = True
        return Split(is_inside.nonzero()[0], hole.core.k)

    def _isolating(self) -> Trial:
        """For a whole solution that ties with the cutoff in floats: part it from the other sets.

        Splitting off all its closed sites, or all its open ones, helps only if the LP then sees a
        difference. Otherwise one site is settled: one in which the tying solution differs.
        """
        is_open, rival = self._point.y > 0.5, self._point.y
        closed, opened = ((self._is_free & side).nonzero()[0] for side in (~is_open, is_open))
        for sites, k in ((closed, 0), (opened, len(opened) - 1)):
            if len(sites) > 1:
                trial = self._try(Split(sites, k))
                others = trial.at_least if sites is closed else trial.at_most
                if self._closes(others):
                    return trial
                rival = others.point.y
        site = np.where(self._is_free, abs(rival - self._point.y), -1).argmax(0, keepdims=True)
        return self._try(Split(site, 0))

    def _try(self, split: Split) -> Trial:
        bounder = self._bounder
        at_most, at_least = (
            bounder.tightened(bounder.child(self._case, self._service, fact), _ROUNDS_IN_TRIAL)
            for fact in split.sides
        )
        return Trial(split, at_most, at_least)

    def _closes(self, case: Case) -> bool:
        return case.point.value > self._bounder.goal

    def _merit(self, trial: Trial) -> float:
        gains = (max(0, case.point.value - self._point.value) for case in trial[1:])
        return math.prod(gain / self._gap + 0.02 for gain in gains)
