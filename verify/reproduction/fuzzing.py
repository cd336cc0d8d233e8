"""Short fuzzing runs of the approximation and of the tree solvers."""

from dataclasses import replace
from typing import NamedTuple

from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz.cases import SHAPES, TREE_SHAPES
from rftfl.verify.fuzz.options import Options, solver_campaign
from rftfl.verify.fuzz.report import FuzzReport
from rftfl.verify.fuzz.run import run_campaign
from rftfl.verify.reproduction.claim import Claim, claim_of
from rftfl.verify.subjects.builtin import BuiltinMethod


class Fuzzed(NamedTuple):
    statement: str
    method: str
    options: Options


FUZZED = {
    "approx": Fuzzed(
        "Fuzzed against exact optima, the approximation keeps its guarantee",
        "approx",
        Options(max_nodes=16, shapes=SHAPES),
    ),
    "approx-on-trees": Fuzzed(
        "It also does on trees of up to 100 nodes, with one to three failures",
        "approx",
        Options(max_nodes=100, max_alpha=3, shapes=TREE_SHAPES),
    ),
    "tree": Fuzzed(
        "Fuzzed against other exact methods, the tree solvers are exact",
        "tree",
        Options(max_nodes=18, ratio=1),
    ),
}

_FEWEST, _A_SAMPLE = 25, 4


def fuzz_run(name: str, seed: int, samples: int) -> FuzzReport:
    _, method, options = FUZZED[name]
    options = replace(options, seed=seed, time_limit=120, examples=_FEWEST + _A_SAMPLE * samples)
    return run_campaign(solver_campaign(BuiltinMethod(Settings(method)), options), None, Runner())


def fuzz_claim(name: str, report: FuzzReport) -> Claim:
    sizes, oracles = (report.coverage.get(heading, {}) for heading in ("nodes", "oracle"))
    by = ", ".join(f"{count} by {oracle}" for oracle, count in oracles.items())
    return claim_of(
        f"fuzz/{name}",
        FUZZED[name].statement,
        f"up to {max(map(int, sizes), default=0)} nodes, with optima {by}; "
        f"the worst ratio seen is {float(report.worst_ratio or 1):.4g}",
        report.examples,
        [f"{finding.kind}: {finding.detail}" for finding in report.failures],
        [f"{report.undecided} cases had no exact optimum"] if report.undecided else [],
    )
