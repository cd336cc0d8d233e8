"""Every exact method against the definition, and the limits that they share."""

import random
from fractions import Fraction

import pytest

import rftfl

import oracle
from other_solvers import needs_cpsat
from samples import any_graph, random_graph

EXACT = [{"method": "exhaustive"}, {"method": "z3"}, {"method": "z3", "probing": False}, {}]
EXACT += [pytest.param({"method": "cpsat"}, marks=needs_cpsat, id="cpsat")]


@pytest.mark.parametrize("options", EXACT, ids=str)
@pytest.mark.slow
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


def test_exhaustive_takes_25_nodes():
    tree = rftfl.reduce(rftfl.Source("subset-sum", [3, 5, 7, 11], 15), "unit-demand")
    assert (len(tree), rftfl.solve(tree, method="exhaustive").cost) == (25, 7 * 4 + 13)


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
