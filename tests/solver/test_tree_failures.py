import os
import signal
import threading
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_failures import reference, windows, workspace
from rftfl.solver.tree_failures.search import compile_kernels, pruned_search

import oracle
import searches
from other_solvers import needs_cpsat
from samples import random_graph


def proved(graph, search):
    network = rftfl.from_networkx(graph).network
    return network.value(searches.proved(search(Task(network)), network))


def compiled(graph):
    return proved(graph, lambda task: pruned_search(task, True))


def test_reference_compiled_and_interpreted_follow_the_definition():
    for seed in range(60):
        graph = random_graph(seed, (2, 7), alpha=1 + seed % 5)
        interpreted = proved(graph, lambda task: pruned_search(task, False))
        assert {proved(graph, reference.search), compiled(graph), interpreted} == {
            oracle.optimum(graph)
        }


@pytest.mark.parametrize(
    "seeds", [range(200), pytest.param(range(200, 1500), marks=pytest.mark.slow)]
)
def test_compiled_equals_exhaustive(seeds):
    for seed in seeds:
        graph = random_graph(seed, (12, 15), alpha=1 + seed % 3)
        assert compiled(graph) == rftfl.solve(graph, method="exhaustive").cost


def test_it_equals_the_other_tree_solver_with_one_failure():
    for seed in range(60):
        graph = random_graph(seed, (30, 120))
        assert compiled(graph) == rftfl.solve(graph, method="tree").cost


@needs_cpsat
@pytest.mark.slow
def test_it_equals_cpsat_past_exhaustive_search():
    for seed in range(6):
        graph = random_graph(seed, (30, 40), alpha=2, palettes=[range(1, 21)])
        assert compiled(graph) == rftfl.solve(graph, method="cpsat").cost


def test_a_narrow_beam_small_balls_and_small_tables_change_no_answer(monkeypatch):
    graphs = [random_graph(seed, (16, 19), alpha=2, palettes=[range(1, 30)]) for seed in range(30)]
    monkeypatch.setattr(windows, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(workspace, "_FIRST_BALL", 2)
    monkeypatch.setattr(workspace, "_FIRST_ROWS", 4)
    assert [compiled(g) for g in graphs] == [
        rftfl.solve(g, method="exhaustive").cost for g in graphs
    ]


@pytest.mark.parametrize("alpha", [2, 4, 6, 8])
@pytest.mark.slow
def test_decisions_at_and_just_below_the_optimum(alpha):
    for seed in range(20 if alpha < 6 else 2):
        graph = random_graph(seed, (9, 10), alpha=alpha, palettes=[range(5), range(1, 21)])
        optimum = rftfl.solve(graph, method="exhaustive").cost
        assert rftfl.decide(graph, optimum, method="tree").cost == optimum
        assert rftfl.decide(graph, optimum - Fraction(1, 10**9), method="tree").answer == "no"


def test_numbers_past_a_machine_word():
    for seed in range(4):
        graph = random_graph(seed, (8, 9), alpha=2, palettes=[[1, 2, 10**30, 10**30 + 1]])
        assert rftfl.solve(graph, method="tree").cost == oracle.optimum(graph)


@pytest.fixture
def slow_tree():
    compile_kernels()
    graph = random_graph(3, (600, 600), alpha=3, palettes=[range(1, 21)])
    nx.set_node_attributes(graph, 400, "cost")
    return graph


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"memory_limit": 40}, "memory limit"),
        ({"time_limit": 0.3}, "time limit"),
        ({}, "interrupted"),
    ],
)
@pytest.mark.slow
def test_a_limit_or_ctrl_c_gives_true_bounds(slow_tree, limit, reason):
    if not limit:
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    best = rftfl.solve(slow_tree, method="tree", **limit)
    assert (best.status, best.stopped) == ("feasible", reason)
    # Fewer failures cost no more, and the bound is at least the cost of opening four sites.
    assert 1600 <= best.lower_bound <= rftfl.solve(slow_tree, method="approx").cost
    assert best.cost == rftfl.cost(slow_tree, best.open).cost


def test_what_is_out_of_reach_is_refused_and_auto_moves_on():
    with pytest.raises(rftfl.Refused, match="too many for it with alpha 9"):
        rftfl.solve(nx.path_graph(21), method="tree", alpha=9)
    assert rftfl.solve(nx.path_graph(21), alpha=9).method == "exhaustive"
    assert rftfl.solve(nx.path_graph(40), alpha=2).method == "tree"


def test_the_two_tree_solvers_have_no_record_that_numba_would_confuse():
    from rftfl.solver.tree_failures import arrays
    from rftfl.solver.tree_one_failure import rooted

    def shapes(module):
        return {(name, x._fields) for name, x in vars(module).items() if hasattr(x, "_fields")}

    assert shapes(rooted)
    assert shapes(rooted).isdisjoint(shapes(arrays))
