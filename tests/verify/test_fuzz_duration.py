"""`--seconds` and `--keep-going`, for every kind of subject."""

import itertools

import pytest

import rftfl

from commands import run


def two_faults(graph):
    if len(graph) % 2:
        raise ValueError("odd")
    return []


@pytest.mark.parametrize(
    "subject",
    [
        {"max_nodes": 3},
        {"worst": True},
        pytest.param({"reduction": "unit-length"}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_a_run_ends_when_its_seconds_are_over(subject, monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr("rftfl.verify.fuzz.run.time", lambda: next(ticks))
    assert 25 < rftfl.fuzz(**subject, seconds=30).examples <= 30
    assert rftfl.fuzz(**subject, seconds=30, examples=5).examples == 5


@pytest.mark.slow
def test_a_timed_run_goes_past_the_usual_number_of_cases_with_new_ones(monkeypatch, tmp_path):
    ticks = itertools.count()
    monkeypatch.setattr("rftfl.verify.fuzz.run.time", lambda: next(ticks))
    command = """sh -c 'cat >> "$0"; echo {\\"open\\": [0, 1]}' """ + str(tmp_path / "seen")
    report = rftfl.fuzz(command=command, seconds=250, max_nodes=3, max_alpha=1)
    seen = (tmp_path / "seen").read_text().split('{"directed"')[1:]
    assert (report.ok, len(seen)) == (True, report.examples)
    assert seen[200:225] != seen[:25]
    assert report.examples > 225


def test_keeping_going_saves_and_counts_each_kind_once(tmp_path):
    options = {"solver": two_faults, "examples": 30, "max_nodes": 6, "out": tmp_path}
    for _ in range(2):  # The saved cases fail first, and do not end the second run.
        report = rftfl.fuzz(**options, keep_going=True)
        assert sorted(finding.kind for finding in report.failures) == ["crash", "infeasible"]
        assert sum(finding.count for finding in report.failures) == report.examples == 30
    assert len(list(tmp_path.iterdir())) == 2
    assert rftfl.fuzz(**options).examples == 0


def test_the_command_line_shows_how_many_there_were(tmp_path):
    ran = run("fuzz", "--command", "false", "--keep-going", "--examples", 4, "--out", tmp_path)
    assert (ran.status, "the first of 4 cases" in ran.out) == (1, True)
