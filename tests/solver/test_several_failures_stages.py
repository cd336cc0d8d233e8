"""Each stage of the several-failures solver against its definition, in the tightest windows."""

import random
from functools import cache
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest

from rftfl.model.network import Network
from rftfl.solver.shared import compiled
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_failures import balls, beam, labels, points, reference, windows, workspace
from rftfl.solver.tree_failures.arrays import LossWindow, NoRoom

from searches import (
    COMPILED,
    assert_true_all_the_way,
    batches,
    distances,
    feasible_sets,
    near_ties,
    optima,
    proved,
    small_tree,
)


@pytest.fixture(autouse=True)
def small_tables(monkeypatch):
    monkeypatch.setattr(workspace, "_FIRST_BALL", 2)
    monkeypatch.setattr(workspace, "_FIRST_ROWS", 64)


def space_for(network):
    return workspace.Workspace(network, COMPILED, 2**30)


def some_tree(seed, most=8):
    return small_tree(seed, (3, most), (1, 2, 2, 3)[seed % 4])


@batches(60, 30)
def test_a_ball_and_its_rules_follow_the_definition(seeds):
    for seed in seeds:
        network, rng = small_tree(seed, (4, 10), 1 + seed % 3), random.Random(seed)
        space, alpha = space_for(network), network.alpha
        ball, nodes, distance = space._ball, space._nodes, distances(network)
        v, size = rng.randrange(network.size), rng.randint(2, network.size)
        space._run(balls.survey)(space.tree, v, size, ball)
        hops = nx.shortest_path_length(nx.Graph(edge[:2] for edge in network.edges), nodes[v])
        ranked = sorted(nodes, key=lambda u: (distance[nodes[v]][u], hops[u], nodes.index(u)))
        assert [nodes[u] for u in ball.links[:size, balls.NODE]] == ranked[:size]
        for r in range(1, size):
            near, far = ranked[:r], ranked[r:]
            hole = {u: min(distance[u][x] for x in far) for u in near}
            assert ball.hole[r, :r].tolist() == list(hole.values())
            saving = {
                x: sum(network.demand[u] * max(hole[u] - distance[u][x], 0) for u in near)
                for x in near
            }
            lo = rng.choice(network.cost) * alpha + rng.randint(0, 1)
            pays = any(
                sum(network.cost[x] for x in sites) < min([*map(saving.get, sites), *limit])
                for count, limit in ((alpha, [lo]), (alpha + 1, []))
                for sites in combinations(near, count)
            )
            assert space._run(balls.opening_pays)(space.tree, ball, r, alpha, lo) == pays, seed


def assert_survives(space, network, window, kept, width):
    """`kept` is an optimum in the window: a sweep finds one, or owns up to what it cut."""
    graph, cost_of = space.graph(window), {each.sites: each.cost for each in feasible_sets(network)}
    for _ in range(2):
        bounds, bound, floor = space.bounds(graph, window)
        assert bound <= kept.cost
        assert floor <= kept.c
        swept = space.sweep(graph, window, bounds, width)
        assert min(cost_of.get(swept.sites, window.cutoff), swept.least_missed) <= kept.cost
        assert cost_of.get(swept.sites, 0) < window.cutoff
        assert width < 1000 or swept.least_missed >= window.cutoff
        graph = space.pruned(graph, bounds.inside, bounds.is_useful, window)


@batches(160, 8)
def test_an_optimum_survives_every_rule_in_the_tightest_window(seeds):
    for seed in seeds:
        space, rng = space_for(network := some_tree(seed)), random.Random(seed)
        free = {v for v, cost in enumerate(network.cost) if not cost}
        kept = rng.choice([each for each in optima(network) if free <= each.sites])
        assert space.solve_without_failures()[0] <= kept.c
        lo, hi = rng.choice([0, kept.worst, kept.worst]), kept.worst + rng.choice([0, 0, 0, 3])
        window = LossWindow(lo, hi, kept.cost + rng.choice([1, 1, 1, 4]))
        assert_survives(space, network, window, kept, rng.choice([1, 2, 1000]))


@batches(12, 3)
def test_no_kernel_writes_past_a_full_table(monkeypatch, seeds):
    """Interpreted, since compiled code does not check its indices. Every table fills up first."""
    monkeypatch.setattr(workspace, "_FIRST_ROWS", 1)
    monkeypatch.setattr(workspace, "_GROWTH", 2)
    end_of_ranks = compiled.interpreted(labels._end_of_ranks)

    def within_the_ball(tree, ball, prefix, alpha, top, *rest):
        assert prefix[-1] < top
        return end_of_ranks(tree, ball, prefix, alpha, top, *rest)

    monkeypatch.setattr(labels, "_end_of_ranks", within_the_ball)
    monkeypatch.setattr(compiled, "_plain_version", cache(compiled._plain_version.__wrapped__))
    for seed in seeds:
        space = workspace.Workspace(network := some_tree(seed, 7), False, 2**30)
        kept = max(optima(network), key=lambda each: len(each.sites))
        space.solve_without_failures()
        assert len(space.graph(LossWindow(0, 0, 0)).labels.ranks) == 0
        assert_survives(space, network, LossWindow(0, kept.cost, 2 * kept.cost + 1), kept, 1000)


def test_the_table_of_unions_can_fill_up():
    full = beam.Beam(1, None, None, np.zeros((3, 2), np.int32), np.array([3, 0]))
    with pytest.raises(NoRoom):
        compiled.interpreted(beam._union)(None, full, 1, 2)


def test_a_ball_that_outgrows_its_table_is_a_memory_limit(monkeypatch):
    monkeypatch.setattr(workspace, "_LARGEST_BALL", 3)
    network = Network((1,) * 6, (99,) * 6, tuple((v, v + 1, 1) for v in range(5)))
    with pytest.raises(MemoryError):
        space_for(network).solve_without_failures()


def test_an_optimistic_point_has_the_least_cost_and_the_least_additions():
    for first, second in permutations([(10, 19, 11), (14, 15, 20)]):
        points.lower(points.cases_for(1, []), bound := np.array(first), np.array(second), 99)
        assert bound.tolist() == [10, 10 + 1, 10 + 1]


@pytest.fixture
def starved(monkeypatch):
    monkeypatch.setattr(windows, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(windows, "_WIDTH_GROWTH", 2)


def search(task):
    return windows.WindowSearch(space_for(task.network), task).reports()


@batches(36, 3)
@pytest.mark.usefixtures("starved")
def test_a_starved_search_says_only_what_is_true(seeds):
    for seed in seeds:
        network = some_tree(seed, 7)
        assert_true_all_the_way(search, network, feasible_sets(network)[0].cost)


@batches(4, 1)
@pytest.mark.usefixtures("starved")
def test_a_starved_beam_still_finds_the_best_of_many_near_ties(seeds):
    network, optimum = near_ties(seeds[0], 5)
    assert proved(search(Task(network)), network) == optimum


@batches(24, 8)
def test_the_reference_says_only_what_is_true(seeds):
    for seed in seeds:
        network = some_tree(seed, 5)
        assert proved(reference.search(Task(network)), network) == feasible_sets(network)[0].cost
