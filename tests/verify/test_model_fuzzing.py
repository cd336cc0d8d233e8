"""`fuzz` on solvers of models: what is a finding, what is not, and the report that it leaves."""

import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import rftfl
from rftfl.model.formats.solver_files.linear import Column, Model, Row
from rftfl.verify.rewriting.solved import Solved
from rftfl.verify.rewriting.trial import Trial
from rftfl.verify.subjects.arithmetic import EXACT, Arithmetic
from rftfl.verify.subjects.known_solvers import known_solver
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.subjects.solver_replies import Said

from commands import EXAMPLES, run
from other_solvers import needs

Z3 = shlex.quote(str(Path(sys.executable).with_name("z3")))
DOUBLES = Arithmetic(2**53, Fraction("1e-6"))
GLPK = 'glpsol --freemps "$1" -o "$2"'
# It reads "at most" as "equal to" in rows with a negative bound, which no exported model has.
MISREADS = """awk '/^ rhs .* -/ {low[$2]} NR > FNR && $1 == "L" && $2 in low {$0 = " E " $2}
NR > FNR' "$1" "$1" > "$2.mps"; glpsol --freemps "$2.mps" -o "$2" """

EDGE = rftfl.Instance("abc", (1, 1, 2), (0, 1, 3), [(0, 1, 3), (0, 2, 0)])


def script(text, kind="mps"):
    return shlex.join(["sh", "-c", text, "sh", f"{{{kind}}}", "{solution}"])


def saved(folder, instance):
    rftfl.write(instance, folder / "case.json")
    return [folder / "case.json"]


# Minimise 10 x1 + x2, where 2 x1 + x2 >= 5, x1 is whole, and x2 <= 2.
KNAPSACK = Trial(
    Solved(
        Model([Column(0, None), Column(0, 2, False)], [Row({0: 2, 1: 1}, 5)], {0: 10, 1: 1}), [2, 1]
    )
)


@pytest.mark.parametrize(
    ("said", "kind"),
    [
        (Said("optimal", {0: 2, 1: 1}, 21), None),
        (Said("optimal", {0: Fraction("1.9999996"), 1: 1}, Fraction("20.999996")), None),
        (Said("feasible", {0: 3}, 30), None),
        (Said("unknown"), None),
        (Said("optimal", {0: 3}, 30, gap=Fraction(1, 2)), "imprecise"),
        (Said("optimal", {0: 3}, 30), "not-optimal"),
        (Said("optimal", {0: 2, 1: 1}, 20), "mispriced"),
        (Said("optimal", {0: Fraction("1.5"), 1: 2}), "infeasible"),
        (Said("feasible", {0: 1, 1: 3}), "infeasible"),
        (Said("optimal", {0: 2}), "infeasible"),
        (Said("infeasible"), "wrong-answer"),
        (Said("infeasible or unbounded"), "wrong-answer"),
    ],
)
def test_a_reply_is_refuted_only_beyond_the_solvers_tolerance_and_gap(said, kind):
    try:
        KNAPSACK.refute(said, DOUBLES)
    except Fault as fault:
        assert fault.kind == kind  # noqa: PT017
    else:
        assert kind is None


def test_a_promised_optimum_is_held_against_a_solver_that_claims_none():
    with pytest.raises(Fault, match=r"ratio.*it stops at 30, and a solution has 21"):
        KNAPSACK.refute(Said("feasible", {0: 3}), DOUBLES, is_promised=True)


def test_a_saved_model_keeps_numbers_of_any_length(tmp_path):
    trial = Trial(Solved(Model([Column(0, 10**40)], [Row({0: 3}, 10**30)], {0: 1}), [10**30]))
    rftfl.write(replace(EDGE, extra={"model": trial.to_json()}), tmp_path / "case.json")
    assert Trial.from_json(rftfl.read(tmp_path / "case.json").graph["model"]) == trial


