"""The contract of a reduction, held against every built-in one by the definitions alone."""

from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl import Source
from rftfl.reductions.variants import CONSTRUCTIONS

import oracle

SOURCES = [
    Source("subset-sum", [3, 5, 7], 8),
    Source("subset-sum", [3, 5, 7], 9),
    Source("subset-sum", [4], 0),
    Source("subset-sum", [4], 4),
    Source("subset-sum", [2, 3], 1000),
    Source("subset-sum", [0, 2, 0, 3], 3),
    Source("subset-sum", ["1/2", "1/3"], "5/6"),
    Source("subset-sum", [1, 2], "3/2"),
    Source("subset-sum", [10**30, 10**30 + 2], 10**30 + 2),
    Source("subset-sum", [10**30, 10**30 + 2], 10**30 + 1),
    Source("partition", [1, 2, 3]),
    Source("partition", [2, 2, 3]),
    Source("balanced-partition", [1, 2, 3]),
    Source("balanced-partition", [3, 0, 1, 2]),
    Source("balanced-partition", [3, 1, 1, 1]),
]


@pytest.mark.parametrize("source", SOURCES, ids=str)
@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("variant", CONSTRUCTIONS)
def test_contract(variant, integer, source):
    reduction = rftfl.reduction_for(variant, integer=integer)
    tree = rftfl.reduce(source, variant, integer=integer)
    budget = tree.graph["budget"]

    assert nx.is_tree(tree)
    assert len(tree) == reduction.size(source)
    lengths, demands = nx.get_edge_attributes(tree, "length"), dict(tree.nodes(data="demand"))
    assert set((lengths if reduction.uniform == "length" else demands).values()) == {1}
    (opening_cost,) = set(dict(tree.nodes(data="cost")).values())
    if integer:
        assert {type(x) for x in (*lengths.values(), *demands.values(), budget)} == {int}
    else:
        assert opening_cost == 1

    items, target = source.as_subset_sum
    for subset in oracle.subsets(items):
        facilities = reduction.forward(source, subset)
        miss = abs(sum(items[k] for k in subset) - target)
        assert oracle.cost(tree, facilities) == budget + reduction.gap(source) * miss
        assert tuple(reduction.extract(source, facilities)) == subset

    best = rftfl.solve(tree, method="z3")
    assert best.cost == budget + reduction.gap(source) * oracle.least_miss(items.values(), target)
    is_yes = oracle.is_yes(source.problem, source.items, source.target)
    assert (best.cost <= budget) == is_yes == rftfl.extract(tree, best.open).valid


@pytest.mark.parametrize("method", ["exhaustive", "z3", "tree"])
@pytest.mark.parametrize(
    ("target", "variant", "gap", "budget", "optimum", "far"),
    [
        (8, "unit-length", "1/212", 12, "12", [(3, 5)]),
        (9, "unit-length", "1/216", 12, "2593/216", [(3, 5), (3, 7)]),
        (8, "unit-demand", "1/304", 34, "34", [(3, 5)]),
        (9, "unit-demand", "1/312", 34, "10609/312", [(3, 5), (3, 7)]),
    ],
)
def test_worked_values(target, variant, gap, budget, optimum, far, method):
    source = Source("subset-sum", [3, 5, 7], target)
    tree = rftfl.reduce(source, variant)
    best = rftfl.solve(tree, method=method)
    assert rftfl.reduction_for(variant).gap(source) == Fraction(gap)
    assert (tree.graph["budget"], best.cost, best.status) == (budget, Fraction(optimum), "optimal")
    assert rftfl.extract(tree, best.open).items in far


@pytest.mark.parametrize("n", [1, 2, 50])
def test_closed_form_sizes_and_budgets(n):
    trees = [rftfl.reduce(Source("partition", range(1, n + 1)), v) for v in CONSTRUCTIONS]
    shapes = [(len(tree), tree.graph["budget"]) for tree in trees]
    assert shapes == [(3 * n + 2, 2 * n + 6), (5 * n + 5, 7 * n + 13)]
