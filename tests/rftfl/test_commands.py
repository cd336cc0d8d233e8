import json

import pytest

from rftfl.solver.methods import METHODS

from commands import EXAMPLES, run

VALLEY = EXAMPLES / "valley.json"
ITEMS = ("subset-sum", "--items", "3,5,7", "--target")


@pytest.mark.parametrize("form", [(), ("--integer",)])
@pytest.mark.parametrize("variant", ["unit-length", "unit-demand"])
def test_reduce_file_solve_extract(tmp_path, variant, form):
    file = tmp_path / "tree.json"
    assert run("reduce", *ITEMS, 8, "--variant", variant, *form, "-o", file).status == 0
    solved = run("solve", file, "--json").json
    assert solved["cost"] == json.loads(file.read_text())["graph"]["budget"]
    extracted = run("extract", file, "--open", ",".join(solved["open"]), "--json").json
    assert (extracted["items"], extracted["valid"]) == ([3, 5], True)
    assert run("check", file).status == 0


def test_a_no_through_a_pipe_is_an_answer():
    tree = run("reduce", *ITEMS, 9, "--variant", "unit-length").out
    decided = run("decide", "-", "--json", stdin=tree)
    assert (decided.status, decided.json["answer"], decided.err) == (0, "no", "")
    assert run("solve", "-", "--json", stdin=tree).json["cost"] == "2593/216"


def test_cost_breakdown():
    # With the harbour down all goes to the mill: 6*4.5 + 4*3.5 + 2*4.5 + 3*4 + 0.5*5.5 = 64.75.
    assert run("cost", VALLEY, "--open", "mill,harbour", "--json").json == {
        "cost": "315/4",
        "opening": 14,
        "shipping": "53/2",
        "backup": "153/4",
        "worst_failure": ["harbour"],
    }


def test_check_runs_both_variants_over_a_batch():
    report = run("check", "subset-sum", EXAMPLES / "batch.jsonl", "--json", "--jobs", 2).json
    assert report["ok"]
    assert [(r["variant"], r["source_answer"], r["target_answer"]) for r in report["results"]] == [
        (variant, answer, answer)
        for answer in ("yes", "no", "yes")
        for variant in ("unit-length", "unit-demand")
    ]


def test_a_failed_check_exits_1():
    tree = run("reduce", *ITEMS, 9, "--variant", "unit-length").out
    checked = run("check", "-", stdin=tree.replace('"budget": 12', '"budget": 13'))
    assert checked.status == 1
    assert "no-became-yes" in checked.out


def test_undecided_exits_3():
    decided = run("decide", VALLEY, "--method", "z3", "--time-limit", 0, "--json")
    assert (decided.status, decided.json["answer"]) == (3, "unknown")
    assert run("check", *ITEMS, 9, "--method", "z3", "--time-limit", 0).status == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("solve", "missing.json"), "missing.json: cannot read it"),
        (("solve", VALLEY, "--method", "magic"), "error: unknown method 'magic'"),
        (("solve", VALLEY, "--alpha", 8), "too few nodes for alpha 8"),
        (("solve", VALLEY, "--time-limit", "nan"), "time limit"),
        (("cost", VALLEY, "--open", "mill"), "infeasible"),
        (("cost", VALLEY, "--open", "mill,moon"), "valley.json: unknown node 'moon'"),
        (("extract", VALLEY, "--open", "mill"), "not a reduced instance"),
        (("decide", VALLEY, "--budget", "lots"), "budget"),
        (("check", "partition"), "either a file or --items"),
        (("check", "partition", "--items", "1,,2"), "--items: item 2"),
        (("check", "subset-sum", "--items", "1,2"), "--target"),
        (("reduce", "subset-sum", EXAMPLES / "batch.jsonl", "--variant", "unit-length"), "--pick"),
        (("reduce", *ITEMS, 8, "--variant", "unit-length", "-o", VALLEY / "x"), "cannot write"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(arguments, message):
    ran = run(*arguments)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err


def test_names_stay_text():
    names = ['a,"b"', "[red]\x1b[2J"]
    nodes = [{"id": name, "demand": 1, "cost": 1} for name in names]
    edges = [{"source": names[0], "target": names[1], "length": 1}]
    graph = json.dumps({"nodes": nodes, "edges": edges})
    assert run("solve", "-", stdin=graph).out.endswith('"a,""b""",[red]\\x1b[2J\n')
    assert run("cost", "-", "--open", f'"a,""b""",{names[1]}', stdin=graph).status == 0


def test_the_help_lists_a_new_method(monkeypatch):
    monkeypatch.setitem(METHODS, "newest", METHODS["exhaustive"])
    assert "local or newest." in " ".join(run("solve", "--help").out.split())
