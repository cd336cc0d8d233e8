"""`--with` and `--command` on the real programs, and the replies that they write."""

import json
import shlex
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

import rftfl
from rftfl.model.formats.solver_files.export import Export
from rftfl.verify.subjects.known_solvers import KNOWN_SOLVERS, known_solver
from rftfl.verify.subjects.persistent import PersistentProgram
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.reply import Fault, Reply, check_claims
from rftfl.verify.subjects.solver_replies import read_reply

from commands import EXAMPLES, run
from other_solvers import needs

Z3 = shlex.quote(str(Path(sys.executable).with_name("z3")))


@pytest.fixture(params=KNOWN_SOLVERS)
def name(request):
    try:
        known_solver(request.param)
    except rftfl.InputError as missing:
        pytest.skip(str(missing))
    return request.param


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    rftfl.generate(folder, families=["random-tree"], size=6, count=3, seed=0)
    return folder


def test_each_solver_gives_the_labels_and_its_set_is_repriced(name, small):
    grades = rftfl.grade(small, with_=name)
    assert {mark.answer for mark in grades.results} == {"yes", "no"}
    assert [mark.verdict for mark in grades.results] == ["solved"] * 3, grades.results
    assert any(mark.cost == mark.optimum for mark in grades.results)


@pytest.mark.slow
def test_each_solver_passes_a_short_fuzzing_run(name):
    report = rftfl.fuzz(with_=name, examples=8, max_nodes=5, numbers=["small", "fractions"])
    assert (report.ok, sum(report.coverage["oracle"].values())) == (True, 8), report


def test_a_solver_is_not_charged_for_the_writing_of_its_model(small, monkeypatch):
    delays, question = [], Export.question

    def slowly(export):
        delays.append(100)
        return question(export)

    now = time.monotonic
    for clock in ("perf_counter", "monotonic"):
        monkeypatch.setattr(time, clock, lambda: now() + sum(delays))
    monkeypatch.setattr(Export, "question", slowly)
    marks = rftfl.grade(small, with_="z3").results
    assert ([0 < mark.seconds < 100 for mark in marks], sum(delays)) == ([True] * 3, 300)


@needs("clasp")
def test_numbers_that_a_solver_cannot_hold_are_no_fault_and_no_pass(tmp_path):
    rftfl.generate(tmp_path, families=["planted"], size=3, bits=60, count=1)
    for options in ({"with_": "clasp"}, {"with_": "highs"}, {"command": "clasp {opb}"}):
        grades = rftfl.grade(tmp_path, **options)
        assert (grades.unrepresentable, grades.wrong, grades.crashed) == (1, 0, 0), grades
    rftfl.write(rftfl.read(tmp_path / "i0001.json"), tmp_path / "case.json")
    assert not rftfl.fuzz(with_="clasp", replay=[tmp_path / "case.json"]).ok


@pytest.mark.parametrize(
    "command",
    [
        f"{Z3} {{smt2}}",
        pytest.param("cbc {lp} -solve -solution {solution}", marks=needs("cbc")),
        pytest.param("glpsol --lp {lp} -o {solution}", marks=needs("glpsol")),
    ],
)
def test_a_command_gets_the_format_that_it_names(small, command):
    assert rftfl.grade(small, command=command).solved == 3


def test_several_solvers_share_a_table_a_spreadsheet_and_a_plot(small, tmp_path):
    ran = run("grade", small, "--with", "z3,scip", "--out", tmp_path)
    assert ran.status == 0
    assert ["solved", "3", "3"] in [line.split() for line in ran.out.splitlines()]
    rows = (tmp_path / "grades.csv").read_text("utf-8-sig").splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["solver", *["z3"] * 3, *["scip"] * 3]
    assert "scip: 3 of 3 solved" in (tmp_path / "cactus.svg").read_text()


