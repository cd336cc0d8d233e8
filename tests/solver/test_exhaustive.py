import pytest

import rftfl
from rftfl.model.network import Network
from rftfl.solver.exhaustive import kernels
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.shared.task import Task

from samples import any_graph
from searches import batches, optima, proved


@batches(40, 10)
def test_both_tables_give_the_first_optimum_of_the_definition(monkeypatch, seeds):
    monkeypatch.setattr(kernels, "_SLICE", 32)
    for seed in seeds:
        network = rftfl.from_networkx(any_graph(seed, (2, 7))).network
        best = min((each.cost, sum(1 << v for v in each.sites)) for each in optima(network))
        assert kernels.cheapest_set(Task(network)) == exhaustive.cheapest_set(Task(network)) == best
        assert proved(exhaustive.search(Task(network)), network) == best[0]


def test_a_failure_is_looked_up_across_blocks():
    network = rftfl.from_networkx(any_graph(3, (11, 11))).network
    assert kernels.cheapest_set(Task(network))[0] == optima(network)[0].cost


def path(size, cost=1):
    return Network((1,) * size, (cost,) * size, tuple((v, v + 1, 1) for v in range(size - 1)))


def test_long_numbers_never_reach_the_compiled_table():
    # Two neighbours open, and either failure leaves the other about half way.
    assert proved(exhaustive.search(Task(path(12, 2**62))), path(12, 2**62)) == 2**63 + 36


@pytest.mark.parametrize(
    ("last", "past", "reason"),
    [
        (Task(path(26)), Task(path(27)), "the limit is 26"),
        (Task(path(20, 2**62)), Task(path(21, 2**62)), "past 64 bits"),
        (Task(path(21), memory_limit=2**24), Task(path(21), memory_limit=2**24 - 1), "memory"),
    ],
)
def test_it_refuses_just_what_it_cannot_finish(last, past, reason):
    assert exhaustive.refusal(last) is None
    assert reason in exhaustive.refusal(past)
