import random
from fractions import Fraction

import pytest

import rftfl
from rftfl import Source
from rftfl.model.network import Network
from rftfl.reductions.spider import SpiderReduction
from rftfl.reductions.unit_demand import UNIT_DEMAND
from rftfl.solver.smt import encoding

import broken_reductions as broken
from broken_solvers import misscaled
from public_data import DATA, MALAPERT, malapert_records, needs_data

YES, NO = Source("subset-sum", [3, 5, 7], 8), Source("subset-sum", [3, 5, 7], 9)
DECIDERS = ["exhaustive", "z3", "tree"]


@pytest.mark.parametrize("method", DECIDERS)
@pytest.mark.parametrize(
    ("reduction", "source", "kinds"),
    [
        (broken.Sound(), YES, []),
        (broken.Sound(), NO, []),
        (broken.BudgetTooLow(), YES, ["yes-became-no", "bad-forward-witness"]),
        (broken.BudgetTooLow(), NO, ["gap-identity"]),
        (broken.BudgetTooHigh(), NO, ["no-became-yes"]),
        (broken.BudgetTooLow(UNIT_DEMAND), YES, ["yes-became-no", "bad-forward-witness"]),
        (broken.BudgetTooHigh(UNIT_DEMAND), NO, ["no-became-yes"]),
        (broken.BudgetTooHigh(), Source("subset-sum", [30, 50], 30), ["gap-identity"]),
        (broken.WrongWeight(), YES, ["yes-became-no", "bad-forward-witness"]),
        (broken.WrongForward(), YES, ["bad-forward-witness"]),
        (broken.WrongBackward(), YES, ["bad-backward-witness"]),
        (broken.WrongGap(), NO, ["gap-identity"]),
        (broken.WrongSize(), YES, ["malformed-target"]),
        (broken.NotATree(), YES, ["malformed-target"]),
        (broken.NotUniform(), YES, ["malformed-target"]),
        (broken.Crashes(), YES, ["malformed-target"]),
    ],
    ids=lambda value: type(value).__name__ if isinstance(value, SpiderReduction) else "",
)
def test_each_fault_is_caught_and_named(reduction, source, kinds, method):
    report = rftfl.check(source, reduction, method=method)
    assert [failure.kind for failure in report.results[0].failures] == kinds
    assert report.ok == (not kinds)


def test_an_undecided_case_is_not_a_pass():
    too_big = rftfl.check(Source("partition", range(1, 12)), method="exhaustive")
    out_of_time = rftfl.check(NO, method="z3", time_limit=0)
    for report in (too_big, out_of_time):
        assert not report.ok
        assert {(r.target_answer, r.failures) for r in report.results} == {("unknown", ())}


def test_a_source_out_of_reach_is_not_a_pass():
    source = Source("subset-sum", [10**30] * 3, 0)
    report = rftfl.check(source, "unit-length", source_method="bitset")
    assert (report.ok, report.results[0].source_answer) == (False, "unknown")


def test_a_stored_tree_is_checked_as_it_stands():
    tree = rftfl.reduce(YES, "unit-length")
    assert rftfl.check(tree).ok
    tree.nodes["anchor"]["demand"] += Fraction(1, 10**9)
    assert rftfl.check(tree).results[0].failures[0].kind == "yes-became-no"


@pytest.mark.parametrize(("count", "method"), [(2, "exhaustive"), (14, "z3"), (12, "tree")])
def test_items_of_ten_to_the_thirty_and_a_target_off_by_one(count, method):
    rng = random.Random(count)
    items = [10**30 + 2 * rng.randrange(10**29) for _ in range(count)]
    sources = [Source("subset-sum", items, sum(items[::2]) + off) for off in (0, 1)]
    report = rftfl.check(sources, method=method)
    assert report.ok
    assert [result.target_answer for result in report.results] == ["yes", "yes", "no", "no"]


@needs_data
def test_z3_gives_burkardts_answers():
    sources = [s for file in DATA.glob("burkardt_*/*.txt") for s in rftfl.read_sources(None, file)]
    report = rftfl.check([source for source in sources if len(source.items) <= 10], method="z3")
    assert report.ok
    assert [result.target_answer for result in report.results] == ["yes"] * 22


@needs_data
@pytest.mark.parametrize("variant", ["unit-length", "unit-demand"])
@pytest.mark.slow
def test_z3_gives_malaperts_answers_at_ten_items(variant):
    sources = [s for s in rftfl.read_sources("partition", MALAPERT) if len(s.items) == 10]
    records = [record for record in malapert_records() if len(record["weights"]) == 10]
    published = ["no" if record["published_optimum"] else "yes" for record in records]
    report = rftfl.check(sources, variant, method="z3")
    assert report.ok
    assert [result.target_answer for result in report.results] == published
    assert (published.count("yes"), published.count("no")) == (20, 60)


def test_each_answer_is_credited_to_what_settled_it(monkeypatch):
    sources = [YES, Source("subset-sum", [3, 5, 7], 100)]
    report = rftfl.check(sources, "unit-length", method="z3")
    assert [result.decided_by for result in report.results] == ["z3", "probing"]
    unaided = rftfl.check(sources, "unit-length", method="z3", probing=False)
    assert [result.decided_by for result in unaided.results] == ["z3", "z3"]
    tree = rftfl.reduce(sources[1], "unit-length")
    assert rftfl.decide(tree, method="z3", time_limit=0).decided_by is None
    monkeypatch.setattr(encoding, "Formula", None)
    assert rftfl.decide(tree, method="z3").decided_by == "probing"


@pytest.mark.parametrize("method", DECIDERS)
def test_the_judge_catches_a_fault_that_all_the_deciders_share(monkeypatch, method):
    monkeypatch.setattr(rftfl.Instance, "network", property(misscaled))
    (result,) = rftfl.check(Source("subset-sum", [3, 5], 5), "unit-length", method=method).results
    assert [failure.kind for failure in result.failures] == ["solver-fault"]


def test_the_judge_reprices_the_witness_of_a_larger_tree(monkeypatch):
    true_value = Network.value
    monkeypatch.setattr(Network, "value", lambda self, units: true_value(self, units - 1))
    assert rftfl.check(YES, "unit-demand").results[0].failures[0].kind == "solver-fault"
