"""How soon `fuzz` catches a real solver, with rewritten models and with --plain.

    python benchmarks/real_solvers.py highs:120:old/bin/python scip:600
    python benchmarks/real_solvers.py --long highs:600 z3:600

An argument is a solver, its seconds, and perhaps its interpreter. The seconds are CPU seconds of
rftfl and the solver together, for each seed, from the start to the first finding. With --long they
are the wall seconds of one run that keeps going. Each finding is confirmed from its files.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import pyscipopt

import rftfl
from rftfl.verify.rewriting.trial import Trial
from rftfl.verify.subjects.known_solvers import known_solver
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.subjects.solver_replies import read_reply

from common import row, table

CASES_A_BATCH = 25


class Run(NamedTuple):
    cases: int
    cpu: float
    wall: float
    finding: rftfl.Finding | None = None


class OutOfTime(Exception):
    pass


def cpu_seconds():
    """Of this process and all its descendants, whether or not they have ended."""
    total = 0
    for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
        try:
            total += sum(process.cpu_times()[:4])
        except psutil.NoSuchProcess:
            continue
    return total


def first_finding(budget, **options):
    cpu, wall, runs = cpu_seconds(), time.perf_counter(), []

    def look(batches, _):
        runs.append(Run(batches * CASES_A_BATCH, cpu_seconds() - cpu, time.perf_counter() - wall))
        if runs[-1].cpu > budget:
            raise OutOfTime

    try:
        report = rftfl.fuzz(**options, examples=10**6, max_nodes=10, on_progress=look)
    except OutOfTime:
        return runs[-1]
    return runs[-1]._replace(cases=report.examples, finding=report.failures[0])


def confirmed(finding, solver):
    """The report's command shows the fault, and SCIP or Z3 accepts its solution."""
    file = Path(finding.file)
    ran = subprocess.run(
        finding.command, shell=True, cwd=file.parent, capture_output=True, text=True
    )
    if finding.kind == "crash":
        return ran.returncode != 0
    if not (saved := json.loads(finding.case)["graph"].get("model")):
        return False  # An exported model: confirm it by hand.
    written = file.with_suffix(".sol")
    said = read_reply(solver.kind, ran.stdout, written.read_text() if written.exists() else "")
    if solver.decides and said.status == "feasible":
        said = said._replace(status="optimal")
    try:
        Trial.from_json(saved).refute(said, solver.arithmetic)
    except Fault as fault:
        needs_no_solution = fault.kind in ("infeasible", "mispriced")
        return fault.kind == finding.kind and (needs_no_solution or is_solution(file, solver.kind))
    return False


def is_solution(file, kind):
    model, solution = file.with_suffix(f".{kind}"), file.with_suffix(".solution")
    if kind == "smt2":
        text = model.read_text().replace("(check-sat)", solution.read_text() + "(check-sat)")
        z3 = [Path(sys.executable).with_name("z3"), "-in"]
        return subprocess.run(z3, input=text, capture_output=True, text=True).stdout[:4] == "sat\n"
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(model))
    lines = solution.read_text().splitlines()
    values = (
        {word.lstrip("-"): int(word[0] != "-") for word in lines[0].split()[1:]}
        if kind == "opb"
        else {name: int(value) for name, value in map(str.split, lines[1:])}
    )
    for variable in scip.getVars():  # Fixed, so that SCIP sets its indicators' slacks itself.
        if variable.name in values:
            scip.addCons(variable == values[variable.name])
    scip.optimize()
    return scip.getStatus() == "optimal"


def shape(finding):
    model = json.loads(finding.case)["graph"].get("model")
    return f"{len(model['columns'])} by {len(model['rows'])}" if model else "exported"


def race(name, budget, python, arguments):
    solver = known_solver(name, python)
    for seed in arguments.seeds:
        out = arguments.out / f"{solver.release.split(',')[0].replace(' ', '-')}-{seed}"
        options = {"with_": name, "python": python, "seed": seed}
        run = first_finding(budget, **options, out=out)
        plain_budget = min(budget, max(run.cpu, arguments.plain_seconds or budget))
        plain = first_finding(plain_budget, **options, plain=True, out=out / "plain")
        cells = []
        for each in (run, plain):
            found = each.finding
            verdict = f"{found.kind}, {shape(found)}" if found else "none"
            doubt = ", NOT CONFIRMED" if found and not confirmed(found, solver) else ""
            cells += [verdict + doubt, each.cases, f"{each.cpu:.0f}", f"{each.wall:.0f}"]
        row(solver.release.split(" [")[0], seed, *cells)


def long_run(name, seconds, python, arguments):
    solver, cpu = known_solver(name, python), [cpu_seconds()]
    report = rftfl.fuzz(
        with_=name,
        python=python,
        seed=arguments.seeds[0],
        seconds=seconds,
        keep_going=True,
        out=arguments.out / name,
        on_progress=lambda *_: cpu.append(cpu_seconds()),
    )
    findings = (
        f"{f.count} {f.kind} ({shape(f)}{'' if confirmed(f, solver) else ', NOT CONFIRMED'})"
        for f in report.failures
    )
    passed_over = {"undecided": report.undecided, **report.coverage.get("excuse", {})}
    others = ", ".join(f"{count} {why}" for why, count in passed_over.items() if count)
    release = solver.release.split(" [")[0]
    row(release, report.examples, f"{cpu[-1] - cpu[0]:.0f}", ", ".join(findings) or "none", others)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("solvers", nargs="+", metavar="NAME:SECONDS[:PYTHON]")
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    parser.add_argument(
        "--plain-seconds", type=float, help="end --plain after this, or the other run's if more"
    )
    parser.add_argument("--out", type=Path, help="a new folder for the findings")
    arguments = parser.parse_args()
    arguments.out = arguments.out or Path(tempfile.mkdtemp())
    measures = ("Cases", "CPU s", "Wall s")
    if arguments.long:
        table("Solver", "Cases", "CPU s", "Findings", "Passed over")
    else:
        table("Solver", "Seed", "Rewritten", *measures, "Plain", *measures)
    for given in arguments.solvers:
        name, seconds, *python = given.split(":", 2)
        (long_run if arguments.long else race)(
            name, float(seconds), next(iter(python), None), arguments
        )
    print(f"\nThe findings are in {arguments.out}")