def test_a_shrunk_model_refutes_only_what_its_solution_can():
    model = Model([Column(None, 9)], [Row({0: 1}, 4, "<=")], {0: 1})
    loose = Trial(Solved(model, [3]), is_equivalent=False)
    loose.refute(Said("unbounded"), EXACT)
    loose.refute(Said("optimal", {0: 0}), EXACT)
    Trial(Solved(model, [5]), is_equivalent=False).refute(Said("infeasible"), EXACT)
    with pytest.raises(Fault, match="rftfl's own optimum is beaten"):
        Trial(Solved(model, [3])).refute(Said("optimal", {0: 0}), EXACT)


@pytest.fixture(scope="module")
def misreading(tmp_path_factory):
    if not shutil.which("glpsol"):
        pytest.skip("glpsol is not installed")
    out = tmp_path_factory.mktemp("findings") / "it's here"
    (finding,) = rftfl.fuzz(command=script(MISREADS), out=out).failures
    return finding


def test_a_fault_that_no_exported_model_shows_is_found_and_shrunk(misreading):
    model = json.loads(misreading.case)["graph"]["model"]
    assert (len(model["columns"]), len(model["rows"])) <= (2, 2)
    assert rftfl.fuzz(command=script(MISREADS), plain=True, examples=10, max_nodes=5).ok


def test_the_report_runs_without_rftfl_and_is_replayed_by_any_of_its_files(misreading):
    file = Path(misreading.file)
    report = file.with_suffix(".txt").read_text()
    assert f"Command:  {misreading.command}\n" in report
    assert f"{file.stem}.solution" in report
    assert "Solver:   GLPSOL" in report
    subprocess.run(misreading.command, shell=True, cwd=file.parent, capture_output=True, check=True)
    assert "Status:" in file.with_suffix(".sol").read_text()
    assert run(*shlex.split(misreading.replay)[1:]).status == 1
    replay = [file.with_suffix(".txt"), file.with_suffix(".mps")]
    (again,) = rftfl.fuzz(command=script(MISREADS), replay=replay).failures
    assert again.detail == misreading.detail
    assert rftfl.fuzz(with_="glpk", replay=[file]).ok
    assert rftfl.fuzz(method="exhaustive", replay=[file]).ok


def test_the_saved_solution_passes_another_solvers_check_of_the_saved_file(misreading):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(Path(misreading.file).with_suffix(".mps")))
    solution = model.readSolFile(str(Path(misreading.file).with_suffix(".solution")))
    assert model.checkSol(solution, original=True)


@pytest.mark.parametrize("damage", [{"solution": []}, {"rows": [[[[7, 1]], 0, ">=", None]]}])
def test_a_damaged_model_is_bad_input(misreading, tmp_path, damage):
    case = json.loads(misreading.case)
    case["graph"]["model"] |= damage
    (tmp_path / "case.json").write_text(json.dumps(case))
    with pytest.raises(rftfl.InputError, match="damaged"):
        rftfl.fuzz(with_="glpk", replay=[tmp_path / "case.json"])


@needs("glpsol")
def test_options_in_a_saved_file_reach_no_solver_that_would_not_draw_them(misreading, tmp_path):
    case = json.loads(misreading.case)
    case["graph"]["model"]["options"] = [f"--log {tmp_path / 'written'}"]
    (tmp_path / "case.json").write_text(json.dumps(case))
    assert rftfl.fuzz(with_="glpk", replay=[tmp_path / "case.json"]).ok
    assert not (tmp_path / "written").exists()


@needs("glpsol")
@pytest.mark.parametrize(
    "text",
    [
        f"""n=$(sed -n 's/.*x1[.][.]x\\([0-9]*\\) open.*/\\1/p' "$1"); : ${{n:?}}; {GLPK}""",
        f"""{GLPK}; sed -i '/^ *[0-9]* x[0-9]*  *[0-9]/d; /^Objective/d' "$2" """,
        f"""grep -q '^ L ' "$1" && exit 3; {GLPK}""",
    ],
    ids=["reads the header", "prints no continuous value", "refuses other rows"],
)
def test_a_script_made_for_the_exported_models_gets_only_those(text):
    with pytest.warns(rftfl.InputNote, match="only the exported models"):
        report = rftfl.fuzz(command=script(text), examples=10, max_nodes=5)
    assert (report.ok, "formulation" in report.coverage) == (True, False)


