"""The tree solver for several failures, against general solvers and a C++ prototype."""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

import rftfl

import cpsat
from common import (
    CHEAP,
    DEAR,
    Result,
    compile_kernels,
    peer_seconds,
    random_tree,
    row,
    solve_command,
    span,
    table,
    timed,
)

SEEDS, PEER_SECONDS = range(3), 30
SIZES = [(2, costs, size) for size in (200, 1000) for costs in (CHEAP, DEAR)]
SIZES += [(2, CHEAP, 5000), (3, CHEAP, 200), (3, DEAR, 60)]


def solved(tree):
    """The optimum, and the median time of as many runs as fit in a second."""
    best, first = timed(rftfl.solve, tree, method="tree")
    assert best.status == "optimal"
    more = [timed(rftfl.solve, tree, method="tree")[1] for _ in range(min(int(1 / first), 8))]
    return best.cost, statistics.median([first, *more])


def highs(instance, seconds):
    """HiGHS on the model of `--method milp`, taken at its word."""
    found = rftfl.solve(instance, method="milp", time_limit=seconds)
    return Result(found.cost, found.open, found.stopped is None)


def against_general_solvers():
    table("Opening cost", "Seed", "HiGHS, s", "CP-SAT, s", "Tree, ms", "Ratio to the better")
    highs(random_tree(5, CHEAP, 0), PEER_SECONDS)
    for costs, seed in [*((CHEAP, seed) for seed in SEEDS), (DEAR, 0)]:
        cost, ours = solved(tree := random_tree(40, costs, seed, alpha=2))
        peers = [peer_seconds(peer, tree, PEER_SECONDS, cost) for peer in (highs, cpsat.optimum)]
        over, better = min(peers, key=lambda peer: peer[1])
        cells = (f"{over}{seconds:.2f}" for over, seconds in peers)
        row(span(costs), seed, *cells, ours * 1000, f"{over}{better / ours:.0f}")


def by_prototype(program, tree):
    """It reads the node count, the edges, the demands and the costs, and prints JSON."""
    numbers = [len(tree.nodes), *(x for edge in tree.edges for x in edge), *tree.demand, *tree.cost]
    line, text = [program, "cap=120"], " ".join(map(str, numbers))
    ran, seconds = timed(subprocess.run, line, input=text, text=True, capture_output=True)
    return json.loads(ran.stdout), seconds


def at_scale(prototype, folder):
    table("Alpha", "Opening cost", "Nodes", "Tree, s", "Prototype, s", "Ratio", "Peak, MB")
    for alpha in (2, 3) if prototype else ():
        flags = ["-O3", "-march=native", "-std=c++17", f"-DA={alpha}"]
        subprocess.run(["g++", *flags, prototype, "-o", folder / str(alpha)], check=True)
    for alpha, costs, size in SIZES:
        cells = []
        for seed in SEEDS[:2]:
            cost, ours = solved(tree := random_tree(size, costs, seed, alpha))
            theirs = float("nan")
            if prototype:
                found, theirs = by_prototype(folder / str(alpha), tree)
                assert found["bound"] <= cost <= found["cost"]
            megabytes = solve_command(tree, "--method", "tree")[2]
            cells.append((f"{ours:.3g}", f"{theirs:.3g}", f"{ours / theirs:.2f}", str(megabytes)))
        row(alpha, span(costs), size, *(" / ".join(column) for column in zip(*cells, strict=True)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prototype", type=Path, help="the C++ prototype's source")
    options = parser.parse_args()
    compile_kernels()
    against_general_solvers()
    with tempfile.TemporaryDirectory() as scratch:
        at_scale(options.prototype, Path(scratch))
