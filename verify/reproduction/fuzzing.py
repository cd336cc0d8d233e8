"""A short fuzzing run of the approximation and of the tree solver."""

from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz.options import Options, solver_campaign
from rftfl.verify.fuzz.report import FuzzReport
from rftfl.verify.fuzz.run import run_campaign
from rftfl.verify.reproduction.claim import Claim, judge
from rftfl.verify.subjects.builtin import BuiltinMethod

FUZZED = {
    "approx": "Fuzzed against exact optima, the approximation keeps its guarantee",
    "tree": "Fuzzed against exhaustive search, the tree solver is exact",
}

_FEWEST, _A_SAMPLE = 25, 8


def fuzz_run(method: str, seed: int, samples: int, runner: Runner) -> FuzzReport:
    options = Options(
        seed=seed, time_limit=60, examples=_FEWEST + _A_SAMPLE * samples, max_nodes=100
    )
    return run_campaign(solver_campaign(BuiltinMethod(Settings(method)), options), None, runner)


def fuzz_claim(method: str, report: FuzzReport) -> Claim:
    return judge(
        f"fuzz/{method}",
        FUZZED[method],
        f"the worst ratio seen is {float(report.worst_ratio or 1):.4g}",
        report.examples,
        [f"{finding.kind}: {finding.detail}" for finding in report.failures],
        [f"{report.undecided} cases had no exact optimum"] * bool(report.undecided),
    )
