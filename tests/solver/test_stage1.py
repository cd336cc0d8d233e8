"""The first stage's parts, each against its own bound, on instances with fractional optima."""

import math
import random
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest
from scipy.optimize import linprog

import rftfl
from rftfl.solver.approx import relaxation, stage1
from rftfl.solver.approx.dual_ascent import dual_ascent_bound
from rftfl.solver.approx.greedy import greedy_sites
from rftfl.solver.approx.relaxation import ONE, lagrangian_bound, solve_relaxation
from rftfl.solver.approx.rounding import derandomise, lotteries
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.task import Task

import oracle
from samples import any_graph, random_graph


def priced(graph, *kinds):
    """Nodes take the (demand, cost) pairs in turn, and edges have length 1."""
    for node in graph:
        graph.nodes[node].update(zip(("demand", "cost"), kinds[node % len(kinds)], strict=True))
    nx.set_edge_attributes(graph, 1, "length")
    return graph


# Graph, the y of each cheap site, the value of the relaxation, and the whole-number optimum.
FRACTIONAL = {
    "4-cycle": (priced(nx.cycle_graph(4), (1, 2)), Fraction(1, 3), Fraction(16, 3), 6),
    "5-cycle": (priced(nx.cycle_graph(5), (1, 3)), Fraction(1, 3), Fraction(25, 3), 9),
    "6-cycle": (priced(nx.cycle_graph(6), (1, 100), (0, 2)), Fraction(1, 2), 6, 7),
    "Petersen": (priced(nx.petersen_graph(), (1, 3)), Fraction(1, 4), 15, 16),
    "Heawood": (priced(nx.heawood_graph(), (1, 100), (0, 3)), Fraction(1, 3), 14, 16),
}
fractional = pytest.mark.parametrize(
    ("graph", "y", "value", "optimum"), FRACTIONAL.values(), ids=FRACTIONAL
)


def orders_of(graph):
    return DistanceOrders(Task(rftfl.from_networkx(graph).network))


def cheap_sites(graph):
    return [node for node, cost in graph.nodes(data="cost") if cost < 100]


def ordinary_cost(graph, sites, shipping_weight=1):
    return oracle.opening(graph, sites) + shipping_weight * oracle.shipping(graph, sites)


def textbook_relaxation(graph):
    """The opening and shipping parts of the optimum of the model with a variable for each pair."""
    n, distance = len(graph), oracle.distances(graph)
    pairs = list(product(range(n), repeat=2))
    money = [float(graph.nodes[i]["cost"]) for i in range(n)]
    money += [float(graph.nodes[j]["demand"] * distance[j][i]) for j, i in pairs]
    served = [[0] * n + [j == client for j, _ in pairs] for client in range(n)]
    only_open = [[-(k == p[1]) for k in range(n)] + [q == p for q in pairs] for p in pairs]
    paid = linprog(money, only_open, [0] * n * n, served, [1] * n).x * money
    return paid[:n].sum(), paid[n:].sum()


def graphs_with_demand(count, sizes):
    graphs = (random_graph(seed, sizes, cycles=6) for seed in range(count))
    return [graph for graph in graphs if any(w for _, w in graph.nodes(data="demand"))]


@fractional
def test_the_bound_is_the_known_value_of_the_relaxation(graph, y, value, optimum):
    first = rftfl.paper.first_stage(graph)
    assert value - Fraction(1, 10**6) < first.lower_bound <= value
    assert optimum <= first.cost == ordinary_cost(graph, first.r1) <= Fraction(3, 2) * value