@needs("glpsol")
@pytest.mark.parametrize(
    ("edit", "kind"),
    [
        ("s/cost = [-0-9.e+]*/cost = -77/", "mispriced"),
        (r"s/^\( *[0-9]* x[0-9]*  *\)[1-9][0-9]* /\10 /", "infeasible"),
    ],
)
@pytest.mark.filterwarnings("ignore::rftfl.InputNote")
def test_right_facilities_do_not_excuse_a_false_objective_or_a_false_value(edit, kind):
    report = rftfl.fuzz(command=script(f"""{GLPK}; sed -i '{edit}' "$2" """), max_nodes=4)
    assert [finding.kind for finding in report.failures] == [kind]


@needs("glpsol")
@pytest.mark.slow
def test_large_numbers_are_drawn_only_on_request_and_a_failure_there_is_numerical(tmp_path):
    command = script(f"""grep -Eq '[0-9]{{8}}' "$1" && echo Infeasible > "$2" || {GLPK}""")
    report = rftfl.fuzz(command=command, examples=25)
    assert (report.ok, report.numerical) == (True, ())
    assert "unrepresentable" not in report.coverage.get("excuse", ())
    options = ("--numbers", "decimals", "--examples", 25, "--out", tmp_path, "--json")
    ran = run("fuzz", "--command", command, *options)
    report = json.loads(ran.out)
    assert (ran.status, report["failures"], report["numerical"][0]["kind"]) == (0, [], "numerical")
    assert [path.name for path in tmp_path.iterdir()] == ["numerical"]


@pytest.mark.parametrize(
    ("command", "verdict"),
    [
        ("sh -c 'echo s UNKNOWN' {opb}", "undecided"),
        ("sh -c 'echo timeout; exit 1' {smt2}", "undecided"),
        ("sh -c 'echo solving was interrupted [time limit reached]' {mps}", "undecided"),
        ("timeout 0.01 sh -c 'sleep 9' {lp}", "undecided"),
        ("""echo '{"status": "unknown"}'""", "undecided"),
        ("sh -c 'echo s SATISFIABLE; echo v x1 x2; exit 11' {opb}", "passed"),
        ("sh -c 'echo s SATISFIABLE; echo v x1 x2; kill -SEGV $$' {opb}", "crash"),
        pytest.param(
            "cbc {mps} -ratioGap 0.5 -solve -solution {solution}", "passed", marks=needs("cbc")
        ),
        pytest.param("lp_solve -fmps {mps} -S3", "passed", marks=needs("lp_solve")),
        pytest.param("lp_solve -fmps {mps} -S3 -max", "not-optimal", marks=needs("lp_solve")),
    ],
)
@pytest.mark.filterwarnings("ignore::rftfl.InputNote")
def test_a_reply_counts_for_what_it_says(tmp_path, command, verdict):
    report = rftfl.fuzz(command=command, replay=saved(tmp_path, EDGE))
    kinds = [finding.kind for finding in report.failures] + ["undecided"] * report.undecided
    assert kinds == ([] if verdict == "passed" else [verdict])


@pytest.mark.filterwarnings("ignore::rftfl.InputNote")
def test_only_a_complaint_about_a_number_makes_a_long_one_unrepresentable(tmp_path):
    replay = saved(tmp_path, rftfl.Instance("ab", (1, 1), (2**40, 1), [(0, 1, 1)]))
    for complaint, kinds in (("list index out of range", ["crash"]), ("value too large", [])):
        command = f"sh -c 'echo IndexError: {complaint} >&2; exit 1' {{opb}}"
        assert [f.kind for f in rftfl.fuzz(command=command, replay=replay).failures] == kinds


