"""The Coq proof fails when it should. test_proof_link.py tests its link to `reduce`.

That it passes is checked by `make proof`, and in CI from the wheel.
"""

import shutil
from dataclasses import replace
from fractions import Fraction

import pytest

from rftfl.reductions.spider import Linear
from rftfl.reductions.variants import CONSTRUCTIONS
from rftfl.verify.proof import coq_proof

from commands import run

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
LENGTH, DEMAND = CONSTRUCTIONS.values()


@pytest.fixture
def without_links(monkeypatch):
    monkeypatch.setattr(coq_proof, "_link", lambda *_: ("proved", ""))


@needs_coq
@pytest.mark.slow
def test_a_changed_constant_breaks_the_proof(without_links):
    far = replace(LENGTH.leg[-1], demand=Linear(Fraction(1, 2), item=2))
    lemma, *_ = coq_proof.coq_lemmas([replace(LENGTH, leg=(*LENGTH.leg[:-1], far)), DEMAND], 300)
    assert (lemma.verdict, "Theorems.v" in lemma.evidence) == ("rejected", True)


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "complaint"),
    [("case_{k} (reduction_of {name})", "assumptions"), ("True", "Check.v")],
)
def test_an_admitted_or_a_weaker_theorem_is_not_accepted(
    tmp_path, monkeypatch, without_links, claim, complaint
):
    shutil.copytree(coq_proof.SOURCES, tmp_path / "coq")
    theorems = (
        f"Theorem {name}_is_correct : {claim.format(k=k, name=name)}. Admitted.\n"
        for k, name in enumerate(("unit_length", "unit_demand"), 1)
    )
    header = "From Rftfl Require Import Spider Tables.\n"
    (tmp_path / "coq" / "Theorems.v").write_text(header + "".join(theorems))
    monkeypatch.setattr(coq_proof, "SOURCES", tmp_path / "coq")
    monkeypatch.setattr(coq_proof, "_PROOF_FILES", ("Theorems",))
    ran = run("prove", "--coq")
    assert (ran.status, complaint in ran.out) == (1, True)


@needs_coq
@pytest.mark.slow
def test_coq_itself_refuses_a_budget_that_is_no_integer(monkeypatch, without_links):
    """With a dearer hub the identity holds for 2n + 13/2, and only `integer_budget` fails."""
    monkeypatch.setattr(coq_proof, "table_assumptions", lambda _: ())
    hub = tuple(replace(p, demand=replace(p.demand, constant=Fraction(17, 4))) for p in LENGTH.hub)
    table = replace(LENGTH, hub=hub, budget=Linear(Fraction(13, 2), n=2))
    lemma, *_ = coq_proof.coq_lemmas([table, DEMAND], 300)
    assert (lemma.verdict, "has_integer_budget" in lemma.evidence) == ("rejected", True)


@needs_coq
def test_running_out_of_time_proves_nothing():
    assert {lemma.verdict for lemma in coq_proof.coq_lemmas([LENGTH], 0)} == {"unknown"}


def test_a_table_of_another_shape_is_not_passed_off_as_a_spider():
    hub = (*DEMAND.hub[:-1], replace(DEMAND.hub[-1], parent="spare"))
    lemma, *_ = coq_proof.coq_lemmas([LENGTH, replace(DEMAND, hub=hub)], 300)
    assert (lemma.verdict, "star" in lemma.evidence) == ("rejected", True)


@pytest.mark.parametrize("command", ["prove", "reproduce"])
def test_without_coq_it_says_what_to_install(monkeypatch, tmp_path, command):
    monkeypatch.setenv("PATH", "")
    monkeypatch.chdir(tmp_path)
    ran = run(command, "--coq")
    assert (ran.status, "apt install coq" in ran.err) == (2, True)
