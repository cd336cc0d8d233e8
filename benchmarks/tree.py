"""The tree solver against a HiGHS model, at scale, and on Malapert's partition instances."""

import argparse
import json
import random
import runpy
import statistics
from fractions import Fraction
from pathlib import Path

import networkx as nx

import rftfl

from common import (
    CHEAP,
    DEAR,
    compile_kernels,
    random_tree,
    row,
    solve_command,
    span,
    table,
    timed,
    with_numbers,
)

SEEDS = range(3)


def by_tree(size, edges, demand, cost):
    """From the same raw lists that the peer gets, so validation and repricing are timed too."""
    return rftfl.solve(rftfl.Instance(range(size), demand, cost, edges), method="tree")


def by_own_milp(size, edges, demand, cost, seconds):
    instance = rftfl.Instance(range(size), demand, cost, edges)
    found = rftfl.solve(instance, method="milp", time_limit=seconds)
    return found.cost, found.open, found.stopped is None


def against_highs(peer, seconds):
    """Returns the peer's times at 200 nodes with cheap facilities."""
    table("Opening cost", "Nodes", "HiGHS, s", "Tree, ms", "Ratio")
    peer_times = {}
    for costs in (CHEAP, DEAR):
        for size in (100, 200):
            cells = []
            for seed in SEEDS:
                tree = random_tree(size, costs, seed)
                data = (size, tree.edges, tree.demand, tree.cost)
                (value, _, proved), theirs = timed(peer, *data, seconds)
                runs = [timed(by_tree, *data) for _ in range(5)]
                best, ours = runs[0][0], statistics.median(time for _, time in runs)
                assert best.status == "optimal"
                assert best.cost == value if proved else best.cost <= value
                over = "" if proved else ">"
                cells.append(
                    (f"{over}{theirs:.1f}", f"{ours * 1000:.1f}", f"{over}{theirs / ours:.0f}")
                )
                peer_times.setdefault((costs, size), []).append(theirs)
            row(span(costs), size, *(" / ".join(column) for column in zip(*cells, strict=True)))
    return peer_times[CHEAP, 200]


def at_scale(peer_seconds):
    table("Tree", "Opening cost", "Nodes", "Whole command, s", "Peak, MB", "Share of HiGHS at 200")
    trees = [("random", CHEAP, random_tree(size, CHEAP, 0)) for size in (1000, 10_000, 100_000)]
    trees += [("random", DEAR, random_tree(size, DEAR, 0)) for size in (1000, 10_000)]
    for name, graph in (("path", nx.path_graph(100_000)), ("star", nx.star_graph(99_999))):
        trees.append((name, CHEAP, with_numbers(graph, CHEAP, random.Random(0))))
    for name, costs, tree in trees:
        best, seconds, megabytes = solve_command(tree, "--method", "tree")
        assert best["status"] == "optimal"
        row(name, span(costs), len(tree.nodes), seconds, megabytes, seconds / peer_seconds)


def malapert(file):
    table("Variant", "Instances", "Matching", "Total, s", "Slowest, s")
    records = [json.loads(line) for line in file.read_text().splitlines()]
    for variant in ("unit-length", "unit-demand"):
        reduction, times, matching = rftfl.reduction_for(variant), [], 0
        for record in records:
            source = rftfl.Source("partition", record["weights"])
            tree = reduction.instance(source)
            best, seconds = timed(rftfl.solve, tree, method="tree")
            miss = Fraction(record["published_optimum"], 2)
            expected = ("optimal", tree.budget + reduction.gap(source) * miss)
            matching += (best.status, best.cost) == expected
            times.append(seconds)
        row(variant, len(records), matching, sum(times), max(times))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer",
        help="a Python file with optimum(n, edges, demand, cost, time_limit) -> (value, sites, "
        "proved); by default the peer is --method milp",
    )
    parser.add_argument("--peer-seconds", type=float, default=90)
    parser.add_argument("--malapert", type=Path, help="the partition instances, as JSON Lines")
    options = parser.parse_args()
    compile_kernels()
    peer = runpy.run_path(options.peer)["optimum"] if options.peer else by_own_milp
    at_scale(min(against_highs(peer, options.peer_seconds)))
    if options.malapert:
        malapert(options.malapert)
