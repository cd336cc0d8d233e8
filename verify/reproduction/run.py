"""The main job: gather the evidence for every claim."""

import platform
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version

from rftfl.model.errors import InputError
from rftfl.model.frozen import FrozenMap
from rftfl.reductions.sources.problems import AnySource
from rftfl.reductions.variants import CONSTRUCTIONS, reduction_for
from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.verify.check_results import Case, CheckResult
from rftfl.verify.fuzz.report import RatioSpread
from rftfl.verify.preservation import check_case
from rftfl.verify.proof.run import prove
from rftfl.verify.reproduction.claim import Claim
from rftfl.verify.reproduction.errata import ERRATA, Erratum
from rftfl.verify.reproduction.fuzzing import FUZZED, fuzz_claim, fuzz_run
from rftfl.verify.reproduction.lemmas import LEMMAS, counterexample_claim, lemma_claim
from rftfl.verify.reproduction.sources import every_small_source, random_sources
from rftfl.verify.reproduction.tree_theorem import (
    own_sources_claim,
    theorem_cases,
    theorem_claims,
)

_LIBRARIES = ("rftfl", "z3-solver", "sympy", "numba", "numpy", "scipy", "networkx", "hypothesis")
_WHOLE_UP_TO, _SECONDS_A_STEP = 1, 300
_FEWEST_TRIALS, _TRIALS_A_SAMPLE = 60, 4


@dataclass(frozen=True)
class Scope:
    """All multisets of up to `max_items` items of 1..`max_value`, and `samples` random pairs."""

    seed: int
    max_items: int
    max_value: int
    samples: int

    def __post_init__(self) -> None:
        if min(self.max_items, self.max_value) < 1 or self.samples < 0:
            raise InputError("max-items and max-value must be at least 1, and samples at least 0")


@dataclass(frozen=True)
class Reproduction:
    """`ok` means that every claim is confirmed. `scope` and `versions` are enough to repeat it."""

    ok: bool
    claims: tuple[Claim, ...]
    own_results: tuple[CheckResult, ...]
    errata: tuple[Erratum, ...]
    ratios: tuple[RatioSpread, ...]
    scope: Scope
    versions: Mapping[str, str]


def reproduce(
    scope: Scope, own_sources: Sequence[AnySource], time_limit: float | None, runner: Runner
) -> Reproduction:
    rng = random.Random(scope.seed)
    sources = [
        *every_small_source(scope.max_items, scope.max_value),
        *random_sources(rng, scope.samples),
    ]
    cases = list(theorem_cases(sources, time_limit))
    own_cases = [
        Case(source, reduction_for(variant), Settings(time_limit=time_limit))
        for source in own_sources
        for variant in CONSTRUCTIONS
    ]
    results = runner.map(check_case, cases + own_cases)
    own_results = tuple(results[len(cases) :])
    proof = prove(CONSTRUCTIONS.values(), _WHOLE_UP_TO, _SECONDS_A_STEP, runner)
    claims = list(theorem_claims(results[: len(cases)], proof))
    if own_results:
        claims.append(own_sources_claim(own_results))
    trials = [
        (k, scope.seed, _TRIALS_A_SAMPLE * scope.samples + _FEWEST_TRIALS)
        for k in range(len(LEMMAS))
    ]
    for claim in runner.map(lemma_claim, trials):
        claims += [counterexample_claim(), claim] if claim.id == "lem:4.4/corrected" else [claim]
    fuzzing = {name: fuzz_run(name, scope.seed, scope.samples, runner) for name in FUZZED}
    claims += [fuzz_claim(name, report) for name, report in fuzzing.items()]
    versions = {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}
    ok = all(claim.verdict == "confirmed" for claim in claims)
    return Reproduction(
        ok, tuple(claims), own_results, ERRATA, fuzzing["approx"].ratios, scope, FrozenMap(versions)
    )
