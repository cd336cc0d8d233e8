import ast
import random

import pytest

import rftfl
from rftfl.model import cost
from rftfl.verify import judge
from rftfl.verify.repricing import repriced

import oracle
from commands import ROOT
from samples import any_graph, path


@pytest.mark.parametrize("seed", range(30))
def test_the_judge_follows_the_definition(seed):
    graph, rng = any_graph(seed, (2, 7)), random.Random(seed)
    instance = rftfl.from_networkx(graph)
    assert judge.optimum(instance) == oracle.optimum(graph)
    sites = rng.sample(list(graph), rng.randint(instance.alpha + 1, len(graph)))
    assert repriced(instance, sites) == oracle.cost(graph, sites)


def test_a_fault_in_the_shared_pricing_does_not_reach_the_judge(monkeypatch):
    graph = path([1, 2], [1, 1, 1], [1, 1, 1])
    monkeypatch.setattr(cost, "worst_failure", lambda *_: (0, frozenset()))
    assert rftfl.cost(graph, [0, 2]).cost == 3
    assert repriced(rftfl.from_networkx(graph), [0, 2]) == oracle.cost(graph, [0, 2]) == 7


def test_the_judge_shares_no_code_with_the_solvers():
    nodes = list(ast.walk(ast.parse((ROOT / "verify" / "judge.py").read_text())))
    ours = {n.module for n in nodes if isinstance(n, ast.ImportFrom) and "rftfl" in n.module}
    assert ours == {"rftfl.model.exact", "rftfl.model.instance"}
    assert "network" not in {node.attr for node in nodes if isinstance(node, ast.Attribute)}


def test_an_infeasible_set_is_refused_and_a_large_one_is_still_priced():
    instance = rftfl.from_networkx(path([1] * 999, [1] * 1000, [1] * 1000))
    with pytest.raises(rftfl.InputError, match="infeasible"):
        repriced(instance, [0])
    assert not judge.can_price(instance, 1000)
    assert repriced(instance, range(1000)) == 1001
