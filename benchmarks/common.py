"""Instance families, clocks and tables for the benchmarks."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

import rftfl

CHEAP, DEAR = (50, 150), (500, 1500)


def random_tree(size, costs, seed, alpha=1):
    """A uniform random tree, with lengths and demands from 1..20."""
    rng, tree = random.Random(seed), nx.random_labeled_tree(size, seed=seed)
    return with_numbers(tree, costs, rng, alpha)


def with_numbers(graph, costs, rng, alpha=1):
    return rftfl.Instance(
        nodes=tuple(graph),
        demand=tuple(rng.randint(1, 20) for _ in graph),
        cost=tuple(rng.randint(*costs) for _ in graph),
        edges=tuple((u, v, rng.randint(1, 20)) for u, v in graph.edges),
        alpha=alpha,
    )


def compile_kernels():
    rftfl.solve(random_tree(100, CHEAP, 0), method="tree")
    rftfl.solve(random_tree(15, CHEAP, 0), method="exhaustive")


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return result, time.perf_counter() - start


def command(*arguments):
    """The JSON of a whole `rftfl` command, its seconds, and its peak memory in megabytes."""
    start = time.perf_counter()
    line = [sys.executable, "-m", "rftfl", *map(str, arguments), "--json"]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(output), time.perf_counter() - start, usage.ru_maxrss // 1024


def solve_command(instance, *options):
    with tempfile.TemporaryDirectory() as folder:
        rftfl.write(instance, Path(folder, "instance.json"))
        return command("solve", Path(folder, "instance.json"), *options)


def table(*headers):
    print("\n| " + " | ".join(headers) + " |\n|" + "---|" * len(headers))


def row(*cells):
    shown = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(shown) + " |", flush=True)


def span(costs):
    return f"{costs[0]}..{costs[1]}"
