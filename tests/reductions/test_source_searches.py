"""Each search behind a source problem's answer, against brute force, on every path that it has."""

import random
from itertools import accumulate, islice, product

import pytest

from rftfl import Equations, solve_source
from rftfl.reductions.sources import bitset, equation_solver, exact_hit, meet_in_the_middle, smt

import oracle


def small_sources(count, most_items=7):
    for seed in range(count):
        rng = random.Random(seed)
        largest = rng.choice([3, 30, 300])
        items = [rng.randint(1, largest) for _ in range(rng.randint(1, most_items))]
        yield items, rng.randint(0, sum(items) + 3)


@pytest.mark.parametrize("search", ["bitset", "streams", "arrays", "z3"])
def test_the_closest_subset_is_that_of_brute_force(monkeypatch, search):
    monkeypatch.setattr(meet_in_the_middle, "_FEWEST_FOR_ARRAYS", 0 if search == "arrays" else 99)
    module = {"bitset": bitset, "z3": smt}.get(search, meet_in_the_middle)
    for items, target in small_sources(15 if search == "z3" else 300):
        subset = module.closest_subset(items, target)
        assert sorted(subset) == sorted(set(subset) & set(range(len(items))))
        assert abs(sum(items[k] for k in subset) - target) == oracle.least_miss(items, target)


@pytest.mark.parametrize(("classes", "prime"), [(1, 7), (3, 11), (5, 2**61 - 1)])
def test_an_exact_hit_is_found_in_every_residue_class(monkeypatch, classes, prime):
    """A small prime makes many false matches, which must be told from the true one."""
    monkeypatch.setattr(exact_hit, "_FEWEST_TO_SPLIT", 0)
    monkeypatch.setattr(exact_hit, "_CLASSES", classes)
    monkeypatch.setattr(exact_hit, "_PRIME", prime)
    for items, target in small_sources(200, 9):
        subset = exact_hit.exact_subset(items, target)
        assert (subset is None) == bool(oracle.least_miss(items, target))
        assert subset is None or sum(items[k] for k in subset) == target


def miss(errors):
    """By the manual: the total by which the prefix sums fall short of the greatest of them."""
    sums = [0, *accumulate(errors)]
    return sum(max(sums) - each for each in sums)


@pytest.mark.parametrize("way", ["all", "long", "near targets", "one row", "some zeros"])
def test_the_least_miss_of_a_system_is_that_of_brute_force(monkeypatch, way):
    if way == "near targets":
        monkeypatch.setattr(equation_solver, "_MOST_TO_TRY_ALL", 0)
    for seed in range(300 if way in ("one row", "some zeros") else 80):
        rng, scale = random.Random(seed), 2**64 if way == "long" else 1
        width, most = rng.randint(1, 5), 40 if way in ("one row", "some zeros") else 3
        rows = [[scale * rng.randint(0, most) for _ in range(width)] for _ in range(1 + seed % 3)]
        targets = [rng.randint(0, sum(row) + 1) for row in rows]
        if way == "one row":
            rows[1:], targets[1:] = [[0] * width] * (1 + seed % 7), [0] * (1 + seed % 7)
        if way == "some zeros":
            rows[1:] = [row if rng.random() < 0.4 else [0] * width for row in rows[1:]]
            targets[1:] = [target if rng.random() < 0.4 else 0 for target in targets[1:]]

        def miss_of(subset, rows=rows, targets=targets):
            return miss(sum(r[k] for k in subset) - t for r, t in zip(rows, targets, strict=True))

        least = min(map(miss_of, oracle.subsets(range(width))))
        solved = solve_source(Equations(rows, targets))
        assert solved.answer == ("no" if least else "yes")
        # The first 300 near targets of three equations take in every miss of up to 7.
        if solved.miss is not None or way != "near targets" or least <= 7:
            assert solved.miss == miss_of(solved.subset) == least, seed


@pytest.mark.parametrize("rows", [1, 2, 3])
def test_near_targets_come_in_the_order_of_their_miss_and_none_is_skipped(rows):
    near = sorted((miss(e), list(e)) for e in product(range(-4, 5), repeat=rows) if miss(e) <= 4)
    listed = list(islice(equation_solver._errors_by_miss(rows), len(near) - 1))
    assert sorted(listed) == sorted(errors for _, errors in near[1:])
    assert list(map(miss, listed)) == [least for least, _ in near[1:]]
