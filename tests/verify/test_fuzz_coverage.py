"""What the default run reaches, and what it says of that."""

import pytest

import rftfl
from rftfl.verify import oracles
from rftfl.verify.contraction import contracted

import oracle
from broken_solvers import misscaled
from commands import run
from other_solvers import needs_cpsat
from samples import random_graph


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, 2))])
@pytest.mark.parametrize(
    "solver",
    ["assumes_a_tree", "rounds_to_six_decimals", "rounds_to_fifteen_decimals"],
)
def test_subtle_faults_are_caught_within_a_hundred_cases(solver, seed):
    report = rftfl.fuzz(solver=f"broken_solvers:{solver}", seed=seed)
    assert (report.failures[0].kind, report.examples <= 100) == ("not-optimal", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "shows_its_fault"),
    [
        ("wrong_above_twelve_nodes", lambda graph: len(graph) == 13),
        ("wrong_on_larger_cyclic_graphs", lambda graph: len(graph) == 13 <= graph.size()),
        ("at_most_three_failures", lambda graph: graph.graph["alpha"] == 4),
    ],
)
def test_the_default_run_reaches_larger_cases_and_more_failures(solver, shows_its_fault):
    (finding,) = rftfl.fuzz(solver=f"broken_solvers:{solver}").failures
    assert finding.kind == "not-optimal"
    assert shows_its_fault(finding.graph)


@pytest.mark.parametrize(
    ("reduction", "kinds", "shows_its_fault"),
    [
        ("FailsFromSevenItems", {"yes-became-no", "gap-identity"}, lambda items: len(items) == 7),
        (
            "TruncatesItems",
            {"yes-became-no", "no-became-yes", "gap-identity"},
            lambda items: any(item != int(item) for item in items),
        ),
    ],
)
@pytest.mark.slow
def test_the_default_run_reaches_longer_and_fractional_sources(reduction, kinds, shows_its_fault):
    (finding,) = rftfl.fuzz(reduction=f"broken_reductions:{reduction}").failures
    assert finding.kind in kinds
    assert shows_its_fault(finding.source.items)


def test_contraction_keeps_the_optimum():
    shrunk = 0
    for seed in range(60):
        graph = random_graph(seed, (5, 8), seed % 2, 1 + seed % 3 // 2, [[0, 0, 0, 1, 2, 7]])
        small = contracted(rftfl.from_networkx(graph))
        assert oracle.optimum(small.to_networkx()) == oracle.optimum(graph), seed
        shrunk += len(small.nodes) < len(graph)
    assert shrunk > 30


@pytest.mark.slow
def test_chains_reach_hundreds_of_nodes():
    options = {"shapes": ["chains"], "max_alpha": 1, "max_nodes": 300, "examples": 80}
    report = rftfl.fuzz(method="tree", **options)
    assert (report.ok, report.coverage["oracle"]["contraction"]) == (True, 10)
    assert sum(n for size, n in report.coverage["nodes"].items() if int(size) >= 200) == 10


@needs_cpsat
def test_no_case_is_one_that_the_subject_refuses():
    report = rftfl.fuzz(method="cpsat", examples=24, max_nodes=12, max_alpha=2, time_limit=60)
    assert (report.ok, report.undecided) == (True, 0)
    assert max(map(int, report.coverage["nodes"])) > 10


@pytest.mark.slow
def test_the_coverage_is_printed_and_reaches_the_size_asked_for():
    line = ("fuzz", "--shapes", "cyclic", "--max-nodes", 16, "--examples", 40, "--numbers", "small")
    coverage = run(*line, "--json").json["coverage"]
    assert max(map(int, coverage["nodes"])) == 16
    assert {sum(counts.values()) for counts in coverage.values()} == {40}
    assert all(f"by {heading}" in run(*line).out for heading in ("nodes", "shape", "alpha"))


def test_without_a_ratio_it_says_that_quality_went_unchecked():
    line = ("fuzz", "--solver", "broken_solvers:opens_everything", "--examples", 5)
    assert "Quality went unchecked on 5 cases" in run(*line).out
    assert "unchecked" not in run("fuzz", "--examples", 5).out


@pytest.mark.slow
def test_running_out_of_time_on_a_large_case_is_a_fault_only_at_a_size_asked_for():
    options = {
        "solver": "broken_solvers:slow_above_twelve_nodes",
        "examples": 24,
        "time_limit": 0.5,
    }
    report = rftfl.fuzz(**options)
    assert (report.ok, report.examples, "no answer" in report.outgrown) == (True, 24, True)
    assert rftfl.fuzz(**options, max_nodes=13).failures[0].kind == "hang"


def test_a_subject_is_never_its_own_oracle(monkeypatch):
    monkeypatch.setattr(oracles, "_candidates", lambda _: ["tree"])
    report = rftfl.fuzz(method="tree", max_alpha=1, max_nodes=7, examples=10)
    assert (report.ok, report.undecided, report.coverage) == (False, 10, {})


@pytest.mark.parametrize(
    ("method", "oracle"), [("tree", "tree-failures"), ("tree-failures", "tree")]
)
def test_the_two_tree_solvers_check_each_other(method, oracle):
    report = rftfl.fuzz(method=method, max_alpha=1, max_nodes=60, numbers=["small"], examples=40)
    assert (report.ok, report.coverage["oracle"][oracle]) == (True, 3)


def test_the_judge_catches_a_fault_that_all_the_solvers_share(monkeypatch):
    monkeypatch.setattr(rftfl.Instance, "network", property(misscaled))
    (finding,) = rftfl.fuzz(solver="broken_solvers:opens_everything", max_nodes=5).failures
    assert finding.kind == "false-optimum"
    assert "by the definition" in finding.detail
