import random

import rftfl
from rftfl.model.cost import price
from rftfl.solver.shared.distance_order import DistanceOrders
from rftfl.solver.shared.incremental_cost import IncrementalCost
from rftfl.solver.shared.task import Task

import oracle
from samples import any_graph, random_graph


def test_orders_list_every_node_in_order_of_distance():
    for seed in range(60):
        graph = any_graph(seed, (2, 15))
        network = rftfl.from_networkx(graph).network
        scaled = rftfl.Instance(graph, network.demand, network.cost, network.edges).to_networkx()
        for origin, distance in oracle.distances(scaled).items():
            ranks = list(DistanceOrders(Task(network))[origin])
            assert {node: d for d, node in ranks} == distance
            assert [d for d, _ in ranks] == sorted(distance.values())


def test_incremental_costs_equal_fresh_ones_along_random_walks():
    for seed in range(120):
        rng, network = random.Random(seed), rftfl.from_networkx(any_graph(seed, (4, 14))).network
        nodes = range(network.size)
        current = IncrementalCost(DistanceOrders(Task(network)), frozenset(nodes))
        for _ in range(10):
            sites = frozenset(rng.sample(nodes, rng.randint(network.alpha + 1, network.size)))
            move = current.try_move(sites - current.sites, current.sites - sites)
            assert current.cost_after(move) == price(network, sites).total
            if rng.random() < 0.5:
                current.make(move)


def test_local_keeps_the_guarantee_and_no_add_or_drop_improves_it():
    improved = 0
    for seed in range(60):
        graph = any_graph(seed, (5, 9))
        start, found = (rftfl.solve(graph, method=method) for method in ("approx", "local"))
        assert found.approximation == start.approximation
        assert found.cost <= start.cost
        improved += found.cost < start.cost
        neighbours = [set(found.open) ^ {node} for node in graph]
        feasible = [sites for sites in neighbours if len(sites) > graph.graph["alpha"]]
        assert all(oracle.cost(graph, sites) >= found.cost for sites in feasible)
    assert improved > 5


def test_local_is_within_a_percent_on_average_on_random_trees():
    graphs = [random_graph(seed, (50, 120), palettes=[range(1, 21)]) for seed in range(15)]
    ratios = [rftfl.solve(g, method="local").cost / rftfl.solve(g).cost for g in graphs]
    assert 1 <= sum(ratios) / len(ratios) <= 1.01
