"""What the driver makes of a search that says given things and is then stopped."""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl.solver.methods import METHODS, Method
from rftfl.solver.shared.task import Progress

# On a path of five unit nodes that cost 10 to open. The optimum is 27, with the nodes 1 and 3.
BEST, WORSE = Progress(0, frozenset({1, 3}), 27), Progress(0, frozenset({0, 1}), 30)


@pytest.fixture
def ask(monkeypatch):
    def ask(verb, said, *budget, **options):
        def search(_):
            yield from said
            raise TimeoutError

        monkeypatch.setitem(METHODS, "scripted", Method(search, lambda _: None))
        graph = nx.path_graph(5)
        nx.set_node_attributes(graph, 10, "cost")
        return verb(graph, *budget, method="scripted", **options)

    return ask


@pytest.mark.parametrize(
    ("said", "gap", "expected"),
    [
        ([], 0, ("feasible", 20, 30, "time limit")),
        ([BEST, Progress(26), WORSE, Progress(21)], 0, ("feasible", 26, 27, "time limit")),
        ([WORSE, Progress(27)], 0, ("feasible", 27, 30, "time limit")),
        ([WORSE, Progress(27), BEST], 0, ("optimal", 27, 27, None)),
        ([WORSE, Progress(26)], "1/10", ("feasible", 26, 30, "time limit")),
        ([WORSE, Progress(27), BEST], "1/10", ("feasible", 27, 30, "gap limit")),
        ([WORSE, BEST], 1, ("feasible", 20, 30, "gap limit")),
    ],
)
def test_a_set_is_optimal_only_once_the_bound_meets_it(ask, said, gap, expected):
    best = ask(rftfl.solve, said, gap=gap)
    assert (best.status, best.lower_bound, best.cost, best.stopped) == expected
    assert best.gap == Fraction(best.cost - best.lower_bound, best.cost)


@pytest.mark.parametrize(
    ("said", "budget", "expected"),
    [
        ([WORSE, Progress(27)], 27, ("unknown", None, "time limit")),
        ([WORSE, Progress(27), BEST], 27, ("yes", 27, None)),
        ([WORSE, Progress(26)], "26.9", ("unknown", None, "time limit")),
        ([WORSE, Progress(27)], "26.9", ("no", None, None)),
        ([WORSE, BEST], 30, ("yes", 30, None)),
    ],
)
def test_a_no_needs_a_bound_above_the_budget(ask, said, budget, expected):
    decision = ask(rftfl.decide, said, budget)
    assert (decision.answer, decision.cost, decision.stopped) == expected


def test_a_decision_needs_a_budget(ask):
    with pytest.raises(rftfl.InputError, match="no budget"):
        ask(rftfl.decide, [BEST])


@pytest.mark.parametrize("by", [None, "its first part"])
@pytest.mark.parametrize("budget", [26, 27])
def test_a_decision_names_what_settled_it(ask, budget, by):
    said = [WORSE, Progress(27, by=by), replace(BEST, by=by)]
    assert ask(rftfl.decide, said, budget).decided_by == (by or "scripted")


@pytest.mark.parametrize("lie", [Progress(0, BEST.sites, 26), Progress(28, BEST.sites, 27)])
def test_a_search_that_lies_is_caught(ask, lie):
    with pytest.raises(RuntimeError, match="a set that costs 27"):
        ask(rftfl.solve, [lie])
