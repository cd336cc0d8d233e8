"""A reduction against the checks of `check`, on yes- and no-instances alike."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from rftfl.model.chance import one_of
from rftfl.model.errors import InputError, choose, note
from rftfl.model.formats.json_text import parse_json, plain
from rftfl.reductions.sources.own import OwnSource, is_saved
from rftfl.reductions.sources.problems import ITEM_PROBLEMS
from rftfl.reductions.sources.table import PROBLEMS, problem_of, source_from_json
from rftfl.reductions.variants import VARIANTS
from rftfl.solver.driver import Settings
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.target import Batch, Outcome, Target
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.subjects.user_reduction import UserReduction


@dataclass(frozen=True)
class ReductionTarget(Target[Any]):
    """A reduction from the built-in problems. `problems` and `numbers` are empty unless given."""

    reduction: UserReduction
    max_items: int
    problems: tuple[str, ...]
    numbers: tuple[str, ...]
    suffix: str = ".jsonl"
    batch_size: int = 25

    def prepare(self) -> None:
        variant = VARIANTS.get(str(self.reduction.code))
        for problem in self.problems:
            choose(PROBLEMS, problem, "source problem")
            if variant and problem not in variant.problems:
                raise InputError(f"{self.reduction.code} does not take {problem}")
        for kind in self.numbers:
            choose(cases.NUMBERS, kind, "kind of numbers")

    def fingerprint(self) -> str:
        code = self.reduction.code
        return "" if str(code) in VARIANTS else code.fingerprint()

    def large_cases(self, examples: int) -> int:
        return 0

    def explore(self, batch: Batch) -> Iterator[tuple[Any, Outcome]]:
        between = random.Random(batch.seed).randint
        fractions = bool({"fractions", "decimals"} & set(self.numbers or cases.NUMBERS))
        for _ in range(batch.count):
            problem = PROBLEMS[one_of(between, self._problems())]
            case = problem.drawn(between, self.max_items, fractions)
            yield case, self.examine(case)

    def examine(self, case: Any) -> Outcome:
        if isinstance(case, OwnSource):
            raise self._foreign(case)
        is_whole = not any(isinstance(item, Fraction) for item in case.items)
        numbers = ("numbers", "whole" if is_whole else "fractional")
        return self._outcome(
            case, ("items", str(len(case.items))), ("problem", case.problem), numbers
        )

    def covers(self, case: Any) -> bool:
        return case.problem in self._problems()

    def simpler(self, case: Any) -> Iterator[Any]:
        return iter(problem_of(case).simpler(case))

    def to_text(self, case: Any, finding: dict[str, str] | None = None) -> str:
        return json.dumps(plain(case) | ({"finding": finding} if finding else {})) + "\n"

    def from_text(self, text: str) -> Any:
        entry = parse_json(text)
        return OwnSource.from_line(text) if is_saved(entry) else source_from_json(entry)

    def arguments(self) -> list[str]:
        reduction = self.reduction
        return ["--reduction", str(reduction.code), "--time-limit", f"{reduction.seconds:g}"]

    def _outcome(self, source: Any, *traits: tuple[str, str]) -> Outcome:
        try:
            result = self.reduction.check(source, Settings(time_limit=self.reduction.seconds))
        except Fault as fault:
            return Outcome(fault)
        if result.failures:
            return Outcome(Fault(result.failures[0].kind, result.failures[0].detail))
        return Outcome(undecided=not result.ok, traits=(*traits, ("answer", result.source_answer)))

    def _foreign(self, case: OwnSource) -> InputError:
        return InputError(
            f"the case is of {case.problem}, which {self.reduction.code} does not take"
        )

    def _problems(self) -> tuple[str, ...]:
        variant = VARIANTS.get(str(self.reduction.code))
        return self.problems or (variant.problems if variant else ITEM_PROBLEMS)


class OwnProblemTarget(ReductionTarget):
    """A reduction with a `problem` of its own, whose code also runs only in the child."""

    def prepare(self) -> None:
        if self.problems or self.numbers:
            raise InputError(
                f"--problems and --numbers do not apply: {self.reduction.problem} draws the sources"
            )

    def explore(self, batch: Batch) -> Iterator[tuple[OwnSource, Outcome]]:
        """Sizes rise through each batch, so a first finding is small even with no `simpler`."""
        for k in range(batch.count):
            size = self.max_items - (batch.count - 1 - k) * self.max_items // batch.count
            case = self.reduction.draw(f"{batch.seed}/{k}", size)
            yield case, self._outcome(case.value, ("size", str(size)))

    def examine(self, case: OwnSource) -> Outcome:
        if case.problem in PROBLEMS:
            raise self._foreign(case)
        return self._outcome(case.value)

    def covers(self, case: OwnSource) -> bool:
        return case.problem == self.reduction.problem

    def simpler(self, case: OwnSource) -> Iterator[OwnSource]:
        try:
            yield from self.reduction.simpler(case)
        except InputError as error:
            note(f"the finding is shrunk no further: {error}")

    def to_text(self, case: OwnSource, finding: dict[str, str] | None = None) -> str:
        return (case.with_finding(finding) if finding else case.text) + "\n"

    def from_text(self, text: str) -> OwnSource:
        """One folder can hold the findings of several problems, built-in ones among them."""
        case = OwnSource.from_line(text)
        named = (
            isinstance(entry := case.value, dict) and "finding" in entry and entry.get("problem")
        )
        builtin = next((name for name in PROBLEMS if name == named), None)
        return replace(case, problem=case.problem or builtin or self.reduction.problem)