@needs("clasp")
def test_clasp_gets_an_objective_whose_sum_is_past_its_32_bits(tmp_path):
    dear = rftfl.Instance("abc", (1, 1, 1), (10**9 + 1, 10**9 + 2, 10**9), [(0, 1, 1), (1, 2, 1)])
    assert rftfl.fuzz(with_="clasp", replay=saved(tmp_path, dear)).ok


@needs("glpsol")
@pytest.mark.slow
def test_a_slow_model_is_no_finding_and_another_takes_its_place(tmp_path):
    """It sleeps on the first model that is larger than those which test its dialect."""
    flag = shlex.quote(str(tmp_path / "slept"))
    text = f"""! grep -q '^[*]' "$1" && grep -q ' c31$' "$1" && mkdir {flag} && sleep 99; {GLPK}"""
    report = rftfl.fuzz(command=script(text), examples=10, time_limit=2)
    assert (report.ok, sum(report.coverage["oracle"].values())) == (True, 10)
    assert report.coverage["excuse"]["slow"] >= 1


@needs("glpsol")
@pytest.mark.parametrize("name", sorted(f.stem for f in EXAMPLES.glob("wrong-answers/*.mps")))
def test_glpk_has_the_optimum_that_the_manuals_wrong_answers_miss(name, tmp_path):
    file = EXAMPLES / "wrong-answers" / f"{name}.mps"
    text = file.read_text().replace("OBJSENSE\n    MAX\n", "")  # GLPK takes that as an option.
    (tmp_path / "model").write_text(text)
    sense = "--min" if text == file.read_text() else "--max"
    line = ["glpsol", "--freemps", "model", sense, "-o", "answer"]
    subprocess.run(line, cwd=tmp_path, capture_output=True, check=True)
    optimum = file.with_suffix(".solution").read_text().split()[1]
    assert f"INTEGER OPTIMAL\nObjective:  cost = {optimum} " in (tmp_path / "answer").read_text()


def test_a_full_disk_is_no_fault_of_the_solver(monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: open("/dev/full", "wb", 0))  # noqa: SIM115
    monkeypatch.setattr("rftfl.verify.subjects.program.adopt_orphans", lambda: None)
    monkeypatch.setattr("rftfl.verify.subjects.program.end_descendants", lambda _: None)
    with pytest.raises(OSError, match="No space left"):
        Program("false").launch(30).run("json", "")


FAKE_Z3 = """
import os, sys
with open(os.environ["STARTS"], "a") as starts:
    starts.write("x")
del sys.modules["z3"], sys.path[sys.path.index(os.path.dirname(__file__))]
import z3
z3.get_version_string = lambda: "0.1.2"
def set_param(name, value, set_it=z3.set_param):
    if name != "smt.random_seed":
        raise KeyError(name)
    set_it(name, value)
z3.set_param = set_param
"""


@pytest.mark.slow
def test_another_environments_release_starts_once_and_need_not_know_every_option(tmp_path):
    (tmp_path / "z3.py").write_text(FAKE_Z3)
    python = tmp_path / "old python"
    environment = f"STARTS={tmp_path}/starts PYTHONPATH={tmp_path}"
    python.write_text(f'#!/bin/sh\n{environment} exec {sys.executable} "$@"\n')
    python.chmod(0o755)
    assert known_solver("z3", python).release == "z3-solver 0.1.2"
    report = rftfl.fuzz(with_="z3", python=python, examples=12, max_nodes=3, numbers=["ties"])
    assert report.ok
    assert shlex.split(report.subject)[:4] == ["--with", "z3", "--python", str(python)]
    assert (tmp_path / "starts").read_text() == "xxx"  # Twice for its version.


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"with_": "highs", "python": "nowhere"}, "cannot find or run"),
        ({"with_": "highs", "python": "false"}, "does not start"),
        ({"with_": "cbc", "python": sys.executable}, "for solvers from PyPI"),
        ({"command": "true", "python": sys.executable}, "given by --with"),
        ({"plain": True}, "for a solver of models"),
        ({"seconds": 0}, "positive"),
    ],
)
def test_options_that_cannot_apply_are_refused(options, message):
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.fuzz(**options)
