from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import rftfl
from rftfl import paper
from rftfl.solver.approx import search

import oracle
from samples import any_graph, path, random_graph

GUARANTEES = {
    "byrka": {1: "6.5", 2: "16.5", 3: "24"},
    "weighted": {1: "5.236", 2: "9.064", 3: "15.006"},
    "exact": {1: "5", 2: "9", 3: "15"},
}


@pytest.mark.parametrize("as_printed", [False, True])
@pytest.mark.parametrize("stage1", GUARANTEES)
def test_every_run_is_certified_and_within_its_guarantee(stage1, as_printed):
    for seed in range(0, 240, 2 if stage1 == "exact" else 1):
        graph = any_graph(seed, (2, 10))
        optimum = rftfl.solve(graph, method="exhaustive").cost
        found = rftfl.solve(graph, method="approx", stage1=stage1, as_printed=as_printed)
        stages = found.approximation
        if any(w for _, w in graph.nodes(data="demand")):
            assert stages.guarantee == Fraction(GUARANTEES[stage1][graph.graph["alpha"]])
        assert found.lower_bound <= optimum <= found.cost <= stages.guarantee * optimum
        assert sorted(stages.r1 + stages.r2) == sorted(found.open)
        assert found.gap * found.cost == found.cost - found.lower_bound


def every_candidate(graph, r1, thresholds):
    concentrated, alpha = paper.concentrate_demand(graph, r1), graph.graph["alpha"]
    for threshold in thresholds:
        if alpha == 1:
            r2 = paper.bounded_backup(concentrated, r1, threshold)
        else:
            r2 = paper.alpha_bounded_backup(concentrated, r1, threshold, alpha)
        if r2 is not None:
            yield r2


@pytest.mark.parametrize("as_printed", [False, True])
def test_skipping_thresholds_changes_no_result(as_printed):
    for seed in range(60):
        graph = any_graph(seed, (3, 6))
        found = rftfl.solve(graph, method="approx", as_printed=as_printed)
        r1, alpha = found.approximation.r1, graph.graph["alpha"]
        concentrated, distance = paper.concentrate_demand(graph, r1), oracle.distances(graph)
        prices = {concentrated.nodes[r]["demand"] * d for r in r1 for d in distance[r].values()}
        if as_printed:
            sums = {sum(some) for k in range(alpha + 1) for some in combinations(prices, k)}
            judged_on, thresholds = concentrated, sums
        else:
            judged_on, thresholds = graph, prices | {Fraction(price, 2) for price in prices}
        costs = [oracle.cost(judged_on, r1 + r2) for r2 in every_candidate(graph, r1, thresholds)]
        assert oracle.cost(judged_on, found.open) == min(costs)


def test_incremental_pricing_picks_the_same_set(monkeypatch):
    graphs = [any_graph(seed, (20, 40)) for seed in range(30)]
    plain = [rftfl.solve(graph, method="approx") for graph in graphs]
    monkeypatch.setattr(search, "_FEWEST_TO_REUSE", 0)
    assert [rftfl.solve(graph, method="approx") for graph in graphs] == plain


def ratio(graph, **options):
    found = rftfl.solve(graph, method="approx", stage1="exact", **options)
    return Fraction(found.cost, oracle.optimum(graph))


def test_the_path_that_nearly_reaches_5_as_printed():
    graph = path([4002, 1000, 1001], [0, 0, 1, 0], [1, 0, 10**6, 2])
    assert (ratio(graph, as_printed=True), ratio(graph)) == (Fraction(5003, 1003), 1)


def test_the_path_that_nearly_reaches_3():
    assert ratio(path([4, 2, 2], [0, 0, 1000, 0], [1, 0, 99828, 2])) == Fraction(6001, 2002)


@pytest.mark.parametrize("as_printed", [False, True])
def test_the_tree_that_nearly_reaches_9_with_two_failures(as_printed):
    graph = nx.Graph(alpha=2)
    graph.add_node("hub", demand=1001, cost=10**9)
    for node, parent, length, demand, cost in [
        ("free", "hub", 1000, 0, 0),
        ("a", "hub", 1001, 0, 1),
        ("b", "hub", 1001, 0, 1),
        ("u", "hub", 3000, 1000, 0),
        ("busy", "u", 1, 1000, 0),
        ("c", "u", 1, 0, 2),
        ("d", "u", 1, 0, 2),
    ]:
        graph.add_node(node, demand=demand, cost=cost)
        graph.add_edge(parent, node, length=length)
    assert ratio(graph, as_printed=as_printed) == Fraction(9002000, 1004004)


def test_an_empty_ball_discards_the_threshold():
    edge = path([1], [1, 0], [1, 1])
    assert paper.bounded_backup(edge, [0], 0) is None
    assert paper.alpha_bounded_backup(edge, [0], 0, alpha=1) is None


def test_a_negative_count_opens_nothing():
    assert paper.alpha_bounded_backup(nx.star_graph(4), [0, 1, 2], 1, alpha=1) == ()


def test_thresholds_are_rational():
    graph = path([Fraction(1, 10), 1], [0, 1, 0], [Fraction(1, 10), 0, 0])
    assert paper.concentrated_backup(graph, [1], as_printed=True).cost == Fraction(1, 5)


def test_concentrating_moves_demand_and_frees_the_servers():
    graph = path([1, 1, 5], [Fraction(1, 2), 2, 3, 4], [7, 7, 7, 7])
    moved = paper.concentrate_demand(graph, [0, 3])
    assert list(moved.nodes.values()) == [
        {"demand": Fraction(11, 2), "cost": 0},
        {"demand": 0, "cost": 7},
        {"demand": 0, "cost": 7},
        {"demand": 4, "cost": 0},
    ]
    assert paper.concentrated_alpha_backup(moved, [0, 3], 2).r2


def test_five_failures_on_two_hundred_nodes_finish():
    graph = random_graph(3, (200, 200), cycles=20, alpha=5, palettes=[range(1, 21)])
    found = rftfl.solve(graph, method="approx")
    assert found.cost <= found.approximation.guarantee * found.lower_bound


@pytest.mark.parametrize(
    ("graph", "options", "reason"),
    [
        (nx.cycle_graph(5), {"stage1": "exact"}, "needs a tree"),
        (nx.path_graph(200), {"alpha": 12}, "worst 12 failures"),
        (
            random_graph(0, (200, 200), alpha=5, palettes=[range(1, 10**6)]),
            {"as_printed": True},
            "every sum of 5",
        ),
    ],
)
def test_refusals_give_the_reason(graph, options, reason):
    with pytest.raises(rftfl.Refused, match=reason):
        rftfl.solve(graph, method="approx", **options)
