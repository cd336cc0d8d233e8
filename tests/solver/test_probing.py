import rftfl
from rftfl.model.distances import shipping_table
from rftfl.solver.smt.probing import probe

import oracle
from samples import random_graph


def test_no_deduction_cuts_off_a_set_within_the_budget():
    deductions = 0
    for seed in range(120):
        graph = random_graph(seed, (2, 7))
        network = rftfl.from_networkx(graph).network
        costs = {frozenset(s): oracle.cost(graph, s) for s in oracle.feasible_sets(graph)}
        for budget in sorted(set(costs.values()))[:3]:
            found = probe(network, shipping_table(network), network.units_within(budget))
            deductions += len(found.fixed) + len(found.conflicts)
            for sites in (s for s, cost in costs.items() if cost <= budget):
                assert network.value(found.lower) <= costs[sites]
                assert all((site in sites) == state for site, state in found.fixed.items())
                for conflict in found.conflicts:
                    assert not all((site in sites) == state for site, state in conflict)
    assert deductions > 300


def test_probing_leaves_one_choice_a_leg_on_a_reduced_tree():
    tree = rftfl.from_networkx(rftfl.reduce(rftfl.Source("partition", [3, 5, 8]), "unit-demand"))
    network = tree.network
    found = probe(network, shipping_table(network), network.units_within(tree.budget))
    free = tree.names(set(range(network.size)) - set(found.fixed))
    assert free == ("near1", "far1", "near2", "far2", "near3", "far3")
