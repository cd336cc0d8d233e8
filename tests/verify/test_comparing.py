"""Heuristics, mixed subjects and the figures that rank them."""

import csv
import json
import math
import shlex
from fractions import Fraction

import pytest

import rftfl
from rftfl.verify.sets import figures

import oracle
from commands import run
from other_solvers import needs

EVERY_NODE = shlex.join(["echo", json.dumps({"open": [f"n{k}" for k in range(1, 7)]})])


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    rftfl.generate(folder, families=["random-tree"], size=6, count=3, seed=0)
    return folder


def test_a_dearer_set_has_its_ratio_and_stays_unknown(small):
    graphs = [rftfl.read(file) for file in sorted(small.glob("i*.json"))]
    ratios = [Fraction(oracle.cost(g, list(g)), oracle.optimum(g)) for g in graphs]
    grades = rftfl.grade(small, command=EVERY_NODE, time_limit=7)
    assert [mark.ratio for mark in grades.results] == ratios
    assert (grades.mean_ratio, grades.worst_ratio) == (sum(ratios) / 3, max(ratios))
    assert [mark.verdict == "unknown" for mark in grades.results] == [r > 1 for r in ratios]
    charged = [14 if mark.ratio > 1 else mark.seconds for mark in grades.results]
    assert (charged.count(14), grades.par2) == (2, round(sum(charged) / 3, 3))


def test_a_solver_without_a_set_has_no_ratio(small):
    grades = rftfl.grade(small, command="""echo '{"status": "unknown"}'""")
    assert (grades.results[0].ratio, grades.mean_ratio, grades.worst_ratio) == (None, None, None)


def test_the_mean_times_follow_their_definitions():
    assert figures.shifted_geometric_mean([0, 3, None], 15) == 3  # The cube root of 1 * 4 * 16.
    assert figures.par2([0, 3, None], 15) == 11
    assert (figures.par2([2], math.inf), figures.par2([None], math.inf)) == (2, None)
    assert [figures.ratio(cost, 0) for cost in (0, 1)] == [1, None]


@pytest.mark.parametrize(
    ("ratio", "shown"),
    [("1", "1"), ("1.002", "1.002"), ("1.9999", "2"), ("37.25", "37.2"), ("1.000000004", "1+4e-9")],
)
def test_only_an_optimum_is_shown_as_1(ratio, shown):
    assert figures.shown_ratio(Fraction(ratio)) == shown


@pytest.mark.slow
def test_any_mix_shares_one_table_one_spreadsheet_and_two_plots(small, tmp_path):
    (tmp_path / "mine.py").write_text("def solve(graph): return list(graph)")
    function, command = f"{tmp_path / 'mine.py'}:solve", f"sh -c {shlex.quote(EVERY_NODE)} [/b]$^$"
    subjects = ("--method", "exhaustive", "--method", "z3", "--solver", function)
    ran = run("grade", small, *subjects, "--command", command, "--with", "highs", "--out", tmp_path)
    assert ran.status == 0
    assert ["solved", "3", "3", "1", "1", "3"] in [line.split() for line in ran.out.splitlines()]
    assert f"#4 is --command {command}" in ran.out
    with (tmp_path / "grades.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len({row["solver"] for row in rows}) == 5
    for row in rows:
        assert float(row["ratio"]) == pytest.approx(int(row["cost"]) / int(row["optimum"]))
    assert "highs: 3 of 3 with a ratio, mean 1, worst 1" in (tmp_path / "ratios.svg").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_plots_come_in_each_format(small, tmp_path, kind, start):
    subjects = ("--method", "exhaustive", "--command", EVERY_NODE)
    ran = run("grade", small, *subjects, "--plot-format", kind, "--out", tmp_path, "--json")
    assert [each["worst_ratio"] == 1 for each in ran.json["solvers"]] == [True, False]
    for name in ("cactus", "ratios"):
        assert (tmp_path / f"{name}.{kind}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing to compare"),
        ({"methods": "tree"}, "must be a list"),
        ({"methods": ["tree"], "plot_format": "gif"}, "picture format"),
        ({"methods": ["tree"], "persistent": True}, "--persistent goes with"),
        ({"commands": ["true"], "decide": True}, "--decide is for"),
        ({"commands": ["true"], "memory_limit": -1}, "memory limit"),
    ],
)
def test_bad_options_are_refused_before_any_run(small, tmp_path, options, message):
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.compare(small, **options, out=tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@needs("clasp")
def test_sat_and_maxsat_solvers_run_as_commands_and_their_lies_are_caught(small, tmp_path):
    honest = ["clasp {cnf}", "clasp {wcnf}"]
    lying = ["sh -c 'echo s UNSATISFIABLE # {cnf}'", "sh -c \"clasp {wcnf} | sed 's/^o /o 1/'\""]
    every = rftfl.compare(small, commands=honest + lying)
    yes = sum(mark.answer == "yes" for mark in every[0].results)
    scores = [(grades.solved, grades.wrong) for grades in every]
    assert scores == [(3, 0), (3, 0), (3 - yes, yes), (0, 3)]
    report = rftfl.fuzz(command=lying[0], examples=3, max_nodes=3, out=tmp_path)
    assert [finding.kind for finding in report.failures] == ["wrong-answer"]
    assert len(list(tmp_path.glob("*.cnf"))) == 1
