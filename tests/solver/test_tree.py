import contextlib
import gc
import itertools
import os
import random
import signal
import threading
import tracemalloc
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import rftfl
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_one_failure import reference, windows
from rftfl.solver.tree_one_failure.fronts import Ceilings, Front, thin, unite
from rftfl.solver.tree_one_failure.rooted import OUT_OF_TIME, STOP
from rftfl.solver.tree_one_failure.search import compile_kernels
from rftfl.solver.tree_one_failure.workspace import Workspace

import oracle
from public_data import malapert_records, needs_data
from samples import path, random_graph
from searches import proved


def pruned(graph, machine_words=True):
    network = rftfl.from_networkx(graph).network
    space = Workspace(network, machine_words, 2**30)
    return network.value(proved(windows.WindowSearch(space, Task(network)).reports(), network))


def unpruned(graph):
    network = rftfl.from_networkx(graph).network
    return network.value(proved(reference.search(Task(network)), network))


@pytest.mark.slow
def test_compiled_interpreted_reference_exhaustive_and_z3_agree():
    for seed in range(150):
        graph = random_graph(seed, (2, 9))
        others = [rftfl.solve(graph, method=method).cost for method in ("exhaustive", "z3", "tree")]
        assert {pruned(graph), pruned(graph, False), unpruned(graph), *others} == {others[0]}


@pytest.mark.slow
def test_compiled_equals_exhaustive_on_many_trees():
    for seed in range(150, 1500):
        graph = random_graph(seed, (12, 16))
        assert pruned(graph) == rftfl.solve(graph, method="exhaustive").cost


@pytest.mark.slow
def test_pruned_equals_unpruned_on_larger_trees():
    for seed in range(24):
        graph = random_graph(seed, (18, 32))
        assert pruned(graph) == unpruned(graph)


def test_numbers_of_very_different_sizes():
    for seed in range(60):
        graph = random_graph(seed, (8, 11), palettes=[[0, 1, 10**30, 10**30 + 1], [0, 1, 2]])
        assert pruned(graph, machine_words=False) == rftfl.solve(graph, method="exhaustive").cost


def test_decisions_at_and_just_below_the_optimum():
    for seed in range(100):
        graph = random_graph(seed, (2, 14))
        optimum = rftfl.solve(graph, method="exhaustive").cost
        assert rftfl.decide(graph, optimum, method="tree").cost == optimum
        if optimum:
            below = rftfl.decide(graph, optimum - Fraction(1, 10**9), method="tree")
            assert below.answer == "no"


def test_the_optimum_without_failures():
    for seed in range(100):
        graph = random_graph(seed, (2, 8))
        network = rftfl.from_networkx(graph).network
        space = Workspace(network, True, 2**30)
        cost, is_open = space.solve_without_failures()
        costs = {
            frozenset(sites): oracle.opening(graph, sites) + oracle.shipping(graph, sites)
            for sites in oracle.subsets(graph, 1)
        }
        assert network.value(cost) == costs[space.sites_of(is_open)] == min(costs.values())


def test_uniting_fronts_keeps_the_undominated_points_within_the_limits():
    points = np.array([(9, 0), (5, 2), (1, 7), (8, 1), (4, 4), (3, 6), *[(0, 0)] * 6])
    end = unite(points, Front(3, 6), Front(0, 3), (0, 1), Ceilings(8, 7, 99))
    assert points[3:end].tolist() == [[8, 1], [5, 3], [4, 4], [3, 6]]


def test_thinning_keeps_the_cheapest_point_and_the_least_sum():
    points = np.array([(50, 0), (40, 1), (30, 2), (10, 3), (9, 9), (8, 20)])
    assert points[: thin(points, 0, 6, 2)].tolist() == [[10, 3], [8, 20]]


