"""False labels, edited solvers, and two runs in one folder."""

import json
import shlex
import sys

import pytest

import rftfl

from commands import run

SMALL = {"families": ["planted", "near-miss"], "size": 3, "bits": 5, "count": 4}


def names(folder):
    return {file.name for file in folder.iterdir()}


def stop_at(count):
    def on_progress(done, total):
        if done == count:
            raise KeyboardInterrupt

    return on_progress


@pytest.fixture
def folder(tmp_path):
    rftfl.generate(tmp_path / "set", **SMALL)
    return tmp_path / "set"


@pytest.mark.parametrize("reply", [{"status": "unknown"}, {"answer": "unknown"}, {"answer": "no"}])
def test_a_false_bound_is_wrong_without_a_set(folder, reply):
    assert rftfl.grade(folder, solver=lambda _: reply | {"lower_bound": 10**30}).wrong == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"answer": "no"}, "contradicts"),
        ({"open": ["n1", "n2"]}, "cost"),
        ({"open": []}, "no price"),
    ],
)
def test_grade_refuses_a_false_manifest(folder, change, message):
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["instances"] = [record | change for record in manifest["instances"]]
    (folder / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.grade(folder, solver=lambda _: {"answer": "no"})


@pytest.mark.parametrize("edited", ["mine.py", "helper.py", None])
def test_a_resumed_grade_keeps_verdicts_only_of_the_same_solver(folder, tmp_path, edited):
    (tmp_path / "helper.py").write_text("def solve(graph): return list(graph)\n")
    (tmp_path / "mine.py").write_text("from helper import solve\n")
    options = {"solver": f"{tmp_path / 'mine.py'}:solve", "out": tmp_path / "out"}
    with pytest.raises(KeyboardInterrupt):
        rftfl.grade(folder, **options, on_progress=stop_at(3))
    if edited:
        (tmp_path / edited).write_text("def solve(graph): return []\n")
    with pytest.warns(rftfl.InputNote, match="starts again" if edited else "resuming"):
        assert rftfl.grade(folder, **options).wrong == (4 if edited else 0)


def test_a_resumed_fuzz_starts_again_when_the_program_is_edited(tmp_path):
    script = tmp_path / "solver.py"
    script.write_text(
        "import json, sys\n"
        "print(json.dumps({'open': [v['id'] for v in json.load(sys.stdin)['nodes']]}))\n"
    )
    options = {"command": shlex.join([sys.executable, "-S", str(script)]), "out": tmp_path / "out"}
    with pytest.raises(KeyboardInterrupt):
        rftfl.fuzz(**options, examples=25, max_nodes=4, on_progress=stop_at(1))
    script.write_text("print('{\"open\": []}')")
    assert rftfl.fuzz(**options, examples=25, max_nodes=4).failures[0].kind == "infeasible"


def test_escape_codes_stay_out_of_the_grades(folder, tmp_path):
    code = r"raise SystemExit('\x1b[31mred\x1b[0m\x1b]0;title\x07')"
    rftfl.grade(folder, command=shlex.join([sys.executable, "-c", code]), out=tmp_path)
    written = (tmp_path / "grades.csv").read_text()
    assert ("red" in written, set(written) & {"\x1b", "\x07"}) == (True, set())


def test_a_folder_takes_one_run_at_a_time(tmp_path):
    refusals = []

    def second_run(done, total):
        refusals.append(run("generate", "--out", tmp_path, "--seed", 1, "--force"))

    rftfl.generate(tmp_path, **SMALL, on_progress=second_run)
    assert {(ran.status, "another run" in ran.err) for ran in refusals} == {(2, True)}
    assert rftfl.audit(tmp_path).stray == ()


def test_force_removes_only_a_sets_files_whatever_the_manifest_lists(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["instances"][0]["checksums"]["notes.txt"] = ""
    (folder / "manifest.json").write_text(json.dumps(manifest))
    (folder / "notes.txt").write_text("mine")
    rftfl.generate(folder, count=1, force=True)
    assert names(folder) == {"notes.txt", "i0001.json", "manifest.json", "answers.solu"}


def test_force_clears_what_a_killed_run_left_and_nothing_else(tmp_path):
    def stop_while_writing(done, total):
        if (tmp_path / "i0003.lp").exists():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rftfl.generate(tmp_path, **SMALL, formats=["lp"], on_progress=stop_while_writing)
    mine = {"notes.txt", "i0003.mps", "i0050.json"}
    for name in mine:
        (tmp_path / name).write_text("{}")
    rftfl.generate(tmp_path, count=1, force=True)
    assert names(tmp_path) == mine | {"i0001.json", "manifest.json", "answers.solu"}


@pytest.mark.parametrize(
    "line",
    [("generate", "--count", 10**9), ("generate", "--size", 10**9), ("fuzz", "--examples", 10**9)],
)
def test_absurd_counts_are_refused_at_once(tmp_path, line):
    assert (run(*line, "--out", tmp_path / "new").status, names(tmp_path)) == (2, set())
