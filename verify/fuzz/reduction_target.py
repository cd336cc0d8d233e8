"""A reduction against the checks of `check`, on yes- and no-instances alike."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass

from rftfl.model.errors import InputError, choose
from rftfl.model.formats.json_text import parse_json, plain
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.problems import PROBLEMS, Source
from rftfl.reductions.variants import CONSTRUCTIONS, reduction_for
from rftfl.solver.driver import Settings
from rftfl.solver.tree.search import compile_kernels
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.shrinking import simpler_sources
from rftfl.verify.fuzz.target import Batch, Outcome
from rftfl.verify.preservation import Case, CheckResult, check_case
from rftfl.verify.subjects.python_code import UserObject, guarded
from rftfl.verify.subjects.reply import Fault

# A check makes up to three searches, and the reduction gets as long as one of them.
_LIMITS_A_CHECK = 4


@dataclass(frozen=True)
class ReductionTarget:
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
            choose(PROBLEMS, problem, "source problem")
        for kind in self.numbers:
            choose(cases.NUMBERS, kind, "kind of numbers")

    def fingerprint(self) -> str:
        return "" if str(self.reduction) in CONSTRUCTIONS else self.reduction.fingerprint()

    def large_cases(self, examples: int) -> int:
        return 0

    def explore(self, batch: Batch) -> Iterator[tuple[Source, Outcome]]:
        between = random.Random(batch.seed).randint
        fractions = bool({"fractions", "decimals"} & set(self.numbers))
        for _ in range(batch.count):
            case = cases.source(between, self.max_items, self._problems(), fractions)
            yield case, self.examine(case)

    def examine(self, case: Source) -> Outcome:
        limit = self.time_limit
        try:
            result = guarded(
                _check, self.reduction, case, limit, time_limit=_LIMITS_A_CHECK * limit
            )
        except Fault as fault:
            return Outcome(fault)
        if result.failures:
            return Outcome(Fault(result.failures[0].kind, result.failures[0].detail))
        is_whole = all(item.denominator == 1 for item in case.items)
        traits = (
            ("items", str(len(case.items))),
            ("problem", case.problem),
            ("numbers", "whole" if is_whole else "fractional"),
            ("answer", result.source_answer),
        )
        return Outcome(undecided=not result.ok, traits=traits)

    def covers(self, case: Source) -> bool:
        return case.problem in self._problems()

    def simpler(self, case: Source) -> Iterator[Source]:
        return simpler_sources(case)

    def to_text(self, case: Source, finding: dict[str, str] | None = None) -> str:
        return json.dumps(plain(case) | ({"finding": finding} if finding else {})) + "\n"

    def from_text(self, text: str) -> Source:
        return Source.from_json(parse_json(text))

    def arguments(self) -> list[str]:
        return ["--reduction", str(self.reduction), "--time-limit", f"{self.time_limit:g}"]

    def _problems(self) -> tuple[str, ...]:
        return self.problems or tuple(PROBLEMS)


def _check(given: UserObject, source: Source, time_limit: float) -> Iterator[CheckResult | None]:
    reduction = _load(given)
    compile_kernels()
    yield None
    yield check_case(Case(source, reduction, Settings(time_limit=time_limit)))


def _load(given: UserObject) -> Reduction:
    if str(given) in CONSTRUCTIONS:
        return reduction_for(str(given))
    found = given.load()
    try:
        found = found() if isinstance(found, type) else found
    except Exception as error:
        raise InputError(f"cannot make {given}: {type(error).__name__}: {error}") from None
    if not isinstance(found, Reduction):
        raise InputError(f"{given} is not an rftfl.Reduction")
    return found
