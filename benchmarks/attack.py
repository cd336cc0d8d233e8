"""The best attack that we know on planted sets: read the items off the tree, then reduce a lattice.

Needs fpylll. The attack sees only the instance, and its answer is priced like any other.
"""

import argparse
import math
import tempfile
from contextlib import suppress

from fpylll import BKZ, FPLLL, GSO, LLL, Enumeration, EnumerationError, IntegerMatrix, Pruning

import rftfl

from common import row, table

BLOCKS_WITHOUT_PRUNING = (10, 20)
# Enumeration nodes that a second of preprocessing is worth.
NODES_A_SECOND = 3e7


def recover(graph):
    """The hub's sites, each leg's near, far and item, and the target, in the tree's own units."""
    centre = max(graph, key=graph.degree)
    leaves = [v for v in graph[centre] if graph.degree(v) == 1]
    paths = []
    for stem in set(graph[centre]) - set(leaves):
        paths.append(path := [centre, stem])
        while graph.degree(path[-1]) == 2:
            path.append(next(v for v in graph[path[-1]] if v != path[-2]))
    demand = dict(graph.nodes(data="demand"))
    if len(leaves) == 1:
        legs = [(near, far, demand[far] - demand[near]) for *_, near, far in paths]
        return [centre, *leaves], legs, (demand[leaves[0]] - demand[centre]) // 2
    legs = [(near, far, graph[near][far]["length"]) for *_, near, far, _ in paths]
    spare, anchor = sorted(leaves, key=lambda v: graph[centre][v]["length"])[-2:]
    rest = (39 + 20 * len(legs)) * graph.nodes[centre]["cost"] // 4
    return [centre, spare, anchor], legs, (graph[centre][anchor]["length"] - rest) // 2


def kernel(items, target):
    """A lattice in which a half of the items that hits the target is a vector of 1s and -1s."""
    n, heavy = len(items), 2**20
    rows = [[2 * (i == k) for i in range(n + 1)] + [heavy * a, heavy] for k, a in enumerate(items)]
    basis = IntegerMatrix.from_matrix([*rows, [1] * (n + 1) + [heavy * target, heavy * (n // 2)]])
    LLL.reduction(basis)
    return IntegerMatrix.from_matrix([list(v)[:-2] for v in basis if not v[-1] and not v[-2]])


def short_vectors(basis):
    """Ever stronger BKZ, then pruned enumeration at the known length, on ever new bases."""
    from fpylll.algorithms.bkz2 import BKZReduction
    from fpylll.fplll.bkz_param import Strategy

    size, length = basis.nrows, basis.ncols + 0.5
    reducer = BKZReduction(gso := GSO.Mat(basis))
    strategies = [Strategy(block) for block in range(max(BLOCKS_WITHOUT_PRUNING) + 1)]
    for attempt in range(10**9):
        most = min(24 + 2 * attempt, size // 2, 46)
        for block in (*BLOCKS_WITHOUT_PRUNING, *range(most % 6 + 24, most + 1, 6)):
            gso.update_gso()
            while len(strategies) <= block:
                strategies.append(Strategy(len(strategies), [], pruners(gso, len(strategies))))
            BKZ.reduction(basis, BKZ.Param(block, strategies, flags=BKZ.GH_BND, max_loops=6))
            yield from map(list, basis)
            reducer = BKZReduction(gso := GSO.Mat(basis))
        gso.update_gso()
        budget = NODES_A_SECOND * min(0.02 * 1.6**attempt, 10)
        with suppress(EnumerationError, RuntimeError):
            pruning = affordable_pruning(length, gso.r(), budget)
            found = Enumeration(gso, 50, 1).enumerate(0, size, length, 0, pruning=pruning)
            yield from (basis.multiply_left([round(c) for c in factors]) for _, factors in found)
        reducer.randomize_block(0, size, density=3)
        LLL.reduction(basis)


def pruners(gso, block):
    """For BKZ's own searches, on the shape of the basis's first block."""
    shape = gso.r()[:block]
    radius = min(shape[0], 1.1 * gaussian_heuristic(shape))
    pruning = Pruning.run(radius, 2**16, [shape], 0.5, flags=Pruning.GRADIENT)
    return [Pruning.PruningParams(1.0, pruning.coefficients, pruning.expectation)]


def gaussian_heuristic(shape):
    n = len(shape)
    return math.exp((sum(map(math.log, shape)) + 2 * math.lgamma(n / 2 + 1)) / n) / math.pi


def affordable_pruning(length, shape, budget):
    """The bounds with the best chance for their cost, given what a new basis costs."""
    flags = Pruning.GRADIENT
    return Pruning.run(
        length, budget, [shape], 0.9, flags=flags, float_type="long double"
    ).coefficients


def attack(graph):
    FPLLL.set_random_seed(0)
    hub, legs, target = recover(graph)
    items = [item for *_, item in legs]
    for vector in short_vectors(kernel(items, target)):
        is_far = [entry != vector[-1] for entry in vector[:-1]]
        if sum(item for item, far in zip(items, is_far, strict=True) if far) == target:
            return [*hub, *(leg[far] for leg, far in zip(legs, is_far, strict=True))]
    return None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="presets, or numbers of items")
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    table("Planted set", "Solved of four", "Seconds")
    for name in options.sets:
        plan = {"size": int(name)} if name.isdigit() else {"preset": name}
        with tempfile.TemporaryDirectory() as folder:
            rftfl.generate(folder, families=["planted"], count=4, **plan)
            limits = {"time_limit": options.seconds, "jobs": options.jobs}
            grades = rftfl.grade(folder, solver=f"{__file__}:attack", **limits)
        assert not grades.wrong + grades.crashed, grades
        times = (f"{'' if m.verdict == 'solved' else '>'}{m.seconds:.1f}" for m in grades.results)
        label = f"{name} items of {name} bits" if name.isdigit() else f"`{name}`"
        row(label, grades.solved, " / ".join(times))
