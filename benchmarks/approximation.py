"""True ratios of the approximate methods, and their time and memory on large graphs."""

import argparse
from statistics import mean

import rftfl

from common import (
    CHEAP,
    DEAR,
    command,
    compile_kernels,
    random_tree,
    row,
    solve_command,
    span,
    table,
    timed,
)

METHODS = {
    "approx --as-printed": {"method": "approx", "as_printed": True},
    "approx": {"method": "approx"},
    "approx --stage1 weighted": {"method": "approx", "stage1": "weighted"},
    "approx --stage1 exact": {"method": "approx", "stage1": "exact"},
    "local": {"method": "local"},
}


def true_ratios():
    sizes = (50, 100, 200, 500, 1000)
    families = [
        [random_tree(size, costs, seed) for size in sizes for seed in range(6)]
        for costs in (CHEAP, DEAR)
    ]
    for alpha, most in ((2, 1000), (3, 200)):
        seeds = range(30 // len(fitting := [size for size in sizes if size <= most]))
        families.append([random_tree(size, CHEAP, s, alpha) for size in fitting for s in seeds])
    table("Method", *(f"costs {span(c)}" for c in (CHEAP, DEAR)), "alpha 2", "alpha 3")
    optima = [[rftfl.solve(tree) for tree in family] for family in families]
    assert all(best.status == "optimal" for family in optima for best in family)
    for name, options in METHODS.items():
        cells = []
        for trees, bests in zip(families, optima, strict=True):
            found = [rftfl.solve(tree, **options).cost for tree in trees]
            ratios = [cost / best.cost for cost, best in zip(found, bests, strict=True)]
            cells.append(f"{mean(ratios):.4f} / {max(ratios):.3f}")
        row(f"`{name}`", *cells)


def large_graphs(pmed40):
    table("Instance", "Whole command, s", "Peak, MB", "Certified gap", "Time of `tree`, s")

    def report(name, found, seconds, megabytes, peer=""):
        assert found["approximation"]["guarantee"]
        row(name, seconds, megabytes, f"{1 - found['lower_bound'] / found['cost']:.2%}", peer)

    if pmed40:
        report("pmed40", *command("solve", pmed40, "--opening-cost", 100, "--method", "approx"))
    for costs in (CHEAP, DEAR):
        tree = random_tree(10_000, costs, 0)
        ran = solve_command(tree, "--method", "approx", "--stage1", "exact")
        report(f"10,000-node tree, costs {span(costs)}", *ran, timed(rftfl.solve, tree)[1])
    many = random_tree(200, CHEAP, 0, alpha=5)
    report("200-node tree, alpha 5", *solve_command(many, "--method", "approx"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pmed40", help="the OR-Library file")
    options = parser.parse_args()
    compile_kernels()
    true_ratios()
    large_graphs(options.pmed40)
