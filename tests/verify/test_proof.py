import re
from dataclasses import fields, replace

import pytest
import z3

from rftfl.reductions.sources import problems
from rftfl.reductions.variants import CONSTRUCTIONS
from rftfl.verify.proof import common_steps
from rftfl.verify.proof.obligation import Obligation, discharge, obligation
from rftfl.verify.proof.spider_every_size import Argument
from rftfl.verify.proof.spider_fixed_size import fixed_size_steps

from commands import run
from other_solvers import answer_of_cvc5


def verdicts(steps):
    return (discharge(s, 120).verdict if isinstance(s, Obligation) else s.verdict for s in steps)


def doubled(form):
    for field in fields(form):
        if value := getattr(form, field.name):
            yield field.name, replace(form, **{field.name: 2 * value})


def mutants(construction):
    """The construction with one constant doubled, for every constant that it has."""
    total, target = construction.gap_weights
    yield "gap A", replace(construction, gap_weights=(2 * total, target))
    yield "gap B", replace(construction, gap_weights=(total, 2 * target))
    for name in ("budget", "size"):
        for term, form in doubled(getattr(construction, name)):
            yield f"{name} {term}", replace(construction, **{name: form})
    for side in ("hub", "leg"):
        parts = getattr(construction, side)
        for k, part in enumerate(parts):
            for quantity in ("length", "demand") if part.parent else ("demand",):
                for term, form in doubled(getattr(part, quantity)):
                    changed = (*parts[:k], replace(part, **{quantity: form}), *parts[k + 1 :])
                    yield f"{part.name} {quantity} {term}", replace(construction, **{side: changed})


MUTANTS = {f"{c.name} {name}": m for c in CONSTRUCTIONS.values() for name, m in mutants(c)}


@pytest.mark.parametrize("name", MUTANTS)
def test_changing_any_constant_breaks_the_proof(name):
    assert "refuted" in verdicts(Argument(MUTANTS[name]).steps())


@pytest.mark.parametrize("variant", CONSTRUCTIONS)
def test_a_wrong_canonical_hub_is_refuted(variant):
    construction = CONSTRUCTIONS[variant]
    every_hub_node = tuple(part.name for part in construction.hub)
    wrong = every_hub_node if variant == "unit-demand" else ("anchor",)
    assert "refuted" in verdicts(fixed_size_steps(replace(construction, always_open=wrong), 1))


def test_a_construction_whose_sums_hold_but_whose_odd_sets_win_is_refuted():
    # With heavier legs, opening both ends pays. The budget is raised so that the sums still hold.
    sound = CONSTRUCTIONS["unit-length"]
    half = replace(sound.leg[1].demand, constant=2)
    legs = (
        sound.leg[0],
        replace(sound.leg[1], demand=half),
        replace(sound.leg[2], demand=replace(half, item=1)),
    )
    dear = replace(
        sound,
        leg=legs,
        budget=replace(sound.budget, n=sound.budget.n + sound.leg[1].demand.constant * 3),
    )
    steps = {step.name.split("/")[1]: step for step in Argument(dear).steps()}
    assert list(verdicts(steps[name] for name in ("sum-without-anchor", "odd-leg"))) == [
        "proved",
        "refuted",
    ]


def test_too_small_a_shift_for_balanced_partition_is_refuted(monkeypatch):
    monkeypatch.setattr(
        common_steps, "balancing_shift", lambda total: problems.balancing_shift(total) - 1
    )
    assert list(verdicts(common_steps.common_steps())) == ["proved", "refuted"]


def test_contradictory_hypotheses_prove_nothing():
    x = z3.Real("x")
    assert discharge(obligation("n", "s", [x > 1, x < 0], x == 7), 10).verdict == "vacuous"


def test_running_out_of_time_proves_nothing():
    hard = list(fixed_size_steps(CONSTRUCTIONS["unit-demand"], 3))[1]
    assert discharge(hard, 0.01).verdict == "unknown"


@pytest.mark.slow
def test_the_proof_holds_and_cvc5_agrees(tmp_path):
    ran = run("prove", "--max-items", 1, "--max-rows", 3, "--smt2", tmp_path, "--json")
    assert (ran.status, ran.json["ok"]) == (0, True)
    files = sorted(tmp_path.glob("*.smt2"))
    assert len(files) == sum(lemma["checker"] == "z3" for lemma in ran.json["lemmas"]) > 30
    assert {file.name: answer_of_cvc5(file) for file in files} == {f.name: "unsat" for f in files}


@pytest.mark.slow
def test_the_output_tells_machine_from_prose():
    out = run("prove", "--max-items", 0).out
    assert re.search(r"Machine-checked: (\d+) of \1 steps", out)
    assert "many-failures is checked for 1 to 7 equations" in out
    assert "Joined by prose" in out
    subjects = [*CONSTRUCTIONS, *(f"many-failures/{m}" for m in range(1, 8))]
    assert re.findall(r"(\S+)/link", out) == subjects
