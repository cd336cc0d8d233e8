"""The preset `ladder`. benchmarks/ladder.py measures its hardness."""

import hashlib
import json

import networkx as nx
import pytest

import rftfl
from rftfl.verify.sets.ladder import RUNGS, Ladder

import oracle
from commands import run
from forgery import Forgery


def records(folder):
    return json.loads((folder / "manifest.json").read_text())["instances"]


@pytest.fixture(scope="module")
def lowest(tmp_path_factory):
    """The lowest rung of each kind."""
    folder = tmp_path_factory.mktemp("lowest")
    rftfl.generate(folder, preset="ladder", count=7)
    return folder


def test_each_kind_rises_in_size():
    kinds = {}
    for rung in RUNGS:
        kinds.setdefault((rung.families, rung.variant or rung.alpha), []).append(rung.size)
    assert len(kinds) == 7
    assert all(sizes == sorted(set(sizes)) for sizes in kinds.values())


def test_the_size_of_a_reduced_tree_does_not_tell_its_family():
    drawn = zip(*(Ladder(seed=seed).slots() for seed in range(20)), strict=True)
    for rung, slots in zip(RUNGS, drawn, strict=True):
        assert {slot.family for slot in slots} == set(rung.families)


def test_past_the_top_it_starts_again_with_other_instances():
    slots = Ladder(count=2 * len(RUNGS)).slots()
    assert len({slot.seed for slot in slots}) == len(slots)


def test_the_lowest_rungs_are_certified_and_right(lowest):
    audit = rftfl.audit(lowest)
    assert (audit.problems, audit.certified) == ((), 7)
    for record in records(lowest)[:4]:
        assert oracle.optimum(rftfl.read(lowest / record["file"])) == record["optimum"]


def test_the_audit_holds_it_to_its_plan(lowest, tmp_path):
    files = {f.name: f.read_text() for f in lowest.iterdir() if f.suffix != ".cert"}
    forgery = Forgery(tmp_path / "set", files)
    forgery.record["family"] = "random-graph"
    assert "i0001.json: in its place the plan has i0001.json, random-tree" in forgery.problems()


@pytest.mark.parametrize("option", [("--size", 9), ("--family", "planted"), ("--count", 0)])
def test_it_cannot_be_reshaped(tmp_path, option):
    assert run("generate", "--out", tmp_path, "--preset", "ladder", *option).status == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_the_whole_ladder_keeps_the_files_that_were_measured(tmp_path):
    made = rftfl.generate(tmp_path, preset="ladder")
    files = sorted(tmp_path.glob("i*.json"))
    assert (
        hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]
        == "292e3abe5e8e7867"
    )
    graphs = [rftfl.read(file) for file in files]
    assert {(nx.is_tree(g), g.graph["alpha"]) for g in graphs} >= {
        (False, 1),
        (False, 2),
        (True, 2),
    }
    assert 2 * sum(largest_number(graph) <= 10**6 for graph in graphs) >= len(graphs)
    assert min(made.yes, made.no, made.certified / 2) > made.instances / 3


def largest_number(graph):
    parts = (*graph.nodes.values(), *graph.edges.values())
    return max(graph.graph["budget"], *(number for part in parts for number in part.values()))
