"""Solvers with one fault each."""

import os
import time
from fractions import Fraction
from itertools import combinations

import networkx as nx

import rftfl
from rftfl.model.network import scale_to_integers

import oracle


def sound(graph):
    return rftfl.solve(graph, method="exhaustive")


def no_backup(graph):
    return rftfl.paper.first_stage(graph).r1


def mildest_failure_instead_of_worst(graph):
    sites = sound(graph).open
    alive = combinations(sites, len(sites) - graph.graph["alpha"])
    shipping = min(oracle.shipping(graph, left) for left in alive)
    return {"open": sites, "cost": oracle.opening(graph, sites) + shipping}


def float_cost(graph):
    best = sound(graph)
    return {"open": best.open, "cost": float(best.cost)}


def float_comparison(graph):
    instance = rftfl.from_networkx(graph)
    best = min(oracle.feasible_sets(graph), key=lambda s: float(rftfl.cost(instance, s).cost))
    return {"open": best, "status": "optimal"}


def ignores_alpha(graph):
    return rftfl.solve(graph, method="exhaustive", alpha=1).open


def negative_slice(graph):
    """Tops R1 up to alpha + 1 sites, but a negative count slices from the wrong end."""
    r1 = list(rftfl.paper.first_stage(graph).r1)
    closed = sorted(set(graph) - set(r1), key=lambda v: graph.nodes[v]["cost"])
    missing = graph.graph["alpha"] + 1 - len(r1)
    return r1 + closed[:missing] if missing < 0 else sound(graph)


def bound_off_by_one(graph):
    best = sound(graph)
    return {"open": best.open, "lower_bound": best.cost + (len(graph) > 3)}


def opens_everything(graph):
    return list(graph)


def divides_by_a_demand(graph):
    return sorted(graph, key=lambda v: Fraction(1, graph.nodes[v]["demand"]))


def assumes_numbered_nodes(graph):
    return {"open": [int(node) for node in sound(graph).open], "status": "optimal"}


def worse_on_named_nodes(graph):
    sites = sound(graph).open if 0 in graph else list(graph)
    return {"open": sites, "status": "optimal"}


def dies_on_cycles(graph):
    return os._exit(3) if len(graph.edges) >= len(graph) else sound(graph)


def hangs_with_two_failures(graph):
    time.sleep(600 * (graph.graph["alpha"] > 1))
    return list(graph)


def says_nothing(graph):
    return None


def claimed_optimal(graph, **options):
    return {"open": rftfl.solve(graph, **options).open, "status": "optimal"}


def wrong_above_twelve_nodes(graph):
    return claimed_optimal(graph) if len(graph) <= 12 else {"open": graph, "status": "optimal"}


def wrong_on_larger_cyclic_graphs(graph):
    return claimed_optimal(graph) if nx.is_tree(graph) else wrong_above_twelve_nodes(graph)


def assumes_a_tree(graph):
    return claimed_optimal(nx.minimum_spanning_tree(graph, weight="length"))


def rounds_to(digits, graph):
    for numbers in (*graph.nodes.values(), *graph.edges.values()):
        numbers.update({name: round(value, digits) for name, value in numbers.items()})
    return claimed_optimal(graph)


def rounds_to_six_decimals(graph):
    return rounds_to(6, graph)


def rounds_to_fifteen_decimals(graph):
    return rounds_to(15, graph)


def at_most_three_failures(graph):
    return claimed_optimal(graph, alpha=min(graph.graph["alpha"], 3))


def slow_above_twelve_nodes(graph):
    time.sleep(600 * (len(graph) > 12))
    return list(graph)


def misscaled(instance):
    """In place of `Instance.network`: every solver and `price` then see dearer sites."""
    dearer = [2 * cost for cost in instance.cost]
    return scale_to_integers(instance.demand, dearer, instance.edges, instance.alpha)
