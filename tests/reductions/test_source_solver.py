import random
from fractions import Fraction

import pytest

from rftfl import InputError, Refused, Source, solve_source
from rftfl.reductions.sources import meet_in_the_middle

import oracle

METHODS = ["bitset", "meet-in-the-middle", "z3", "auto"]


@pytest.mark.parametrize("method", METHODS)
def test_the_least_miss_is_that_of_brute_force(method):
    rng = random.Random(0)
    for _ in range(80):
        unit = rng.choice([1, Fraction(1, 6)])
        items = [unit, *(unit * rng.randint(0, 30) for _ in range(rng.randint(0, 7)))]
        target = Fraction(rng.randint(0, 260), 2) * unit
        solved = solve_source(Source("subset-sum", items, target), method=method)
        assert solved.miss == oracle.least_miss(items, target)
        assert abs(sum(items[k] for k in solved.subset) - target) == solved.miss
        assert solved.answer == ("no" if solved.miss else "yes")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", ["partition", "balanced-partition"])
def test_partition_answers_follow_the_definition(problem, method):
    rng = random.Random(1)
    for _ in range(60):
        items = [1, *(rng.randint(0, 6) for _ in range(rng.randint(0, 6)))]
        solved = solve_source(Source(problem, items), method=method)
        assert (solved.answer == "yes") == oracle.is_yes(problem, items)
        assert Source(problem, items).is_witness(solved.subset) == (solved.answer == "yes")


@pytest.mark.parametrize(
    "closest_pair",
    [meet_in_the_middle.closest_pair_in_arrays, meet_in_the_middle.closest_pair_in_streams],
)
def test_both_meetings_find_the_closest_pair(closest_pair):
    rng = random.Random(2)
    for _ in range(200):
        left, right = ([rng.randint(1, 99) for _ in range(rng.randint(0, 4))] for _ in "lr")
        target = rng.randint(0, 500)
        miss = abs(sum(closest_pair(left, right, target)) - target)
        assert miss == oracle.least_miss(left + right, target)


@pytest.mark.slow
def test_forty_four_items_of_thirty_digits():
    rng = random.Random(3)
    items = [2 * rng.randrange(10**30) for _ in range(44)]
    target = sum(items[::7]) + 1
    solved = solve_source(Source("subset-sum", items, target))
    assert (solved.answer, solved.miss) == ("no", 1)


def test_what_is_out_of_reach_is_refused():
    with pytest.raises(Refused, match="50 items"):
        solve_source(Source("partition", [10**20 + k for k in range(60)]))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("knapsack", [1]), "unknown source problem"),
        (("subset-sum", [1]), "needs a target"),
        (("partition", [1], 1), "takes no target"),
        (("partition", [0, 0]), "must be positive"),
        (("partition", [1, -2]), "item 2 is negative"),
        (("partition", "12"), "list of numbers"),
    ],
)
def test_invalid_sources(arguments, message):
    with pytest.raises(InputError, match=message):
        Source(*arguments)


@pytest.mark.parametrize("subset", [[0, 0], [0, 3], [0, -2], [2]])
def test_false_witnesses_are_rejected(subset):
    assert not Source("balanced-partition", [1, 1, 2]).is_witness(subset)
