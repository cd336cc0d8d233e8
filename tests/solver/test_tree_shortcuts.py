"""The marginals, the core, rounding to machine words and the approximation scheme."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import rftfl
from rftfl.model.cost import price
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_one_failure import long_numbers, sweep, windows
from rftfl.solver.tree_one_failure.search import compile_kernels
from rftfl.solver.tree_one_failure.workspace import Workspace

from samples import PALETTES, random_graph

SPARSE = [*PALETTES, [0] * 9 + [7], range(200, 600)]
LONG = [
    [[10**30, 10**30 + 1, 2 * 10**30, 0], [1, 2, 3]],
    [[Fraction(random.Random(k).randrange(10**18), 10**17) for k in range(99)]],
    [[0, 1, 10**9, 10**30, 10**60], [Fraction(1, 3), 1 + Fraction(1, 10**25), 1]],
]


def bounds(graph, search):
    """The best bound and the best cost that a search reports, each set priced again."""
    network = rftfl.from_networkx(graph).network
    reports = list(search(network))
    found = [report for report in reports if report.sites]
    assert all(price(network, report.sites).total == report.cost for report in found)
    return tuple(map(network.value, (max(r.lower for r in reports), min(r.cost for r in found))))


def plain(network, **task):
    return windows.WindowSearch(Workspace(network, True, 2**30), Task(network, **task)).reports()


def rounded(network, **task):
    return long_numbers.RoundedSearch(Task(network, **task)).reports()


@pytest.mark.parametrize("sizes", [(4, 14), (30, 70)])
def test_the_marginals_and_the_core_change_no_answer(monkeypatch, sizes):
    monkeypatch.setattr(Workspace, "_are_many", lambda *_: True)
    monkeypatch.setattr(windows, "_FEW_NODES", 0)
    for seed in range(400 if sizes[0] < 10 else 80):
        graph = random_graph(seed, sizes, palettes=SPARSE)
        other = rftfl.solve(graph, method="exhaustive" if sizes[0] < 10 else "tree-failures").cost
        assert bounds(graph, plain) == (other, other), seed


@pytest.mark.parametrize("palettes", LONG, ids=["near ties", "doubles", "all sizes"])
@pytest.mark.parametrize("enumerating", [True, False])
def test_long_numbers_give_the_exact_optimum(monkeypatch, palettes, enumerating):
    monkeypatch.setattr(long_numbers, "_MOST_DOUBTS_TO_ENUMERATE", 10 if enumerating else -1)
    for seed in range(40):
        graph = random_graph(seed, (5, 10), palettes=palettes)
        optimum = rftfl.solve(graph, method="exhaustive").cost
        assert bounds(graph, rounded) == (optimum, optimum), seed


@pytest.mark.parametrize("bits", [6, 10, 14])
def test_even_very_coarse_rounding_gives_the_exact_optimum(monkeypatch, bits):
    monkeypatch.setattr(long_numbers, "_BITS", bits)
    monkeypatch.setattr(Workspace, "_are_many", lambda *_: bits == 10)
    for seed in range(60):
        graph = random_graph(seed, (6, 14), palettes=[range(1, 1000), range(1, 30), [0, 5, 500]])
        optimum = rftfl.solve(graph, method="exhaustive").cost
        assert bounds(graph, rounded) == (optimum, optimum), seed


def test_long_numbers_are_decided_at_the_last_digit():
    compile_kernels()
    for seed in range(6):
        graph = random_graph(seed, (45, 50), palettes=LONG[1])
        optimum = bounds(
            graph, lambda n: windows.WindowSearch(Workspace(n, False, 2**30), Task(n)).reports()
        )[0]
        assert rftfl.decide(graph, optimum, method="tree").cost == optimum
        assert rftfl.decide(graph, optimum - Fraction(1, 10**99), method="tree").answer == "no"


@pytest.mark.parametrize("search", [plain, rounded])
def test_the_scheme_keeps_its_gap_on_reduced_trees(search):
    for seed in range(24):
        rng, gap = random.Random(seed), Fraction(1, 10 ** (3 + seed % 5))
        items = [rng.randrange(2**24) for _ in range(13)]
        source = rftfl.Source("subset-sum", items, rng.randrange(sum(items)))
        reduction = rftfl.reduction_for(("unit-length", "unit-demand")[seed % 2])
        tree = reduction.instance(source)
        optimum = tree.budget + reduction.gap(source) * rftfl.solve_source(source).miss
        lower, cost = bounds(tree.to_networkx(), lambda network, gap=gap: search(network, gap=gap))
        assert (1 - gap) * cost <= lower <= optimum <= cost


def test_the_scheme_keeps_fronts_short_where_the_exact_search_cannot_finish(monkeypatch):
    rng, longest = random.Random(0), []

    def measured(*arguments):
        swept = sweep.sweep(*arguments)
        longest.append(max(swept.start[1:] - swept.start[:-1]))
        return swept

    monkeypatch.setattr(windows, "sweep", measured)
    items = [rng.randrange(2**80) for _ in range(70)]
    tree = rftfl.reduce(rftfl.Source("subset-sum", items, sum(items[::2])), "unit-length")
    best = rftfl.solve(tree, method="tree", gap="1e-5")
    assert (best.stopped, best.gap <= Fraction(1, 10**5)) == ("gap limit", True)
    assert best.lower_bound <= tree.graph["budget"] <= best.cost
    assert max(longest) <= 16 * len(tree) * 10**5


def test_a_star_of_many_lengths_is_proved_in_little_memory():
    rng, star = random.Random(0), nx.star_graph(999)
    nx.set_node_attributes(star, {v: rng.randint(250_000, 750_000) for v in star}, "cost")
    nx.set_edge_attributes(star, {e: rng.randint(1, 10_000) for e in star.edges}, "length")
    best = rftfl.solve(star, method="tree", memory_limit=400)
    # No leaf saves what it costs, so only two sites open, near the centre.
    instance, nearest = (
        rftfl.from_networkx(star),
        sorted(star[0], key=lambda v: star[0][v]["length"]),
    )
    pairs = min(rftfl.cost(instance, pair).cost for pair in combinations([0, *nearest[:20]], 2))
    assert (best.status, best.cost) == ("optimal", pairs)
