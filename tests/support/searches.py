"""Holding a search to everything that it says on its way, and not only to its last word."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numba
import pytest

import rftfl
from rftfl.model.cost import price
from rftfl.solver.shared.task import Task

import oracle
from samples import random_graph

# `make mutants` switches numba off, and Python's integers are then quicker than NumPy's.
COMPILED = not numba.config.DISABLE_JIT


def bounds(reports, network):
    """The best bound and the best cost that a search reports, each set priced again."""
    reports = list(reports)
    found = [report for report in reports if report.sites]
    assert all(price(network, report.sites).total == report.cost for report in found)
    cost = min((report.cost for report in found), default=network.ceiling)
    return max(report.lower for report in reports), cost


def proved(reports, network):
    """The optimum that a search ends on, in the network's units."""
    lower, cost = bounds(reports, network)
    assert lower == cost
    return cost


class Priced(NamedTuple):
    """A set, its cost c with nothing down, and what its worst failure adds to that."""

    sites: frozenset
    c: int
    worst: int

    @property
    def cost(self):
        return self.c + self.worst


@cache
def distances(network):
    graph = nx.Graph()
    graph.add_weighted_edges_from(network.edges, "length")
    return oracle.distances(graph)


@cache
def unfailed_costs(network):
    """Every set but the empty one, with its opening and its shipping cost."""
    distance, nodes = distances(network), range(network.size)
    return {
        frozenset(sites): (
            sum(network.cost[r] for r in sites),
            sum(network.demand[v] * min(distance[v][r] for r in sites) for v in nodes),
        )
        for sites in oracle.subsets(nodes, 1)
    }


@cache
def feasible_sets(network):
    """By the definition, cheapest first."""
    costs, sets = unfailed_costs(network), []
    for sites, (opening, shipping) in costs.items():
        if len(sites) > network.alpha:
            failures = combinations(sites, network.alpha)
            worst = max(costs[sites.difference(failed)][1] for failed in failures)
            sets.append(Priced(sites, opening + shipping, worst - shipping))
    return sorted(sets, key=lambda each: each.cost)


def optima(network):
    sets = feasible_sets(network)
    return [each for each in sets if each.cost == sets[0].cost]


@cache
def small_tree(seed, sizes=(3, 8), alpha=1):
    """With some demand. The numbers are small, so that bounds are often met exactly."""
    palettes = [[0, 1], [0, 1, 1, 2, 3], [1], [1, 2], range(1, 7), range(1, 21), [0, 1, 10]]
    graph = random_graph(seed, sizes, alpha=alpha, palettes=palettes)
    graph.nodes[0]["demand"] += 1
    return rftfl.from_networkx(graph).network


@cache
def near_ties(seed, items=4):
    """A reduced tree, in which many sets cost almost the optimum, and that optimum."""
    rng = random.Random(seed)
    values = [rng.randint(1, 60) for _ in range(items)]
    source = rftfl.Source("subset-sum", values, rng.randint(1, sum(values)))
    reduction = rftfl.reduction_for("unit-length")
    tree = reduction.instance(source)
    optimum = tree.budget + reduction.gap(source) * oracle.least_miss(values, source.target)
    return tree.network, tree.network.units_within(optimum)


def assert_true_all_the_way(search, network, optimum):
    """Optimising, deciding on both sides of the optimum, and within a gap.

    A search that is interrupted reports what it has said so far, so every report must be true.
    """
    assert proved(search(Task(network)), network) == optimum
    lower, cost = bounds(search(Task(network, optimum)), network)
    assert lower <= optimum == cost
    if optimum:
        assert bounds(search(Task(network, optimum - 1)), network)[0] == optimum
    lower, cost = bounds(search(Task(network, gap=Fraction(1, 7))), network)
    assert 6 * cost <= 7 * lower <= 7 * optimum


def batches(count, size):
    """Seeds in batches, so that a mutant is stopped by a short test."""
    runs = [range(start, start + size) for start in range(0, count, size)]
    return pytest.mark.parametrize("seeds", runs, ids=str)