def test_a_missing_solver_says_what_to_install(small, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(rftfl.InputError, match="apt install coinor-cbc"):
        rftfl.compare(small, ["z3", "cbc"])


@needs("glpsol")
def test_a_finding_comes_with_its_model_and_a_command_that_shows_it(tmp_path):
    """Told to maximise, GLPK calls a dear set optimal."""
    command = "glpsol --max --lp {lp} -o {solution}"
    (finding,) = rftfl.fuzz(command=command, plain=True, numbers=["small"], out=tmp_path).failures
    assert finding.kind == "not-optimal"
    assert len(rftfl.read(finding.file)) <= 3
    subprocess.run(shlex.split(finding.command), cwd=tmp_path, check=True, capture_output=True)
    assert "INTEGER OPTIMAL" in Path(finding.file).with_suffix(".sol").read_text()


WITHOUT_OPTIMUM = """NAME rftfl FREE
ROWS
 N cost
 G c1
COLUMNS
 marker 'MARKER' 'INTORG'
 x1 cost -1
 x1 c1 {sign}
 marker 'MARKER' 'INTEND'
 x2 cost -1
 x2 c1 -1
RHS
 rhs c1 1
BOUNDS
 PL bound x1
ENDATA
"""


@pytest.mark.parametrize("name", ["highs", "scip", "cbc", "glpk"], indirect=True)
@pytest.mark.parametrize(("sign", "claim"), [(1, "unbounded"), (-1, "infeasible")])
def test_a_claim_of_no_optimum_is_reported_as_that(name, sign, claim, monkeypatch):
    monkeypatch.setattr(Export, "text", lambda *_: WITHOUT_OPTIMUM.format(sign=sign))
    with pytest.raises(Fault, match=f"calls the model .*{claim}.*, though it has an optimum"):
        known_solver(name).ask(rftfl.Instance("ab", (1, 1), (1, 1), [(0, 1, 1)]), 30)


def test_a_false_unsat_is_saved_at_the_budget_that_shows_it(tmp_path):
    command = f"""sh -c 'sed "s/(check-sat)/(assert x1)&/" {{smt2}} | {Z3} -in'"""
    (finding,) = rftfl.fuzz(command=command, plain=True, numbers=["small"], out=tmp_path).failures
    assert "unsat" in finding.detail
    model = Path(finding.file).with_suffix(".smt2")
    assert subprocess.run([Z3, model], capture_output=True, text=True).stdout.startswith("sat")


@pytest.mark.parametrize(
    ("allowance", "kind"),
    [
        ({}, "not-optimal"),
        ({"slack": Fraction(1, 2)}, "not-optimal"),
        ({"slack": 1}, "imprecise"),
        ({"gap": Fraction(1, 100)}, "imprecise"),
        ({"is_rounded": True}, "unrepresentable"),
    ],
)
def test_a_false_optimum_is_judged_by_the_solvers_tolerance(allowance, kind):
    with pytest.raises(Fault) as caught:
        check_claims(Reply((), status="optimal", **allowance), 1001, 1000)
    assert caught.value.kind == kind


@pytest.mark.parametrize(
    ("kind", "output", "solution", "status"),
    [
        (
            "smt2",
            "sat\n((define-fun x2 () Bool\n true)(define-fun x1 () Bool false))",
            "",
            "feasible",
        ),
        ("opb", "o 9\nv x1 x2\no 5\nv -x1\nv x2\ns OPTIMUM FOUND\n", "", "optimal"),
        ("lp", "", "# Objective value = 5\nx1 1e-9\nx2 0.9999999\n", "feasible"),
        ("mps", "", '<variable name="x2" index="1" value="1"/>', "feasible"),
        ("lp", "Optimal - objective value 3", "Stopped on time\n 1 x2 1 4\n", "feasible"),
    ],
)
def test_replies_in_other_dialects(kind, output, solution, status):
    said = read_reply(kind, output, solution)
    assert (said.status, [round(x) for x in said.solution(2)]) == (status, [0, 1])


@pytest.mark.parametrize(
    ("kind", "output"),
    [("smt2", "sat\n"), ("smt2", '(error "x")\nunsat\n'), ("opb", "s SATISFIABLE\n"), ("lp", "?")],
)
def test_a_reply_without_its_evidence_is_no_answer(kind, output):
    with pytest.raises(Fault):
        read_reply(kind, output, "")


SERVER = """
import json, sys
sys.path.insert(0, sys.argv[1])
from my_solver import cheapest
with open(sys.argv[2], "a") as starts:
    starts.write("x")
for count, line in enumerate(sys.stdin):
    if count == int(sys.argv[3]):
        sys.exit("tired")
    graph = json.loads(line)
    edges = [(e["source"], e["target"], e["length"]) for e in graph["edges"]]
    print("a log", flush=True)
    print(json.dumps(cheapest({n["id"]: n for n in graph["nodes"]}, edges, 1)), flush=True)
"""


@pytest.mark.parametrize(
    ("lifetime", "verdicts", "starts"),
    [(9, ["solved"] * 3, 1), (2, ["solved", "crashed", "solved"], 2)],
)
def test_a_persistent_program_starts_once_and_again_after_a_crash(
    small, tmp_path, lifetime, verdicts, starts
):
    words = [sys.executable, "-c", SERVER, EXAMPLES, tmp_path / "starts", lifetime]
    grades = rftfl.grade(small, command=shlex.join(map(str, words)), persistent=True)
    assert [mark.verdict for mark in grades.results] == verdicts
    assert len((tmp_path / "starts").read_text()) == starts


def test_a_persistent_program_that_stops_answering_runs_out_of_time(small):
    reply = shlex.quote(json.dumps({"open": ["a", "b"]}))
    command = shlex.join(["sh", "-c", f"read line; echo {reply}; sleep 100"])
    assert rftfl.grade(small, command=command, persistent=True, time_limit=0.2).unknown == 3


def test_a_persistent_programs_log_counts_against_no_later_answer():
    reply = shlex.quote(json.dumps({"open": ["a", "b"]}))
    loop = f"while read line; do head -c 40000000 /dev/zero >&2; sleep 0.05; echo {reply}; done"
    program = PersistentProgram(Program(shlex.join(["sh", "-c", loop])))
    assert program.ask(rftfl.Instance("ab", (1, 1), (1, 1), [(0, 1, 1)]), 30).open == ("a", "b")
