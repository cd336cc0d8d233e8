"""The bounds of docs/overflow.md, checked at the edge of what each kernel accepts."""

import random
from dataclasses import replace

import pytest

import rftfl
from rftfl.model.network import Network
from rftfl.solver.exhaustive import kernels
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_failures import search as tree_failures
from rftfl.solver.tree_failures import windows as loss_windows
from rftfl.solver.tree_failures import workspace as several
from rftfl.solver.tree_one_failure import long_numbers, rooted, windows
from rftfl.solver.tree_one_failure.workspace import Workspace

import oracle
from machine_words import Word, checked, checked_tree_solvers, int64_as_words
from samples import any_graph, path, random_graph
from searches import proved


def at_the_edge(network, fits, rng):
    """The network with some of its numbers raised until one unit more would not fit."""
    raised = rng.choice(["demand", "cost", "length", "demand cost", "length cost"]).split()
    lucky = rng.choice([range(network.size), [rng.randrange(network.size - 1)]])

    def scaled(by):
        def times(kind, values):
            chosen = lucky if kind in raised else ()
            return tuple((x or 1) * by if k in chosen else x for k, x in enumerate(values))

        lengths = times("length", [length for _, _, length in network.edges])
        edges = tuple((u, v, x) for (u, v, _), x in zip(network.edges, lengths, strict=True))
        demand, cost = times("demand", network.demand), times("cost", network.cost)
        return replace(network, demand=demand, cost=cost, edges=edges)

    factor = 0
    for bit in reversed(range(70)):
        if fits(scaled(factor | 1 << bit)):
            factor |= 1 << bit
    return scaled(factor)


def edge_cases(graphs, fits):
    for seed, graph in enumerate(graphs):
        network = rftfl.from_networkx(graph).network
        if any(network.demand):
            network = at_the_edge(network, fits, random.Random(seed))
            Word.peak = 0
            yield network, exhaustive.cheapest_set(Task(network))[0]


def test_a_word_raises_just_where_an_int64_wraps():
    assert Word(2**62) - 1 + Word(2**62) == -(1 - Word(2**63 - 1)) + 1 == 2**63 - 1
    for wrapping in (lambda x: x + x, lambda x: 2 * x, lambda x: -x - x - 1, lambda x: -(-x * 2)):
        with pytest.raises(OverflowError):
            wrapping(Word(2**62))


@pytest.mark.parametrize("marginals", [False, True])
def test_the_one_failure_solver_stays_in_range(monkeypatch, marginals):
    monkeypatch.setattr(Workspace, "_are_many", lambda *_: marginals)
    peaks = []
    graphs = (random_graph(seed, (3, 8)) for seed in range(30))
    with checked_tree_solvers():
        for network, optimum in edge_cases(graphs, rooted.fits_int64):
            search = windows.WindowSearch(Workspace(network, True, 2**30), Task(network))
            assert proved(search.reports(), network) == optimum
            assert Word.peak <= 16 * network.ceiling
            peaks.append(Word.peak)
    assert max(peaks) > 2**59


def test_the_several_failures_solver_stays_in_range():
    peaks = []
    graphs = (random_graph(seed, (3, 7), alpha=1 + seed % 3) for seed in range(30))
    with checked_tree_solvers():
        for network, optimum in edge_cases(graphs, tree_failures._fits_int64):
            space = several.Workspace(network, True, 2**30)
            search = loss_windows.WindowSearch(space, Task(network))
            assert proved(search.reports(), network) == optimum
            assert Word.peak <= 16 * network.ceiling
            peaks.append(Word.peak)
    assert max(peaks) > 2**59


def test_exhaustive_search_stays_in_range(monkeypatch):
    for name in ("_ship", "_fail_one_more", "_cheapest"):
        monkeypatch.setattr(kernels, name, checked(getattr(kernels, name)))
    graphs = (any_graph(seed, (2, 6)) for seed in range(30))
    for network, optimum in edge_cases(graphs, exhaustive._fits_int64):
        with int64_as_words():
            assert kernels.cheapest_set(Task(network))[0] == optimum
        assert 2**61 < Word.peak <= (network.size + 1) * network.ceiling


def chain(size, heavy):
    """Two places one apart. All but two nodes are at the first, which has the heavy demand."""
    lengths = [0] * (size - 3) + [1, 0]
    return path(lengths, [heavy] + [0] * (size - 2) + [7], [3, 4] + [5] * (size - 2))


# Two sites at the first place cost 3 + 4, and ship 7. Two more at the second would cost 10.
CHAIN_OPTIMUM = 14


@pytest.mark.parametrize("heavy", [2**57, 2**61 + 1, 3 * 10**18, 10**40])
def test_the_rounded_tree_stays_in_range_on_a_long_chain(heavy):
    network = rftfl.from_networkx(chain(150, heavy)).network
    rounded, _, blur = long_numbers.rounded_down(network)
    with checked_tree_solvers():
        space, Word.peak = Workspace(rounded, True, 2**30, blur), 0
        space.solve_without_failures()
    assert Word.peak <= 16 * (rounded.ceiling + blur * sum(rounded.demand))


@pytest.mark.parametrize("size", [60, 150, 800])
@pytest.mark.parametrize("heavy", [2**57, 2**61 + 1, 3 * 10**18, 10**40])
def test_a_long_chain_of_zero_lengths_with_a_heavy_demand(size, heavy):
    assert oracle.optimum(chain(6, heavy)) == CHAIN_OPTIMUM
    best = rftfl.solve(chain(size, heavy), method="tree")
    assert (best.status, best.cost) == ("optimal", CHAIN_OPTIMUM)
    assert rftfl.decide(chain(size, heavy), CHAIN_OPTIMUM, method="tree").answer == "yes"


def test_the_check_catches_a_tree_whose_blur_was_not_counted(monkeypatch):
    monkeypatch.setattr(rooted, "fits_int64", lambda *_: True)
    network = Network((2**56, 0, 1), (1, 1, 1), ((0, 1, 0), (1, 2, 1)))
    with checked_tree_solvers(), pytest.raises(OverflowError, match="does not fit an int64"):
        Workspace(network, True, 2**30, 300).solve_without_failures()


def test_a_tree_that_does_not_fit_is_never_given_to_the_kernels():
    network = Network((2**55, 0, 1), (1, 1, 1), ((0, 1, 0), (1, 2, 1)))
    assert Workspace(network, True, 2**30, 4).tree.blur == 4
    with pytest.raises(OverflowError, match="bug in rftfl"):
        Workspace(network, True, 2**30, 5)


def test_rounding_makes_any_tree_fit():
    for seed in range(1500):
        rng = random.Random(seed)
        size = rng.choice([2, 5, 40, 300])

        def numbers(rng=rng, size=size):
            bits, share = rng.choice([0, 3, 30, 55, 56, 57, 58, 64, 200]), rng.choice([0.01, 1])
            return [(2**bits - rng.randrange(2)) * (rng.random() < share) for _ in range(size)]

        edges = tuple((v, v + 1, length) for v, length in enumerate(numbers()[1:]))
        network = Network(tuple(numbers()), tuple(numbers()), edges)
        rounded, _, blur = long_numbers.rounded_down(network)
        assert rooted.fits_int64(rounded, blur), seed
