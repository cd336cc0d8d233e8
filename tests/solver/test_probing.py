from dataclasses import replace

import rftfl
from rftfl.model.distances import shipping_table
from rftfl.model.network import Network
from rftfl.solver.smt.encoding import Formula
from rftfl.solver.smt.probing import Deductions, _Relaxation, _Tree, probe
from rftfl.solver.smt.search import search

from samples import any_graph
from searches import (
    assert_true_all_the_way,
    batches,
    feasible_sets,
    small_tree,
    unfailed_costs,
)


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


@batches(200, 100)
def test_neighbours_may_both_be_closed_at_the_cost_of_the_cheapest_such_set(seeds):
    for seed in seeds:
        network = small_tree(seed, (4, 7))
        relaxation = _Relaxation(_Tree(network, shipping_table(network)), {}, None)
        for u, v, _ in network.edges:
            costs = unfailed_costs(network).items()
            least = min(sum(parts) for sites, parts in costs if not sites & {u, v})
            both_closed = {(u, False), (v, False)}
            assert both_closed not in map(set, relaxation.conflicts(least)), seed


def test_a_run_is_closed_only_if_all_its_sites_are():
    # The client 0 is at no distance from the sites 1 and 2, which are the optimum.
    network = Network((9, 0, 0, 0), (5, 1, 1, 5), ((0, 1, 0), (0, 2, 0), (0, 3, 1)))
    formula = Formula(network, shipping_table(network), 2, Deductions())
    formula.add_scenario([])
    assert formula.solve() == {1, 2}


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
