"""The Coq proof is about the trees that `reduce` writes, and fails when it should.

That it passes is checked by `make proof`, and in CI from the wheel.
"""

import re
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest

import rftfl
from rftfl.reductions.spider import Linear
from rftfl.reductions.variants import CONSTRUCTIONS
from rftfl.verify.proof import kernel

from commands import run

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
LENGTH, DEMAND = CONSTRUCTIONS.values()

SOURCES = {
    "SubsetSum [3; 5; 7]%positive 8": rftfl.Source("subset-sum", [3, 5, 7], 8),
    "SubsetSum [4]%positive 0": rftfl.Source("subset-sum", [4], 0),
    f"SubsetSum [{10**20}; 1]%positive {10**21}": rftfl.Source("subset-sum", [10**20, 1], 10**21),
    "Partition [2; 2; 9; 4]%positive": rftfl.Source("partition", [2, 2, 9, 4]),
}
# A tree as one list of numbers: budget, gap, each node's two, and each edge's ends and length.
LISTING = """From Rftfl Require Import Parts Tables.
Fixpoint place v l :=
  match l with [] => 0 | u :: rest => if same u v then 0 else 1 + place v rest end.
Definition listing T s :=
  let r := reduction_of T in let G := graph_of r s in
  map (fun q => (Qnum q, Zpos (Qden q)))
    ([budget r s; gap r s] ++ flat_map (fun v => [demand G v; opening G v]) (nodes G)
     ++ flat_map (fun '(u, v, l) => [place u (nodes G); place v (nodes G); l]) (edges G)).
"""


@needs_coq
def test_coq_computes_the_trees_that_reduce_writes():
    pairs = [(variant, source) for variant in CONSTRUCTIONS for source in SOURCES]
    asks = (f"Eval vm_compute in listing {v.replace('-', '_')} ({s}).\n" for v, s in pairs)
    with kernel.project(CONSTRUCTIONS.values()) as folder:
        (folder / "Listing.v").write_text(LISTING + "".join(asks))
        said = kernel.compile_files(folder, (*kernel.CONSTRUCTION_FILES, "Parts", "Listing"), 200)
    for (variant, name), printed in zip(pairs, said.split("= ")[1:], strict=True):
        source = SOURCES[name]
        tree = rftfl.from_networkx(rftfl.reduce(source, variant))
        found = [Fraction(int(p), int(q)) for p, q in re.findall(r"(\d+)(?:%Z)?,\s+(\d+)", printed)]
        nodes = 2 + 2 * len(tree.nodes)
        assert found[:2] == [tree.budget, rftfl.reduction_for(variant).gap(source)]
        assert (found[2:nodes:2], found[3:nodes:2]) == (list(tree.demand), list(tree.cost))
        assert sorted(zip(*[iter(found[nodes:])] * 3, strict=True)) == sorted(tree.edges)


@needs_coq
@pytest.mark.slow
def test_a_changed_constant_breaks_the_proof():
    far = replace(LENGTH.leg[-1], demand=Linear(Fraction(1, 2), item=2))
    lemma, _ = kernel.kernel_lemmas([replace(LENGTH, leg=(*LENGTH.leg[:-1], far)), DEMAND], 300)
    assert (lemma.verdict, "Theorems.v" in lemma.evidence) == ("rejected", True)


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "complaint"),
    [("case_{k} (reduction_of {name})", "assumptions"), ("True", "Check.v")],
)
def test_an_admitted_or_a_weaker_theorem_is_not_accepted(tmp_path, monkeypatch, claim, complaint):
    shutil.copytree(kernel.SOURCES, tmp_path / "coq")
    theorems = (
        f"Theorem {name}_is_correct : {claim.format(k=k, name=name)}. Admitted.\n"
        for k, name in enumerate(("unit_length", "unit_demand"), 1)
    )
    header = "From Rftfl Require Import Spider Tables.\n"
    (tmp_path / "coq" / "Theorems.v").write_text(header + "".join(theorems))
    monkeypatch.setattr(kernel, "SOURCES", tmp_path / "coq")
    monkeypatch.setattr(kernel, "_PROOF_FILES", ("Theorems",))
    ran = run("prove", "--coq")
    assert (ran.status, complaint in ran.out) == (1, True)


def test_a_table_of_another_shape_is_not_passed_off_as_a_spider():
    hub = (*DEMAND.hub[:-1], replace(DEMAND.hub[-1], parent="spare"))
    lemma, _ = kernel.kernel_lemmas([LENGTH, replace(DEMAND, hub=hub)], 300)
    assert (lemma.verdict, "star" in lemma.evidence) == ("rejected", True)


@pytest.mark.parametrize("command", ["prove", "reproduce"])
def test_without_coq_it_says_what_to_install(monkeypatch, tmp_path, command):
    monkeypatch.setenv("PATH", "")
    monkeypatch.chdir(tmp_path)
    ran = run(command, "--coq")
    assert (ran.status, "apt install coq" in ran.err) == (2, True)
