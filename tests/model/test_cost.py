import random
from itertools import combinations

import networkx as nx
import pytest

import rftfl
from rftfl.model import failures

import oracle
from samples import random_graph


@pytest.mark.parametrize("alpha", [1, 2, 3, 5])
def test_cost_and_breakdown_match_the_definition(alpha):
    for seed in range(150):
        graph = random_graph(seed, (2, 11), cycles=seed % 3, alpha=alpha)
        rng = random.Random(seed)
        facilities = rng.sample(list(graph), rng.randint(alpha + 1, len(graph)))
        priced = rftfl.cost(graph, facilities)
        assert priced.cost == oracle.cost(graph, facilities)
        assert priced.opening == oracle.opening(graph, facilities)
        assert priced.shipping == oracle.shipping(graph, facilities)
        alive = set(facilities) - set(priced.worst_failure)
        assert len(alive) == len(facilities) - alpha
        assert oracle.shipping(graph, alive) == priced.shipping + priced.backup


@pytest.mark.parametrize(
    ("facilities", "message"),
    [([0], "infeasible"), ([0, 9], "unknown node 9"), ([0, 0], "twice"), ("01", "collection")],
)
def test_unusable_facility_sets(facilities, message):
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.cost(nx.path_graph(3), facilities)


def test_a_long_path_needs_no_recursion():
    size = 20_000
    assert rftfl.cost(nx.path_graph(size), [0, size - 1]).cost == 2 + size * (size - 1) // 2


def test_a_search_for_the_worst_failure_gives_up_rather_than_hang(monkeypatch):
    monkeypatch.setattr(failures, "MAX_STEPS", 50)
    with pytest.raises(rftfl.Refused, match="too many ways"):
        rftfl.cost(nx.cycle_graph(30), range(30), alpha=4)


@pytest.mark.parametrize("alpha", [2, 3, 4])
def test_the_worst_failure_equals_trying_them_all(alpha):
    rng = random.Random(alpha)
    for _ in range(200):
        groups = [frozenset(rng.sample(range(7), rng.randint(1, alpha))) for _ in range(12)]
        losses = {group: rng.randint(1, 5) for group in groups[: rng.randint(0, 12)]}

        def lost(failed, losses=losses):
            return sum(loss for group, loss in losses.items() if group <= set(failed))

        most, failed = failures.worst_failure(losses, alpha)
        assert most == lost(failed) == max(map(lost, combinations(range(7), alpha)))
        assert len(failed) <= alpha
