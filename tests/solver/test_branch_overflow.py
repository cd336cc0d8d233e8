"""A leaf's bound in `branch` is the checker's, whichever of its numbers passes a machine word."""

import random

import numpy as np

from rftfl.model.network import Network
from rftfl.solver.branch.leaves import Leaf, proved_bound
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.rows import Fact
from rftfl.verify import certificate_checker as checker


def test_the_bound_is_exact_on_both_sides_of_a_machine_word():
    for seed in range(400):
        rng, large = (
            random.Random(seed),
            ("cost", "demand", "scale", "multiplier", "radius")[seed % 5],
        )

        def number(kind, rng=rng, large=large):
            return rng.randrange(2 ** rng.randint(28, 62) if kind == large else 2)

        demand, cost = (
            (1, number(kind), number(kind), number(kind)) for kind in ("demand", "cost")
        )
        network = Network(demand, cost, ((0, 1, 1), (1, 2, 2), (1, 3, 1)))
        scale, multiplier = 4 + number("scale"), number("multiplier")
        radii = [number("radius") for _ in range(4)]
        graph = checker.Graph(1, demand, cost, {(u, v): x for u, v, x in network.edges})
        root = checker.Fact(frozenset(range(4)), 1, 2)
        value = checker.Checker(graph).leaf([root], scale, [multiplier], [], radii)
        leaf = Leaf(scale, [multiplier], [], np.array(radii))
        bound = proved_bound(Nearby(network, network.ceiling), [Fact(np.arange(4), 1, 2)], leaf)
        assert bound == -(-value // scale**2), seed