@pytest.mark.parametrize("bits", [50, 55, 56, 57, 58, 62, 64, 200])
def test_numbers_around_the_width_of_a_machine_word(bits):
    rng = random.Random(bits)
    graph = random_graph(bits, (45, 45), palettes=[[1]])
    nx.set_node_attributes(graph, 3, "cost")
    small = rftfl.solve(graph, method="tree").cost
    # One more on a cost keeps the factor from cancelling, and adds at most one to the optimum.
    factor = 2**bits // 2500
    nx.set_node_attributes(graph, 3 * factor, "cost")
    nx.set_edge_attributes(graph, factor, "length")
    graph.nodes[rng.randrange(45)]["cost"] += 1
    large = rftfl.solve(graph, method="tree")
    assert (large.status, large.cost // factor) == ("optimal", small)


@pytest.mark.parametrize(
    ("graph", "optimum"),
    # A unit node pays 1 whether it is open or next to an open one, and some failure adds 1.
    [(nx.path_graph, 100_001), (lambda size: nx.star_graph(size - 1), 100_001)],
    ids=["path", "star"],
)
@pytest.mark.slow
def test_a_hundred_thousand_nodes(graph, optimum):
    best = rftfl.solve(graph(100_000), method="tree")
    assert (best.status, best.cost) == ("optimal", optimum)


def test_no_demand_at_all():
    best = rftfl.solve(path([1] * 4999, [0] * 5000, range(5004, 4, -1)), method="tree")
    assert (best.status, best.cost, best.open) == ("optimal", 11, (4998, 4999))


@pytest.fixture
def hard_tree():
    """A yes-instance, so its optimum is its budget, with fronts far too large to finish."""
    compile_kernels()
    rng = random.Random(0)
    items = [rng.randrange(2**38) for _ in range(44)]
    return rftfl.reduce(rftfl.Source("subset-sum", items, sum(items[::2])), "unit-length")


def assert_stopped_with_true_bounds(tree, best, reason):
    assert (best.status, best.stopped) == ("feasible", reason)
    budget = tree.graph["budget"]
    assert budget - 1 < best.lower_bound <= budget < best.cost < budget + 1


def test_a_memory_limit_gives_the_best_so_far(hard_tree):
    best = rftfl.solve(hard_tree, method="tree", memory_limit=30)
    assert_stopped_with_true_bounds(hard_tree, best, "memory limit")


def test_a_stopped_search_frees_its_tables(hard_tree):
    rftfl.solve(hard_tree, method="tree", memory_limit=30)
    gc.disable()
    tracemalloc.start()
    try:
        assert rftfl.solve(hard_tree, method="tree", memory_limit=60).stopped == "memory limit"
        left, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert left < 2**20 < peak / 10


class StopsAtLook(list):
    """Limits whose stop is set just as a kernel looks at it for the given time."""

    looks_left = 0

    def __getitem__(self, slot):
        self.looks_left -= slot == STOP
        if self.looks_left < 0:
            self[STOP] = OUT_OF_TIME
        return super().__getitem__(slot)


def test_what_a_kernel_leaves_half_done_is_never_used():
    network = rftfl.from_networkx(random_graph(1, (9, 9))).network
    whole = list(windows.WindowSearch(Workspace(network, False, 2**30), Task(network)).reports())
    for looks in itertools.count(0, 3):
        space, said = Workspace(network, False, 2**30), []
        space.tree = space.tree._replace(limits=StopsAtLook(space.tree.limits))
        space.tree.limits.looks_left = looks
        with contextlib.suppress(TimeoutError):
            said.extend(windows.WindowSearch(space, Task(network)).reports())
            break
        assert said == whole[: len(said)]
    assert (said, looks > 100) == (whole, True)


def test_ctrl_c_gives_the_best_so_far(hard_tree):
    threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
    best = rftfl.solve(hard_tree, method="tree", memory_limit=6000)
    assert_stopped_with_true_bounds(hard_tree, best, "interrupted")


def test_a_running_kernel_obeys_a_stop(hard_tree):
    task = Task(rftfl.from_networkx(hard_tree).network)
    space = Workspace(task.network, True, 2**33)
    threading.Timer(0.3, space.stop).start()
    with pytest.raises(TimeoutError):
        list(windows.WindowSearch(space, task).reports())


def test_a_cycle_is_refused():
    with pytest.raises(rftfl.Refused, match="cycle"):
        rftfl.solve(nx.cycle_graph(4), method="tree")


@needs_data
@pytest.mark.parametrize("variant", ["unit-length", "unit-demand"])
@pytest.mark.slow
def test_malaperts_published_optima(variant):
    reduction = rftfl.reduction_for(variant)
    for record in malapert_records()[::3]:
        source = rftfl.Source("partition", record["weights"])
        tree = reduction.instance(source)
        miss = Fraction(record["published_optimum"], 2)
        assert rftfl.solve(tree, method="tree").cost == tree.budget + reduction.gap(source) * miss
