from fractions import Fraction

import networkx as nx
import pytest

import rftfl

import oracle
from samples import any_graph, path


def test_it_finds_the_optimum_and_estimates_it():
    for seed in range(40):
        graph = any_graph(seed, (4, 10))
        optimum = rftfl.solve(graph, method="exhaustive").cost
        found = rftfl.solve(graph, method="milp")
        assert found.lower_bound <= found.cost == optimum
        if found.status != "optimal":
            assert found.floating_point_bound == pytest.approx(float(optimum), rel=1e-5)


def test_floating_point_never_says_no_or_optimal():
    tree = rftfl.reduce(rftfl.Source("subset-sum", [3, 5, 7], 9), "unit-length")
    assert rftfl.decide(tree, method="milp").answer == "unknown"
    assert rftfl.solve(tree, method="milp").status == "feasible"
    assert rftfl.decide(tree, "2593/216", method="milp").answer == "yes"


def test_numbers_that_no_double_holds():
    found = rftfl.solve(path([10**400] * 2, [1, 0, 1], [10**400, 1, 10**400]), method="milp")
    assert found.cost == 3 * 10**400 + 1


def test_an_instance_on_which_highs_rejects_its_own_solution():
    graph = path([1, 2], [7, 0, 18], [6, Fraction(1, 10), Fraction(8, 3)])
    graph.add_node(3, demand=1, cost=6)
    graph.add_edge(1, 3, length=1)
    found = rftfl.solve(graph, method="milp")
    assert (found.cost, found.stopped) == (oracle.optimum(graph), None)


def test_auto_picks_the_strongest_method_that_fits():
    assert rftfl.solve(nx.path_graph(30)).method == "tree"
    assert rftfl.solve(nx.cycle_graph(14)).method == "exhaustive"
    assert rftfl.solve(nx.path_graph(14), alpha=2).method == "exhaustive"
    assert rftfl.solve(nx.cycle_graph(500)).method == "local"
