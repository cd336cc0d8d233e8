"""`check` and `fuzz` on reductions from a user's own problem."""

import json
import random
import shlex
import shutil

import networkx as nx
import own_problems as own
import pytest

import rftfl
from rftfl.reductions.sources.table import PROBLEMS

import broken_reductions
from commands import EXAMPLES, ROOT, run

EXAMPLE = EXAMPLES / "vertex_cover.py"
PATH = {"n": 3, "edges": [[0, 1], [1, 2]], "k": 2}


def fuzz(name, **options):
    return rftfl.fuzz(
        reduction=f"own_problems:{name}", **{"examples": 25, "max_items": 5} | options
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["FromSatisfiability", "FromEven", "SpoilsItsArguments"])
def test_a_sound_reduction_passes_on_both_answers(name):
    report = fuzz(name, max_items=4)
    assert (report.ok, report.examples, *report.coverage["answer"]) == (True, 25, "no", "yes")


@pytest.mark.parametrize(
    ("reduction", "source", "kind", "words"),
    [
        (own.misses_four, 4, "problem-fault", "solve finds no witness, but is_witness accepts 2"),
        (own.rounds_down, 3, "problem-fault", "solve gave 1, and is_witness rejects it"),
        (own.says_false, 3, "problem-fault", "a no is None"),
        (own.solve_crashes, 0, "problem-fault", "IndexError: list index out of range (own_prob"),
        (own.solve_exits, 0, "problem-fault", "SystemExit"),
        (own.is_witness_crashes, 0, "problem-fault", "is_witness fails on 0, which solve gave"),
        (own.FromEven(), 0, None, ""),
        (own.FromSatisfiability(), [], None, ""),
        (own.FromSatisfiability(), [(1, -2), (2,)], None, ""),
        (own.SpoilsItsArguments(), PATH, None, ""),
        (own.one_literal_too_many, [[1], [-1]], "no-became-yes", "has no witness"),
        (own.LightHub(), PATH | {"k": 1}, "yes-became-no", "at most 7"),
        (own.ForgetsAVertex(), PATH | {"k": 1}, "bad-backward-witness", "map to []"),
        (own.OnTrees(), PATH, "malformed-target", "set on_trees = False"),
    ],
)
def test_each_fault_is_laid_at_the_right_door(reduction, source, kind, words):
    (result,) = rftfl.check([source], reduction).results
    assert [(f.kind, words in f.detail) for f in result.failures[:1]] == (
        [(kind, True)] if kind else []
    )


@pytest.mark.slow
def test_a_finding_is_shrunk_saved_replayed_and_kept_apart_from_other_problems(tmp_path):
    stored = shutil.copytree(ROOT / "tests/stored/1/corpus", tmp_path / "corpus")
    line = ("fuzz", "--out", stored, "--json", "--examples", 10, "--max-items", 4, "--reduction")
    (finding,) = run(*line[:4], "--reduction", f"{EXAMPLE}:LightHub").json["failures"]
    assert json.loads(finding["case"])["n"] == 3
    assert run(*shlex.split(finding["replay"])[1:]).status == 1
    assert run("check", "--reduction", f"{EXAMPLE}:LightHub", finding["file"]).status == 1

    for mended, replayed in (
        ("own_problems:SpoilsItsArguments", 1),
        ("own_problems:FromEven", 0),
        ("unit-length", 1),
    ):
        ran = run(*line, mended)
        assert (ran.status, ran.json["replayed"]) == (0, replayed)
    ran = run("fuzz", "--reduction", "unit-length", "--replay", finding["file"])
    assert (ran.status, "the case is of VertexCover" in ran.err) == (2, True)


@pytest.mark.slow
def test_a_finding_gives_its_case_as_a_source_or_a_graph():
    (cover,) = rftfl.fuzz(reduction=own.LightHub(), jobs=2).failures
    assert (cover.graph, cover.source["n"], len(cover.source["edges"])) == (None, 3, 2)
    assert not rftfl.check(cover.source, own.LightHub()).ok
    (items,) = rftfl.fuzz(reduction="broken_reductions:WrongSize").failures
    assert not rftfl.check(items.source, broken_reductions.WrongSize()).ok
    (solver,) = rftfl.fuzz(solver="broken_solvers:no_backup").failures
    assert (solver.source, nx.is_tree(solver.graph), len(solver.graph)) == (None, True, 2)


