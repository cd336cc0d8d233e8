import csv
import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import rftfl
from rftfl.verify.sets.specification import FAMILIES

from commands import run
from other_solvers import answer_of_z3, optimum_of_highs


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def records(folder):
    return json.loads((folder / "manifest.json").read_text())["instances"]


@pytest.fixture(scope="module")
def smoke(tmp_path_factory):
    folder = tmp_path_factory.mktemp("smoke")
    rftfl.generate(folder)
    return folder


@pytest.fixture
def copy(smoke, tmp_path):
    return shutil.copytree(smoke, tmp_path / "copy")


@pytest.mark.slow
def test_every_label_is_the_optimum_by_another_method(smoke):
    assert {record["family"] for record in records(smoke)} == set(FAMILIES) - {"random-graph"}
    assert {record["answer"] for record in records(smoke)} == {"yes", "no"}
    for record in records(smoke):
        tree = rftfl.read(smoke / record["file"])
        assert rftfl.solve(tree, method="z3").cost == record["optimum"]
        assert (record["optimum"] <= tree.graph["budget"]) == (record["answer"] == "yes")
        assert (
            f"=opt=  {tree.graph['name']}  {record['optimum']}\n"
            in (smoke / "answers.solu").read_text()
        )


def test_an_instance_file_gives_nothing_away(smoke):
    centres = set()
    for record in records(smoke):
        tree = rftfl.read(smoke / record["file"])
        assert tree.graph.keys() == {"name", "alpha", "budget"}
        assert list(tree) == [f"n{k + 1}" for k in range(len(tree))]
        centres.add(max(tree, key=tree.degree))
    assert len(centres) > 5


def test_a_seed_fixes_the_bytes_in_any_process(smoke, tmp_path):
    line = [sys.executable, "-m", "rftfl", "generate", "--out", tmp_path / "a", "--jobs", "2"]
    subprocess.run(line, check=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    rftfl.generate(tmp_path / "b", seed=1)
    assert contents(tmp_path / "a") == contents(smoke) != contents(tmp_path / "b")


def test_an_interrupted_run_resumes(smoke, tmp_path):
    def interrupt(done, total):
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rftfl.generate(tmp_path, on_progress=interrupt)
    seen = []
    rftfl.generate(tmp_path, on_progress=lambda done, _: seen.append(done))
    assert (seen[0], contents(tmp_path)) == (5, contents(smoke))


def test_a_set_is_replaced_only_on_request(smoke, copy):
    (copy / "notes.txt").write_text("mine")
    refused = run("generate", "--out", copy, "--seed", 1)
    assert (refused.status, "--force" in refused.err) == (2, True)
    assert contents(copy) == contents(smoke) | {"notes.txt": b"mine"}
    assert run("generate", "--out", copy, "--count", 1, "--force").status == 0
    assert contents(copy).keys() == {"manifest.json", "answers.solu", "i0001.json", "notes.txt"}


def test_exports_reach_the_known_answers(tmp_path):
    options = (
        "--family",
        "planted,near-miss",
        "--variant",
        "unit-length",
        "--size",
        3,
        "--bits",
        5,
    )
    assert (
        run("generate", "--out", tmp_path, *options, "--count", 4, "--format", "lp,smt2").status
        == 0
    )
    for record in records(tmp_path):
        file, status = tmp_path / record["file"], {"yes": "sat", "no": "unsat"}[record["answer"]]
        assert optimum_of_highs(file.with_suffix(".lp"))[0] == record["optimum"]
        assert answer_of_z3(file.with_suffix(".smt2")) == status
        assert f":status {status})" in file.with_suffix(".smt2").read_text()
    assert rftfl.audit(tmp_path).ok


def test_the_approximation_does_badly_on_its_traps(tmp_path):
    rftfl.generate(tmp_path, families=["approximation-trap"], size=20, count=8)
    ratios = [
        [
            Fraction(
                rftfl.solve(
                    rftfl.read(tmp_path / r["file"]), method="approx", as_printed=printed
                ).cost,
                r["optimum"],
            )
            for printed in (False, True)
        ]
        for r in records(tmp_path)
    ]
    assert all(as_printed > 2.9 for _, as_printed in ratios)
    assert max(repaired for repaired, _ in ratios) > 2.9
    assert max(as_printed for _, as_printed in ratios) > 4.9


def edit_manifest(folder, family, change):
    manifest = json.loads((folder / "manifest.json").read_text())
    change(next(record for record in manifest["instances"] if record["family"] == family))
    (folder / "manifest.json").write_text(json.dumps(manifest))


def test_a_set_of_every_family_audits_clean(smoke):
    ran = run("audit", smoke)
    assert (ran.status, ran.out) == (0, "16 instances, 0 problems\n")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"method": "tree"}, (16, 0, 0, 0)),
        ({"method": "z3", "decide": True, "jobs": 2}, (16, 0, 0, 0)),
        ({"solver": "broken_solvers:opens_everything"}, (0, 0, 16, 0)),
        ({"solver": lambda graph: {"open": list(graph), "status": "optimal"}}, (0, 16, 0, 0)),
        ({"solver": lambda graph: {"open": list(graph), "cost": 1}}, (0, 16, 0, 0)),
        ({"solver": lambda graph: ["n1"]}, (0, 16, 0, 0)),
        ({"command": "false"}, (0, 0, 0, 16)),
        ({"command": "sleep 60", "time_limit": 0.05}, (0, 0, 16, 0)),
    ],
)
def test_grade_tells_the_four_outcomes_apart(smoke, options, expected):
    grades = rftfl.grade(smoke, **options)
    assert (grades.solved, grades.wrong, grades.unknown, grades.crashed) == expected


def test_always_saying_no_is_wrong_on_every_yes(smoke):
    grades = rftfl.grade(smoke, solver=lambda graph: {"answer": "no"})
    assert {(mark.answer, mark.verdict) for mark in grades.results} == {
        ("yes", "wrong"),
        ("no", "solved"),
    }


def test_grade_writes_a_spreadsheet_that_stays_text_and_a_plot(copy, tmp_path):
    edit_manifest(copy, "planted", lambda record: record.update(family="=1+1"))
    ran = run("grade", copy, "--out", tmp_path / "grades", "--json")
    assert (ran.status, ran.json["solved"]) == (0, 16)
    rows = list(csv.DictReader((tmp_path / "grades" / "grades.csv").read_text().splitlines()))
    assert "'=1+1" in {row["family"] for row in rows}
    assert contents(tmp_path / "grades").keys() == {"grades.csv", "cactus.svg", "ratios.svg"}


@pytest.mark.parametrize("alpha", [1, 2])
def test_random_graphs_have_cycles_and_always_a_certificate(tmp_path, alpha):
    made = rftfl.generate(tmp_path, families=["random-graph"], size=12, count=3, alpha=alpha)
    assert made.certified == rftfl.audit(tmp_path).certified == 3
    for record in records(tmp_path):
        graph = rftfl.read(tmp_path / record["file"])
        assert len(graph.edges) == 11 + 3
        assert rftfl.solve(graph, method="exhaustive").cost == record["optimum"]
        assert rftfl.verify_certificate(graph, tmp_path / record["certificate"]).optimal