@fractional
@pytest.mark.parametrize(
    ("gamma", "shipping_weight"), [(stage1.BYRKA_GAMMA, 1), (stage1.weighted_gamma(2), 3)]
)
def test_the_rounding_alone_keeps_its_two_factors(graph, y, value, optimum, gamma, shipping_weight):
    opening = y * oracle.opening(graph, cheap_sites(graph))
    orders = orders_of(graph)
    draws = lotteries(orders, dict.fromkeys(cheap_sites(graph), math.ceil(y * ONE)), gamma)
    distance = oracle.distances(graph)
    expected_opening = expected_shipping = 0
    for outcome in product(*([*d.items(), (None, ONE - sum(d.values()))] for d in draws)):
        if chance := math.prod(share / ONE for _, share in outcome):
            sites = [site for site, _ in outcome if site is not None]
            expected_opening += chance * oracle.opening(graph, sites)
            expected_shipping += chance * oracle.shipping(graph, sites, distance)
    assert expected_opening <= gamma * opening * (1 + 1e-9)
    assert expected_shipping <= (1 + 2 * math.exp(-gamma)) * (value - opening)
    rounded = derandomise(orders, draws, shipping_weight)
    expectation = expected_opening + shipping_weight * expected_shipping
    assert ordinary_cost(graph, rounded, shipping_weight) <= expectation + 1e-9


@fractional
def test_the_greedy_alone_keeps_its_two_factors(graph, y, value, optimum):
    opening = y * oracle.opening(graph, cheap_sites(graph))
    cost = ordinary_cost(graph, greedy_sites(orders_of(graph)))
    assert optimum <= cost <= 1.11 * opening + 1.7764 * (value - opening)


def test_the_rounding_keeps_its_factors_for_any_fractional_solution():
    rng = random.Random(0)
    for graph in graphs_with_demand(150, (4, 12)):
        y = {site: Fraction(rng.randint(1, 4), 16) for site in graph}
        y[0] = max(y[0], 1 - sum(y.values()) + y[0])
        shipping = 0
        for client, distance in oracle.distances(graph).items():
            missing = 1
            for site in sorted(graph, key=distance.get):
                shipping += graph.nodes[client]["demand"] * distance[site] * min(y[site], missing)
                missing -= min(y[site], missing)
        opening = sum(y[site] * cost for site, cost in graph.nodes(data="cost"))
        orders = orders_of(graph)
        draws = lotteries(orders, {s: int(y[s] * ONE) for s in y}, stage1.BYRKA_GAMMA)
        cost = ordinary_cost(graph, derandomise(orders, draws, 1))
        assert cost <= 1.6774 * opening + 1.3738 * shipping


@pytest.mark.parametrize("few_nodes", [0, 24], ids=["rows as needed", "all rows"])
def test_the_relaxation_and_the_greedy_against_the_textbook_model(monkeypatch, few_nodes):
    monkeypatch.setattr(relaxation, "_FEW_NODES", few_nodes)
    for graph in graphs_with_demand(80, (3, 12)):
        opening, shipping = textbook_relaxation(graph)
        orders = orders_of(graph)
        greedy = greedy_sites(orders)
        assert ordinary_cost(graph, greedy) <= 1.11 * opening + 1.7764 * shipping + 1e-9
        lower = orders.network.value(solve_relaxation(orders, greedy).lower)
        assert float(lower) == pytest.approx(opening + shipping, rel=1e-6, abs=1e-6)


def test_wrong_duals_give_a_weak_bound_and_never_a_false_one():
    rng = random.Random(0)
    graph, _, value, _ = FRACTIONAL["Petersen"]
    for _ in range(200):
        duals = {client: rng.randrange(4 * ONE) for client in graph}
        assert lagrangian_bound(orders_of(graph), duals) <= value


@pytest.mark.parametrize("name", ["byrka", "weighted"])
def test_a_first_stage_that_misses_its_bound_is_reported_as_uncertified(monkeypatch, name):
    graph = priced(nx.cycle_graph(9), (1, 50))
    assert rftfl.solve(graph, method="approx", stage1=name).approximation.guarantee
    for part in ("greedy_sites", "derandomise"):
        monkeypatch.setattr(stage1, part, lambda *_: frozenset(graph))
    assert rftfl.solve(graph, method="approx", stage1=name).approximation.guarantee is None


def test_dual_ascent_never_passes_the_optimum_and_often_meets_it():
    met = 0
    for seed in range(100):
        graph = any_graph(seed)
        network = rftfl.from_networkx(graph).network
        costs = (
            oracle.opening(graph, s) + oracle.shipping(graph, s) for s in oracle.subsets(graph, 1)
        )
        bound, optimum = network.value(dual_ascent_bound(DistanceOrders(Task(network)))), min(costs)
        assert bound <= optimum
        met += bound == optimum
    assert met > 60
