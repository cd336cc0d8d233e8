"""What the default run reaches, and what it says of that."""

import pytest

import rftfl
from rftfl.verify import oracles

from broken_solvers import misscaled
from commands import run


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
    "solver",
    ["wrong_above_twelve_nodes", "wrong_on_larger_cyclic_graphs", "at_most_three_failures"],
)
@pytest.mark.slow
def test_the_default_run_reaches_larger_cases_and_more_failures(solver):
    assert rftfl.fuzz(solver=f"broken_solvers:{solver}").failures


@pytest.mark.parametrize("reduction", ["FailsFromSevenItems", "TruncatesItems"])
def test_the_default_run_reaches_longer_and_fractional_sources(reduction):
    assert rftfl.fuzz(reduction=f"broken_reductions:{reduction}").failures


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
    assert (report.ok, report.coverage["oracle"][oracle]) == (True, 5)


def test_the_judge_catches_a_fault_that_all_the_solvers_share(monkeypatch):
    monkeypatch.setattr(rftfl.Instance, "network", property(misscaled))
    (finding,) = rftfl.fuzz(solver="broken_solvers:opens_everything", max_nodes=5).failures
    assert finding.kind == "false-optimum"
    assert "by the definition" in finding.detail
