"""The marginals, the core, rounding to machine words and the approximation scheme."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import rftfl
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_one_failure import long_numbers, sweep, windows
from rftfl.solver.tree_one_failure.rooted import Window
from rftfl.solver.tree_one_failure.search import compile_kernels
from rftfl.solver.tree_one_failure.workspace import Workspace

import searches
from samples import PALETTES, path, random_graph

SPARSE = [*PALETTES, [0] * 9 + [7], range(200, 600)]
LONG = [
    [[10**30, 10**30 + 1, 2 * 10**30, 0], [1, 2, 3]],
    [[Fraction(random.Random(k).randrange(10**18), 10**17) for k in range(99)]],
    [[0, 1, 10**9, 10**30, 10**60], [Fraction(1, 3), 1 + Fraction(1, 10**25), 1]],
]


def bounds(graph, search):
    network = rftfl.from_networkx(graph).network
    return tuple(map(network.value, searches.bounds(search(network), network)))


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


def test_the_scheme_ends_where_the_exact_search_cannot():
    rng = random.Random(0)
    items = [rng.randrange(2**80) for _ in range(70)]
    tree = rftfl.reduce(rftfl.Source("subset-sum", items, sum(items[::2])), "unit-length")
    best = rftfl.solve(tree, method="tree", gap="1e-5")
    assert (best.stopped, best.gap <= Fraction(1, 10**5)) == ("gap limit", True)
    assert best.lower_bound <= tree.graph["budget"] <= best.cost


def test_the_grid_keeps_fronts_short():
    rng = random.Random(0)
    items = [rng.randrange(2**30) for _ in range(14)]
    source = rftfl.Source("subset-sum", items, sum(items) // 2)
    network = rftfl.reduction_for("unit-length").instance(source).network
    space = Workspace(network, True, 2**30)
    search = windows.WindowSearch(space, Task(network))
    list(search.reports())
    # A cutoff one per cent above the optimum leaves nearly every subset in the running.
    window = Window(0, hi := search.best, search.best * 101 // 100)
    graph = space.hypergraph(space.labels(window), window)
    outside, useful = space.outside_bounds(graph, space.inside_bounds(graph, hi), window)
    graph = space.pruned(graph, outside, useful)

    def longest(grid):
        swept = sweep.sweep(space.tree, graph, outside, window, sweep.Precision(grid, 2**30))
        return max(swept.start[1:] - swept.start[:-1])

    assert longest(hi // 100) <= 101 < 1000 < longest(1)


def test_the_core_ends_on_a_rounded_tree():
    # Rounding makes every opening cost 0, so the cutoff stays above the best rounded cost.
    graph = path([0] * 397 + [1, 0], [10**40] + [0] * 398 + [7], [3, 4] + [5] * 398)
    best = rftfl.solve(graph, method="tree", time_limit=60)
    assert (best.status, best.cost) == ("optimal", 3 + 4 + 7)


def test_one_number_that_dwarfs_the_others():
    graph = random_graph(1, (120, 120), palettes=[range(1, 30)])
    # Either demand is enough to make the node's two nearest sites open.
    graph.nodes[0]["demand"], backup = 10**9, min(e["length"] for e in graph[0].values())
    modest = rftfl.solve(graph, method="tree-failures").cost
    graph.nodes[0]["demand"] = 10**30
    best = rftfl.solve(graph, method="tree", time_limit=60)
    assert (best.status, best.cost) == ("optimal", modest + (10**30 - 10**9) * backup)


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
