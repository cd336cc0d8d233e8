"""A short fuzzing run of the approximation and of the tree solver."""

from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz.run import Campaign, FuzzReport, run_campaign
from rftfl.verify.reproduction.claim import Claim, judge
from rftfl.verify.subjects.builtin import BuiltinMethod

FUZZED = {
    "approx": "Fuzzed against exact optima, the approximation keeps its guarantee",
    "tree": "Fuzzed against exhaustive search, the tree solver is exact",
}

_FEWEST, _A_SAMPLE = 25, 8


def fuzz_run(method: str, seed: int, samples: int, runner: Runner) -> FuzzReport:
    from rftfl.verify.fuzz import strategies
    from rftfl.verify.fuzz.solver_target import SolverTarget

    on_trees = method == "tree"
    target = SolverTarget(
        BuiltinMethod(Settings(method)),
        ratio=1 if on_trees else None,
        time_limit=60,
        max_nodes=16 if on_trees else 100,
        max_alpha=1 if on_trees else 3,
        shapes=strategies.TREE_SHAPES if on_trees else strategies.SHAPES,
        numbers=tuple(strategies.NUMBERS),
    )
    return run_campaign(Campaign(target, seed, _FEWEST + _A_SAMPLE * samples), None, runner)


def fuzz_claim(method: str, report: FuzzReport) -> Claim:
    return judge(
        f"fuzz/{method}",
        FUZZED[method],
        f"the worst ratio seen is {float(report.worst_ratio or 1):.4g}",
        report.examples,
        [f"{finding.kind}: {finding.detail}" for finding in report.failures],
        [f"{report.undecided} cases had no exact optimum"] * bool(report.undecided),
    )
