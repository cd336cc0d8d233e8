"""Exhaustive search, Z3 and the source solvers, each beside its plainer peer."""

import random

import rftfl
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.shared.task import Task

from common import CHEAP, compile_kernels, random_tree, row, table, timed

PEER_SECONDS = 10


def yes_and_no(count, bits, seed):
    """A planted instance, and the first target above it that no subset hits."""
    rng = random.Random(seed)
    items = [rng.randrange(1, 2**bits) for _ in range(count)]
    sources = (rftfl.Source("subset-sum", items, sum(items[::2]) + k) for k in range(10**6))
    return next(sources), next(s for s in sources if rftfl.solve_source(s).answer == "no")


def exhaustive_search():
    table("Nodes", "Compiled, s", "Plain, s", "Ratio")
    for size in (18, 25):
        tree = random_tree(size, CHEAP, 0)
        _, fast = timed(rftfl.solve, tree, method="exhaustive")
        if size <= exhaustive.MAX_PLAIN_NODES:
            _, plain = timed(exhaustive.cheapest_set, Task(tree.network))
            row(size, fast, plain, round(plain / fast))
        else:
            row(size, fast, "refused", "")


def z3_decider():
    table("Items", "Variant", "Slowest yes, s", "Slowest no, s", "A no without probing, s")
    for count in (10, 14, 18):
        for variant in ("unit-length", "unit-demand"):
            slowest = {"yes": 0.0, "no": 0.0}
            for seed in range(5):
                for answer, source in zip(slowest, yes_and_no(count, 20, seed), strict=True):
                    tree = rftfl.reduce(source, variant)
                    decision, seconds = timed(rftfl.decide, tree, method="z3")
                    assert decision.answer == answer
                    slowest[answer] = max(slowest[answer], seconds)
            options = {"method": "z3", "probing": False, "time_limit": PEER_SECONDS}
            plain, seconds = timed(rftfl.decide, tree, **options)
            peer = f"over {PEER_SECONDS}" if plain.answer == "unknown" else seconds
            row(count, variant, slowest["yes"], slowest["no"], peer)


def source_solver():
    table("Items", "Bits", "A no by meet in the middle, s")
    for bits in (50, 100, 3000):
        rng = random.Random(bits)
        items = [2 * rng.randrange(2 ** (bits - 1)) for _ in range(44)]
        source = rftfl.Source("subset-sum", items, sum(items) // 2 | 1)
        row(44, bits, timed(rftfl.solve_source, source)[1])


if __name__ == "__main__":
    compile_kernels()
    exhaustive_search()
    z3_decider()
    source_solver()
