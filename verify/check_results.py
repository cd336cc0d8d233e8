"""What `check` is asked, and what it reports."""

from dataclasses import dataclass
from typing import Literal

from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.problems import AnySource
from rftfl.solver.driver import Answer, Settings

Kind = Literal[
    "malformed-target",
    "yes-became-no",
    "no-became-yes",
    "bad-forward-witness",
    "bad-backward-witness",
    "gap-identity",
    "solver-fault",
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

    source: AnySource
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
    ok: bool
    results: tuple[CheckResult, ...]


@dataclass(frozen=True)
class Case:
    """`stored` is a tree read from a file, to be checked in place of a newly built one."""

    source: AnySource
    reduction: Reduction
    settings: Settings
    source_method: str = "auto"
    stored: Instance | None = None
