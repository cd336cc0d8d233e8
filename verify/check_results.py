"""What `check` is asked, and what it reports."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.reductions.reduction import Reduction
from rftfl.solver.driver import Answer, Settings

Kind = Literal[
    "malformed-target",
    "yes-became-no",
    "no-became-yes",
    "bad-forward-witness",
    "bad-backward-witness",
    "gap-identity",
    "problem-fault",
    "solver-fault",
    "crash",
]


@dataclass(frozen=True)
class Failure:
    kind: Kind
    detail: str


@dataclass(frozen=True)
class CheckResult:
    """One source through one reduction. `optimum` is set once the gap identity is confirmed.

    `decided_by` is what settled `target_answer`: a method, or "probing" if Z3 was not needed.
    """

    source: Any
    variant: str
    source_answer: Answer
    target_answer: Answer
    method: str
    miss: Number | None
    optimum: Number | None
    failures: tuple[Failure, ...]
    undecided: str | None
    decided_by: str | None = None

    @property
    def ok(self) -> bool:
        return not self.failures and self.undecided is None


@dataclass(frozen=True)
class CheckReport:
    """If all the solved sources had one answer, `one_sided` is that answer."""

    ok: bool
    results: tuple[CheckResult, ...]
    one_sided: str | None = None

    @classmethod
    def of(cls, results: Sequence[CheckResult]) -> "CheckReport":
        answers = [result.source_answer for result in results]
        return cls(all(result.ok for result in results), tuple(results), only_answer(answers))


def only_answer(answers: Iterable[str]) -> str | None:
    seen = {"yes", "no"}.intersection(answers)
    return seen.pop() if len(seen) == 1 else None


@dataclass(frozen=True)
class Case:
    """`stored` is a tree read from a file, to be checked in place of a newly built one."""

    source: Any
    reduction: Reduction
    settings: Settings
    source_method: str = "auto"
    stored: Instance | None = None
