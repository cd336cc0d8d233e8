"""What all the solvers share, against networkx."""

from fractions import Fraction

import networkx as nx

import rftfl
from rftfl.model.distances import distances_from, nearest_sites

from samples import any_graph
from searches import distances, feasible_sets


def test_distances_are_those_of_networkx():
    for seed in range(60):
        network = rftfl.from_networkx(graph := any_graph(seed)).network
        assert network.is_tree == nx.is_tree(graph)
        nearest = nearest_sites(network, range(0, network.size, 2), 2)
        for v, row in distances(network).items():
            assert distances_from(network, v) == [row[u] for u in range(network.size)]
            assert [d for d, _ in nearest[v]] == sorted(row[u] for u in row if u % 2 == 0)[:2]


def test_the_ceiling_is_above_every_distance_total_and_cost():
    for seed in range(100):
        network = rftfl.from_networkx(any_graph(seed, (2, 6))).network
        furthest = max(max(row.values()) for row in distances(network).values())
        dearest = feasible_sets(network)[-1].cost
        assert network.ceiling > max(furthest, sum(network.demand), dearest)
        least = min(sum(network.cost[v] for v in each.sites) for each in feasible_sets(network))
        assert sum(network.cost[v] for v in network.cheapest_sites()) == least


def test_a_budget_is_rounded_down_to_whole_units():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, Fraction(1, 3), "cost")
    network = rftfl.from_networkx(graph).network
    assert [network.units_within(Fraction(k, 6)) for k in (1, 2, 3)] == [0, 1, 1]
