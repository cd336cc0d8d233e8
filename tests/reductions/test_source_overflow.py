"""The source solvers' bounds in docs/overflow.md, at the edge of what each takes as int64."""

import random

import numpy as np
import pytest

from rftfl import Equations, solve_source
from rftfl.reductions.sources import equation_solver, exact_hit, meet_in_the_middle

import oracle
from machine_words import Word, int64_as_words


def summing_to(total, count, rng):
    cuts = sorted(rng.randrange(total) for _ in range(count - 1))
    return [high - low for low, high in zip([0, *cuts], [*cuts, total], strict=True)]


@pytest.mark.parametrize("total", [2**62 - 1, 2**62, 2**63, 2**64])
def test_meeting_in_arrays_stays_in_range(monkeypatch, total):
    in_arrays, Word.peak = meet_in_the_middle.closest_pair_in_arrays, 0

    def on_words(left, right, target):
        with int64_as_words():
            return in_arrays([*map(Word, left)], [*map(Word, right)], Word(target))

    monkeypatch.setattr(meet_in_the_middle, "_FEWEST_FOR_ARRAYS", 0)
    monkeypatch.setattr(meet_in_the_middle, "closest_pair_in_arrays", on_words)
    for seed in range(20):
        rng = random.Random(seed)
        items = summing_to(total, 7, rng)
        target = rng.choice([0, total, 4 * total, rng.randrange(total)])
        subset = meet_in_the_middle.closest_subset(items, target)
        assert abs(sum(items[k] for k in subset) - target) == oracle.least_miss(items, target)
    assert Word.peak == (total if total < 2**62 else 0)


def test_remainders_stay_in_range(monkeypatch):
    by_class, Word.peak = exact_hit._by_class, 0
    monkeypatch.setattr(
        exact_hit,
        "_by_class",
        lambda *given: [np.array([*map(Word, some.tolist())], object) for some in by_class(*given)],
    )
    # Each item leaves the largest remainder that there is.
    items = [exact_hit._PRIME * 10**k - 1 for k in range(8)]
    assert exact_hit.exact_subset(items, sum(items[::2])) == [0, 2, 4, 6]
    assert exact_hit.exact_subset(items, sum(items[::2]) + exact_hit._PRIME * 10**9) is None
    assert Word.peak == 2 * exact_hit._PRIME - 2


@pytest.mark.parametrize("excess", [0, 1, 2**62])
def test_tilts_stay_in_range(monkeypatch, excess):
    best_of_all, tilts, Word.peak = equation_solver._best_of_all, equation_solver.tilts, 0

    def on_words(system, is_long):
        with monkeypatch.context() as patch, int64_as_words():
            if not is_long:
                patch.setattr(equation_solver, "tilts", lambda column: [*map(Word, tilts(column))])
            return best_of_all(system, is_long)

    monkeypatch.setattr(equation_solver, "_best_of_all", on_words)
    for seed in range(20):
        rng = random.Random(seed)
        # Nearly all of the total is in the first row, which makes the largest tilts.
        total = (2**61 - 1) // 3 + excess
        *first, target = summing_to(total - 6, 6, rng)
        system = Equations([first, [1] * 5], [target, 1])
        least = min(map(system.miss_of, oracle.subsets(range(5))))
        assert solve_source(system).miss == least
    assert (2**58 < Word.peak < 2**61) if not excess else Word.peak == 0
