"""A reduction against the checks of `check`, on yes- and no-instances alike."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from rftfl.model.errors import InputError, choose
from rftfl.model.formats.json_text import parse_json, plain
from rftfl.reductions import many_failures
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.equations import EQUATIONS, Equations
from rftfl.reductions.sources.problems import ALL_PROBLEMS, PROBLEMS, AnySource, source_from_json
from rftfl.reductions.variants import CONSTRUCTIONS, VARIANTS, reduction_for
from rftfl.solver.driver import Settings
from rftfl.solver.tree_failures import search as tree_failures
from rftfl.solver.tree_one_failure.search import compile_kernels
from rftfl.verify.check_results import Case, CheckResult
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.shrinking import simpler_sources, simpler_systems
from rftfl.verify.fuzz.target import Batch, Outcome, Target
from rftfl.verify.preservation import check_case
from rftfl.verify.subjects.python_code import UserObject, guarded
from rftfl.verify.subjects.reply import Fault

# A check makes up to three searches, and the reduction gets as long as one of them.
_LIMITS_A_CHECK = 4


@dataclass(frozen=True)
class ReductionTarget(Target[AnySource]):
    reduction: UserObject
    time_limit: float
    max_items: int
    problems: tuple[str, ...]
    numbers: tuple[str, ...]
    suffix: str = ".jsonl"
    batch_size: int = 25

    def prepare(self) -> None:
        if self.max_items < 1:
            raise InputError(f"max-items must be at least 1, not {self.max_items}")
        for problem in self.problems:
            choose(ALL_PROBLEMS, problem, "source problem")
        if EQUATIONS in self.problems and str(self.reduction) in CONSTRUCTIONS:
            raise InputError(f"{self.reduction} does not take equations")
        for kind in self.numbers:
            choose(cases.NUMBERS, kind, "kind of numbers")

    def fingerprint(self) -> str:
        return "" if str(self.reduction) in VARIANTS else self.reduction.fingerprint()

    def large_cases(self, examples: int) -> int:
        return 0

    def explore(self, batch: Batch) -> Iterator[tuple[AnySource, Outcome]]:
        between = random.Random(batch.seed).randint
        fractions = bool({"fractions", "decimals"} & set(self.numbers))
        for _ in range(batch.count):
            problem = cases.one_of(between, self._problems())
            case: AnySource
            if problem == EQUATIONS:
                case = cases.system(between, self.max_items)
            else:
                case = cases.source(between, self.max_items, [problem], fractions)
            yield case, self.examine(case)

    def examine(self, case: AnySource) -> Outcome:
        limit = self.time_limit
        try:
            result = guarded(
                _check, self.reduction, case, limit, time_limit=_LIMITS_A_CHECK * limit
            )
        except Fault as fault:
            return Outcome(fault)
        if result.failures:
            return Outcome(Fault(result.failures[0].kind, result.failures[0].detail))
        is_whole = not any(isinstance(item, Fraction) for item in case.items)
        traits = (
            ("items", str(len(case.items))),
            ("problem", case.problem),
            ("numbers", "whole" if is_whole else "fractional"),
            ("answer", result.source_answer),
        )
        return Outcome(undecided=not result.ok, traits=traits)

    def covers(self, case: AnySource) -> bool:
        return case.problem in self._problems()

    def simpler(self, case: AnySource) -> Iterator[AnySource]:
        return simpler_systems(case) if isinstance(case, Equations) else simpler_sources(case)

    def to_text(self, case: AnySource, finding: dict[str, str] | None = None) -> str:
        return json.dumps(plain(case) | ({"finding": finding} if finding else {})) + "\n"

    def from_text(self, text: str) -> AnySource:
        return source_from_json(parse_json(text))

    def arguments(self) -> list[str]:
        return ["--reduction", str(self.reduction), "--time-limit", f"{self.time_limit:g}"]

    def _problems(self) -> tuple[str, ...]:
        takes_systems = str(self.reduction) == many_failures.NAME
        return self.problems or tuple(ALL_PROBLEMS if takes_systems else PROBLEMS)


def _check(given: UserObject, source: AnySource, time_limit: float) -> Iterator[CheckResult | None]:
    reduction = _load(given)
    compile_kernels()
    if isinstance(source, Equations):
        tree_failures.compile_kernels()
    yield None
    yield check_case(Case(source, reduction, Settings(time_limit=time_limit)))


def _load(given: UserObject) -> Reduction:
    if str(given) in VARIANTS:
        return reduction_for(str(given))
    found = given.load()
    try:
        found = found() if isinstance(found, type) else found
    except Exception as error:
        raise InputError(f"cannot make {given}: {type(error).__name__}: {error}") from None
    if not isinstance(found, Reduction):
        raise InputError(f"{given} is not an rftfl.Reduction")
    return found
