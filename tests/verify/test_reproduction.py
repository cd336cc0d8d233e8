import json
import random
from dataclasses import replace

import pytest

import rftfl
from rftfl.reductions.spider import Linear
from rftfl.reductions.variants import CONSTRUCTIONS
from rftfl.verify.reproduction.sources import every_small_source, random_sources

import oracle

SMALL = {"max_items": 2, "max_value": 2, "samples": 0}


def verdicts(reproduction):
    return {claim.id: claim.verdict for claim in reproduction.claims}


@pytest.mark.slow
def test_the_counts_are_those_of_the_stated_bound(tmp_path):
    answers = [oracle.is_yes(s.problem, s.items, s.target) for s in every_small_source(2, 2)]
    # 1, 2, 1+1, 1+2 and 2+2 have 3 + 4 + 4 + 5 + 6 targets, and two partition problems each.
    assert len(answers) == 22 + 10
    assert rftfl.reproduce(tmp_path, **SMALL).ok
    claims = {c["id"]: c for c in json.loads((tmp_path / "report.json").read_text())["claims"]}
    for name in ("unit-length/exhaustive", "unit-demand/exhaustive", "unit-demand/tree"):
        assert (claims[name]["yes"], claims[name]["no"]) == (sum(answers), 32 - sum(answers))
    for variant in (*CONSTRUCTIONS, "many-failures"):
        assert claims[f"{variant}/certified"]["no"] == 2
    for variant in CONSTRUCTIONS:
        z3, probing, alone = (claims[f"{variant}/{by}"] for by in ("z3", "probing", "z3-alone"))
        assert (z3["cases"] + probing["cases"], probing["yes"]) == (32, 0)
        assert min(probing["no"], alone["yes"], alone["no"]) > 0


def test_planted_sources_are_yes_and_most_of_their_twins_no():
    sources = list(random_sources(random.Random(0), 24))
    answers = [oracle.is_yes(s.problem, s.items, s.target) for s in sources]
    assert all(answers[::2])
    assert sum(answers[1::2]) < 6


@pytest.mark.slow
def test_a_broken_construction_is_refuted(monkeypatch):
    broken = replace(CONSTRUCTIONS["unit-demand"], budget=Linear(14, n=7))
    monkeypatch.setitem(CONSTRUCTIONS, "unit-demand", broken)
    reproduction = rftfl.reproduce(**SMALL)
    assert not reproduction.ok
    assert verdicts(reproduction)["unit-demand/z3"] == "refuted"
    assert verdicts(reproduction)["unit-length/z3"] == "confirmed"
    assert verdicts(reproduction)["unit-demand/certified"] == "refuted"
    assert verdicts(reproduction)["unit-demand/gap"] != "confirmed"


@pytest.mark.slow
def test_running_out_of_time_confirms_nothing():
    reproduction = rftfl.reproduce(max_items=1, max_value=1, samples=0, time_limit=0)
    assert (reproduction.ok, verdicts(reproduction)["unit-length/z3"]) == (False, "undecided")
    assert verdicts(reproduction)["unit-length/certified"] == "undecided"
