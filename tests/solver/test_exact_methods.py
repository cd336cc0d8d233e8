"""Every exact method against the definition, and the limits that they share."""

import random
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl.solver.exhaustive import kernels
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.methods import METHODS, Method
from rftfl.solver.shared.task import Progress, Task

import oracle
from other_solvers import needs_cpsat
from samples import any_graph, random_graph

EXACT = [{"method": "exhaustive"}, {"method": "z3"}, {"method": "z3", "probing": False}, {}]
EXACT += [pytest.param({"method": "cpsat"}, marks=needs_cpsat, id="cpsat")]


@pytest.mark.parametrize("options", EXACT, ids=str)
def test_optima_and_decisions_match_the_definition(options):
    for seed in range(70):
        graph = any_graph(seed, (2, 7))
        optimum = oracle.optimum(graph)
        best = rftfl.solve(graph, **options)
        assert (best.status, best.cost, best.lower_bound) == ("optimal", optimum, optimum)
        assert oracle.cost(graph, best.open) == optimum
        within = rftfl.decide(graph, optimum, **options)
        assert (within.answer, oracle.cost(graph, within.open)) == ("yes", optimum)
        if optimum:
            assert rftfl.decide(graph, optimum - Fraction(1, 10**20), **options).answer == "no"


@pytest.mark.parametrize("probing", [True, False])
@pytest.mark.slow
def test_z3_matches_exhaustive_on_larger_trees(probing):
    for seed in range(25):
        graph = random_graph(seed, (9, 12), alpha=1 + seed % 4 // 3)
        expected = rftfl.solve(graph, method="exhaustive").cost
        assert rftfl.solve(graph, method="z3", probing=probing).cost == expected


def test_the_compiled_table_equals_the_plain_one(monkeypatch):
    monkeypatch.setattr(kernels, "_SLICE", 32)
    for seed in range(60):
        task = Task(rftfl.from_networkx(any_graph(seed, (2, 10))).network)
        assert kernels.cheapest_set(task) == exhaustive.cheapest_set(task)


def test_exhaustive_takes_25_nodes():
    tree = rftfl.reduce(rftfl.Source("subset-sum", [3, 5, 7, 11], 15), "unit-demand")
    assert (len(tree), rftfl.solve(tree, method="exhaustive").cost) == (25, 7 * 4 + 13)


@pytest.mark.parametrize(
    ("graph", "options", "reason"),
    [
        (nx.path_graph(27), {}, "the limit is 26"),
        (nx.path_graph(26), {"memory_limit": 100}, "memory limit"),
        (random_graph(0, (22, 22), palettes=[[1, 10**30]]), {}, "past 64 bits"),
    ],
)
def test_exhaustive_refuses_what_it_cannot_finish(graph, options, reason):
    with pytest.raises(rftfl.Refused, match=reason):
        rftfl.solve(graph, method="exhaustive", **options)


@pytest.mark.parametrize(
    ("method", "items", "seconds"), [("z3", 40, 1.5), ("exhaustive", 8, 0), ("tree", 40, 1)]
)
def test_a_time_limit_gives_unknown_or_feasible(method, items, seconds):
    rng = random.Random(0)
    values = [rng.randrange(2**40) for _ in range(items)]
    tree = rftfl.reduce(rftfl.Source("subset-sum", values, sum(values[::2])), "unit-length")
    decision = rftfl.decide(tree, method=method, time_limit=seconds)
    assert (decision.answer, decision.stopped) == ("unknown", "time limit")
    best = rftfl.solve(tree, method=method, time_limit=seconds)
    assert best.status == "feasible"
    assert best.lower_bound <= tree.graph["budget"] <= best.cost == rftfl.cost(tree, best.open).cost


@pytest.mark.parametrize(("lower", "cost"), [(0, 3), (9, 5)])
def test_the_driver_catches_a_search_that_lies(monkeypatch, lower, cost):
    liar = Method(lambda _: iter([Progress(lower, frozenset({0, 2}), cost)]), lambda _: None)
    monkeypatch.setitem(METHODS, "liar", liar)
    with pytest.raises(RuntimeError, match="a set that costs 5"):
        rftfl.solve(nx.path_graph(3), method="liar")
