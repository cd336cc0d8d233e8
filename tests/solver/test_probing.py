from dataclasses import replace

import rftfl
from rftfl.model.distances import shipping_table
from rftfl.solver.smt.probing import probe
from rftfl.solver.smt.search import search

from samples import any_graph
from searches import assert_true_all_the_way, batches, feasible_sets, small_tree


@batches(120, 20)
def test_no_deduction_cuts_off_a_set_within_the_budget(seeds):
    deductions = 0
    for seed in seeds:
        sets = feasible_sets(network := small_tree(seed, (2, 7)))
        for budget in sorted({each.cost for each in sets})[:3]:
            found = probe(network, shipping_table(network), budget)
            deductions += len(found.fixed) + len(found.conflicts)
            for sites, cost in ((each.sites, each.cost) for each in sets if each.cost <= budget):
                assert found.lower <= cost
                assert all((site in sites) == state for site, state in found.fixed.items())
                for conflict in found.conflicts:
                    assert not all((site in sites) == state for site, state in conflict)
    assert deductions > 50


@batches(24, 4)
def test_z3_says_only_what_is_true(seeds):
    for seed in seeds:
        network = rftfl.from_networkx(any_graph(seed, (2, 6))).network
        optimum, probing = feasible_sets(network)[0].cost, seed % 4 < 3
        assert_true_all_the_way(
            lambda t, p=probing: search(replace(t, probing=p)), network, optimum
        )


def test_probing_leaves_one_choice_a_leg_on_a_reduced_tree():
    tree = rftfl.from_networkx(rftfl.reduce(rftfl.Source("partition", [3, 5, 8]), "unit-demand"))
    network = tree.network
    found = probe(network, shipping_table(network), network.units_within(tree.budget))
    free = tree.names(set(range(network.size)) - set(found.fixed))
    assert free == ("near1", "far1", "near2", "far2", "near3", "far3")
