import math
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

import rftfl
from rftfl.model.chance import SeededRandom
from rftfl.reductions.sources.families import SOURCE_FAMILIES, misses_by_residues, near_miss

import oracle


@pytest.mark.parametrize("family", SOURCE_FAMILIES)
def test_each_label_is_the_least_miss(family):
    for seed in range(40):
        found = SOURCE_FAMILIES[family](
            SeededRandom(str(seed)), 2 + seed % 8, 2 + seed % 11, seed // 20
        )
        items, target = found.source.as_subset_sum
        assert found.miss == oracle.least_miss(items.values(), target)


@pytest.mark.parametrize("family", ["near-miss", "partition", "balanced-partition"])
def test_neither_parity_nor_a_divisor_gives_a_no_away(family):
    found = [SOURCE_FAMILIES[family](SeededRandom(str(seed)), 14, 16, 0) for seed in range(30)]
    for source in (each.source for each in found):
        assert math.gcd(*source.items) == 1
        assert source.as_subset_sum.target.denominator == 1
    assert {bool(each.miss) for each in found} == (
        {True} if family == "near-miss" else {True, False}
    )


def test_a_near_miss_out_of_every_solvers_reach_rests_on_residues():
    found = near_miss(SeededRandom("0"), 90, 90, 0)
    assert (found.basis, found.miss, math.gcd(*found.source.items)) == ("residues", 1, 1)
    assert misses_by_residues(found.source, found.modulus)
    hit = rftfl.Source("subset-sum", found.source.items, found.source.target + 1)
    assert not misses_by_residues(hit, found.modulus)


def test_the_residue_argument_never_calls_a_yes_a_no():
    sources = [
        (items, target)
        for items in combinations_with_replacement([1, 2, 5, 6, Fraction(5, 2)], 2)
        for target in (*range(13), Fraction(7, 2))
    ]
    missed = [
        (items, target)
        for items, target in sources
        for modulus in range(-12, 8)
        if misses_by_residues(rftfl.Source("subset-sum", items, target), modulus)
    ]
    assert ((5, 6), 7) in missed
    assert [source for source in missed if oracle.least_miss(*source) < 1] == []


def test_chvatals_families_at_four_items():
    todd, avis = (SOURCE_FAMILIES[name](None, 4, 0, 0).source for name in ("todd", "avis"))
    assert (todd.items, todd.target) == ((137, 145, 161, 193), 318)
    assert (avis.items, avis.target) == ((21, 22, 23, 24), 26)
