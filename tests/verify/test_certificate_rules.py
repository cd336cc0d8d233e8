"""The checker against the formulas and the limits that docs/certificates.md states."""

import random
from fractions import Fraction

import networkx as nx
import pytest

from rftfl.verify.certificate_checker import Checker, Fact, Graph, Rejected

import oracle


def random_case(rng):
    """Whole numbers with a 1 of each kind, so that the checker's units are the instance's."""
    size = rng.randint(3, 7)
    demand, cost = ([1, *(rng.randint(0, most) for _ in range(size - 1))] for most in (3, 30))
    lengths = {(rng.randrange(v), v): rng.randint(0, 9) for v in range(1, size)}
    lengths |= {(1, size - 1): rng.randint(0, 9), (0, 1): 1}
    return Graph(rng.randint(1, 2), demand, cost, lengths)


def value_by_the_manual(graph, facts, scale, multipliers, failures, radii):
    roads = nx.Graph((*ends, {"length": length}) for ends, length in graph.lengths.items())
    d, left, clients = oracle.distances(roads), [scale] * len(radii), []
    for weight, used, singles, nodes, their_radii in failures:
        down = set(singles).union(*(facts[i].sites for i in used))
        for v, radius in zip(nodes, their_radii, strict=True):
            clients.append((v, weight, radius, down))
            left[v] -= weight
    clients += [(v, left[v], radius, set()) for v, radius in enumerate(radii)]
    clients = [
        (v, Fraction(weight, scale) * graph.demand[v], Fraction(radius, scale), down)
        for v, weight, radius, down in clients
    ]
    pulls = [(f, f.sign * Fraction(m, scale)) for f, m in zip(facts, multipliers, strict=True)]
    slacks = (
        cost
        - sum(pull for fact, pull in pulls if r in fact.sites)
        - sum(w * max(0, rho - d[v][r]) for v, w, rho, down in clients if r not in down)
        for r, cost in enumerate(graph.cost)
    )
    constant = sum(pull * f.k for f, pull in pulls) + sum(w * rho for _, w, rho, _ in clients)
    return constant + sum(min(0, slack) for slack in slacks)


def test_a_leaf_has_the_manuals_value_or_takes_down_too_many():
    refused = 0
    for seed in range(150):
        rng = random.Random(seed)
        graph, scale = random_case(rng), rng.choice([2, 4, 6])
        checker, nodes = Checker(graph), range(len(graph.cost))
        facts = [Fact(frozenset(nodes), 1, graph.alpha + 1)]
        facts += [Fact(frozenset(rng.sample(nodes, 2)), -1, k) for k in (0, 1)]
        failures = []
        for _ in range(2):
            used, singles = rng.choice([[], [1], [2], [1, 2]]), rng.sample(nodes, rng.randint(0, 1))
            radii = [rng.randint(0, 15 * scale) for _ in range(2)]
            failures.append(
                [rng.randint(0, scale // 2), used, singles, rng.sample(nodes, 2), radii]
            )
        multipliers = [rng.randint(0, 20) for _ in facts]
        leaf = scale, multipliers, failures, [rng.randint(0, 12 * scale) for _ in nodes]
        if any((2 in used) + len(singles) > graph.alpha for _, used, singles, *_ in failures):
            refused += 1
            with pytest.raises(Rejected, match="more than alpha"):
                checker.leaf(facts, *leaf)
        else:
            assert checker.leaf(facts, *leaf) == scale**2 * value_by_the_manual(graph, facts, *leaf)
    assert 10 < refused < 75


def test_a_site_past_the_last_node_is_refused():
    checker = Checker(random_case(random.Random(0)))
    with pytest.raises(Rejected, match="out of range"):
        checker.check_tree([["split", 0, [checker.size]]], 0)
