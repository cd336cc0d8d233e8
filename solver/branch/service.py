"""How a fractional solution serves the clients, and what they lose when groups of sites fail."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from rftfl.solver.branch import kernels
from rftfl.solver.branch.kernels import Floats, Support
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.rows import Fact, Failure
from rftfl.solver.shared.compiled import Ints

_ONE_UNION = np.zeros((1, 1), np.int64)
_BEAM, _SINGLES_A_FAILURE = 4, 4
# Failing a site that is barely open would only make the LP spread its facilities further.
_HEAVY = 0.9


class Group(NamedTuple):
    """Sites that hold at most `k` facilities: by the fact at `depth`, or else as singles."""

    sites: Ints
    k: int
    depth: int | None = None


class Cores(NamedTuple):
    """Runs of open sites around a centre, with the facilities in each and the loss if it fails."""

    starts: Ints
    members: Ints
    masses: Floats
    losses: Floats

    def sites(self, core: int) -> Ints:
        return np.sort(self.members[self.starts[core] : self.starts[core + 1]])


class Service:
    """A client takes one unit from the nearest sites, and at most y(r) of it from site r.

    A loss is what the clients pay beyond `t`, which is what the LP charges them already.
    """

    def __init__(self, nearby: Nearby, y: Floats, t: Floats) -> None:
        self.nearby, self.y, size = nearby, y, nearby.size
        starts, firsts = np.zeros((2, size + 1), np.int64)
        ranks, served = np.empty((2, nearby.sites.size), np.int32)
        self.paid, self.reach = np.zeros(size), np.empty(size, np.int64)
        arrays = starts, ranks, self.paid, self.reach, firsts, served
        self._support = Support(nearby.sites, nearby.prices, y, *arrays)
        nearby.kernel(kernels.find_support)(self._support, nearby.alpha + 2.0)
        self._charged = np.maximum(t, self.paid)

    def failable(self, facts: Sequence[Fact]) -> list[Group]:
        """Groups that may fail as the facts stand: those of the facts, and the worst singles."""
        alpha = self.nearby.alpha
        of_facts = [
            Group(fact.sites, fact.k, depth)
            for depth, fact in enumerate(facts)
            if fact.sign < 0 < fact.k <= alpha
        ]
        return of_facts + self._singles

    def worst_loss(self) -> float:
        """Of a whole solution. With several failures it may fall short of the very worst."""
        return max((loss for loss, _ in self.worst_unions(self._singles)), default=0.0)

    def failure(self, groups: Sequence[Group]) -> Failure:
        down = np.concatenate([group.sites for group in groups])
        reaches = np.full(self.nearby.size, -1)
        self._losses(np.array([0, len(down)]), down, _ONE_UNION, reaches)
        (hurt,) = (reaches >= 0).nonzero()
        facts = [group.depth for group in groups if group.depth is not None]
        singles = [r for group in groups if group.depth is None for r in group.sites.tolist()]
        return Failure(facts, singles, down, hurt, reaches[hurt])

    def cores(self, most: float) -> Cores:
        """Those that hold fewer than `most` facilities."""
        room = 20 * self.nearby.size
        starts, members = np.zeros(room + 1, np.int64), np.empty(10 * room, np.int64)
        masses = np.empty(room)
        count = self.nearby.kernel(kernels.find_cores)(self._support, most, starts, members, masses)
        losses = self._losses(starts, members, np.arange(count).reshape(count, 1))
        return Cores(starts[: count + 1], members, masses[:count], losses)

    def worst_unions(self, groups: Sequence[Group]) -> list[tuple[float, tuple[int, ...]]]:
        """Choices of groups with at most alpha facilities in all, and their losses, worst first.

        It is a beam search, so it may miss the very worst.
        """
        if not groups:
            return []
        starts = np.array([0, *accumulate(len(group.sites) for group in groups)])
        members = np.concatenate([group.sites for group in groups])
        found: list[tuple[float, tuple[int, ...]]] = []
        unions: list[tuple[int, ...]] = [(g,) for g in range(len(groups))]
        while unions:
            losses = self._losses(starts, members, np.array(unions)).tolist()
            level = sorted(zip(losses, unions, strict=True), reverse=True)
            found += level
            if self.nearby.alpha == 1:
                break
            rooms = [(u, self.nearby.alpha - sum(groups[g].k for g in u)) for _, u in level]
            beam = [(union, room) for union, room in rooms if room][:_BEAM]
            unions = sorted(
                {
                    tuple(sorted((*union, g)))
                    for union, room in beam
                    for g, group in enumerate(groups)
                    if group.k <= room and g not in union
                }
            )
        return sorted(found, reverse=True)

    @cached_property
    def _singles(self) -> list[Group]:
        """The worst sites that are nearly whole, and for alpha over 1 the worst runs of them."""
        alpha, (heavy,) = self.nearby.alpha, (self.y >= _HEAVY).nonzero()
        if len(heavy) > (most := _SINGLES_A_FAILURE * alpha):
            each = np.arange(len(heavy) + 1)
            heavy = heavy[np.argsort(-self._losses(each, heavy, each[:-1, None]))[:most]]
        groups = [Group(heavy[k : k + 1], 1) for k in range(len(heavy))]
        if alpha > 1:
            cores = self.cores(alpha + 0.01)
            sizes = np.diff(cores.starts)
            (runs,) = ((sizes > 1) & (sizes <= alpha) & (cores.masses >= _HEAVY * sizes)).nonzero()
            runs = runs[np.argsort(-cores.losses[runs])[:_SINGLES_A_FAILURE]]
            groups += [Group(cores.sites(run), int(sizes[run])) for run in runs.tolist()]
        return groups

    def _losses(
        self, starts: Ints, members: Ints, unions: Ints, reaches: Ints | None = None
    ) -> Floats:
        reaches = np.empty(self.nearby.size, np.int64) if reaches is None else reaches
        find_losses = self.nearby.kernel(kernels.find_losses)
        return find_losses(self._support, self._charged, starts, members, unions, reaches)