@pytest.mark.parametrize("answer", ["yes", pytest.param("no", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_a_run_with_one_answer_says_so(tmp_path, answer):
    named = ("--reduction", f"own_problems:only_{answer}")
    fuzzed = run("fuzz", *named, "--examples", 5, "--out", tmp_path)
    assert (fuzzed.status, f"every source was a {answer}" in fuzzed.out) == (3, True)
    checked = run("check", *named, "-", stdin="0\n2\n" if answer == "yes" else "1\n")
    assert (checked.status, f"Every source was a {answer}" in checked.out) == (0, True)


@pytest.mark.slow
def test_code_that_hangs_or_dies_does_not_end_the_run():
    (hang,) = fuzz("solve_hangs", time_limit=0.3).failures
    assert (hang.kind, hang.detail[:30]) == ("hang", "spin gave no answer in 0.3 s (")
    (slow,) = rftfl.check(2, own.solve_hangs, time_limit=0.3).results
    assert (slow.failures, "in spin" in slow.undecided) == ((), True)
    (dead,) = rftfl.check(2, reduction="own_problems:solve_dies").results
    assert [failure.kind for failure in dead.failures] == ["crash"]


@pytest.mark.slow
def test_a_fault_in_simpler_does_not_lose_the_finding():
    with pytest.warns(rftfl.InputNote, match="Even.simpler on .*TypeError"):
        assert fuzz("simpler_crashes").failures[0].source % 2 == 1


@pytest.mark.slow
def test_what_the_code_prints_is_shown_and_stays_out_of_the_json(tmp_path):
    ran = run("fuzz", "--reduction", "own_problems:Chatty", "--out", tmp_path)
    assert (ran.out + ran.err).count("building with 3 vertices") == 1
    (file,) = tmp_path.iterdir()
    replayed = run("fuzz", "--reduction", "own_problems:Chatty", "--replay", file, "--json")
    assert (
        replayed.json["failures"][0]["output"] == replayed.err.strip() == "building with 3 vertices"
    )
    passed = run(
        "check",
        "--reduction",
        "own_problems:Chatty",
        "-",
        "--json",
        stdin=json.dumps(PATH | {"k": 0}),
    )
    assert (passed.json["ok"], passed.err) == (True, "building with 3 vertices\n")


@pytest.mark.slow
def test_a_crash_in_a_library_is_placed_at_the_users_line():
    def solver(graph):
        print("solving")
        return nx.shortest_path(graph, 0, "nowhere")

    last = solver.__code__.co_firstlineno + 2
    (finding,) = rftfl.fuzz(solver=solver).failures
    assert finding.detail.endswith(f"(test_own_problems.py, line {last}, in solver)")
    assert finding.output.startswith("solving\nTraceback")
    (finding,) = fuzz("CrashesInNetworkx").failures
    assert "(own_problems.py, line" in finding.detail
    assert "# The line to blame." in finding.output


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        ("fuzz --reduction own_problems:draws_a_set", "", "must be a JSON value"),
        ("fuzz --reduction own_problems:draw_crashes", "", "draw with the size 1: ValueError"),
        ("fuzz --reduction own_problems:Even", "", "is a Problem; name the rftfl.Reduction"),
        ("fuzz --reduction own_problems:FromEven --problems partition", "", "do not apply"),
        ("fuzz --reduction missing.py:Thing", "", "there is no file missing.py"),
        ("check --reduction own_problems:FromEven -", "2\n\n[1,\n2]", "line 3, column 4"),
        ("check --reduction own_problems:FromEven -", "NaN", "line 1: not valid JSON"),
        ("check --reduction own_problems:FromEven partition --items 1,1", "", "JSON Lines"),
        ("check --reduction own_problems:FromEven --integer -", "2", "do not apply"),
    ],
)
def test_bad_input_is_no_finding(tmp_path, monkeypatch, arguments, stdin, message):
    monkeypatch.chdir(tmp_path)
    ran = run(*arguments.split(), stdin=stdin)
    assert (ran.status, message in ran.err, list(tmp_path.iterdir())) == (2, True, []), ran.err


@pytest.mark.slow
def test_a_reduction_from_the_built_in_problems_is_checked_from_a_file():
    line = ("check", EXAMPLES / "batch.jsonl", "--reduction")
    assert run(*line, "broken_reductions:Sound").status == 0
    assert run(*line, "broken_reductions:WrongSize").status == 1


def test_an_older_reduction_may_use_the_name_problem_for_something_else():
    reduction = broken_reductions.Sound()
    reduction.problem = "partition"
    assert rftfl.check(rftfl.Source("partition", [1, 1]), reduction).ok


@pytest.mark.parametrize("name", PROBLEMS)
def test_each_built_in_problem_keeps_the_contract(name):
    problem, rng, answers = PROBLEMS[name], random.Random(0), set()
    for _ in range(40):
        source = problem.draw(rng, 6)
        count = len(source.items)
        subsets = ([k for k in range(count) if mask >> k & 1] for mask in range(2**count))
        is_yes = any(problem.is_witness(source, subset) for subset in subsets)
        witness = problem.solve(source)
        assert is_yes == (witness is not None and problem.is_witness(source, witness))
        assert (source.problem, problem.from_json(source.to_json())) == (name, source)
        assert all(len(each.items) <= count for each in problem.simpler(source))
        answers.add(is_yes)
    assert answers == {True, False}
