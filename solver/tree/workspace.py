"""One tree made ready for the kernels, compiled or interpreted."""

from functools import cached_property

import numpy as np

from rftfl.model.network import Network
from rftfl.solver.shared.compiled import F, Ints, interpreted
from rftfl.solver.tree.balls import Balls, balls_around
from rftfl.solver.tree.radii import Radii, robust_radii
from rftfl.solver.tree.rooted import STOP, rooted
from rftfl.solver.tree.ufl import solve_ufl


class Workspace:
    """Without `machine_words` the kernels run as plain Python, on integers of any size."""

    def __init__(self, network: Network, machine_words: bool, memory_limit: int) -> None:
        self.machine_words = machine_words
        # Three large tables can be alive at once.
        self.tree, nodes = rooted(network, machine_words, memory_limit // 3)
        self._nodes = np.array(nodes)
        self._ones = np.ones(len(nodes), self.tree.cost.dtype)

    def run(self, kernel: F) -> F:
        return kernel if self.machine_words else interpreted(kernel)

    def stop(self) -> None:
        """Make a kernel that is running in another thread raise TimeoutError."""
        self.tree.limits[STOP] = 1

    def sites_of(self, is_open: Ints) -> frozenset[int]:
        return frozenset(self._nodes[is_open > 0].tolist())

    def radii(self, lo: int, hi: int) -> Radii:
        return self.run(robust_radii)(self.tree, self._demand_near, lo, hi)

    def sites_within(self, radius: Ints) -> Balls:
        return self.run(balls_around)(self.tree, self._ones, radius, len(self._ones))

    def solve_without_failures(self) -> tuple[int, Ints]:
        radii = self.radii(self.tree.never, 0)
        return self.run(solve_ufl)(self.tree, self.sites_within(radii.first))

    @cached_property
    def _demand_near(self) -> Balls:
        # The nearest few distances decide the radii, and a star has room for no more.
        most_rings = 48 if len(self._ones) <= 40_000 else 16
        everywhere = self._ones * self.tree.never
        return self.run(balls_around)(self.tree, self.tree.demand, everywhere, most_rings)
