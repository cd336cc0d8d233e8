"""What the fuzzer needs from the thing that it tests."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol, TypeVar

from rftfl.model.exact import Number
from rftfl.verify.fuzz.shrinking import shrink
from rftfl.verify.subjects.reply import Fault

Case = TypeVar("Case")
# Files that show a finding without rftfl, by name, and the command to run on them.
Evidence = tuple[dict[str, str], str | None]

# The kind of a floating-point solver's fault on large numbers. It is shown, and fails no run.
NUMERICAL = "numerical"


@dataclass(frozen=True)
class Outcome:
    """`ratio` is cost / optimum where both are known. An `undecided` case is never a pass.

    `traits` are the (heading, value) pairs under which a decided case counts as covered.
    `unchecked` says that nothing held the cost of the subject's set against the optimum.
    `outgrown` says why a case was too large for the subject, which ends the large cases.
    """

    fault: Fault | None = None
    undecided: bool = False
    alpha: int = 1
    ratio: Number | None = None
    guarantee: Number | None = None
    traits: tuple[tuple[str, str], ...] = ()
    unchecked: bool = False
    outgrown: str | None = None


@dataclass(frozen=True)
class Batch:
    """`count` new cases. Large ones grow as `growth` runs from its first value to its second."""

    seed: str
    number: int
    count: int
    growth: tuple[float, float] | None = None


class Target(Protocol[Case]):
    @property
    def suffix(self) -> str:
        """The extension of its saved cases."""

    @property
    def batch_size(self) -> int: ...

    def prepare(self) -> None:
        """Raise InputError if the run cannot start."""

    def fingerprint(self) -> str:
        """A digest of the code under test."""

    def large_cases(self, examples: int) -> int:
        """How many of a run's examples should be large ones."""

    def explore(self, batch: Batch) -> Iterator[tuple[Case, Outcome]]:
        """One batch of new cases, each with its outcome."""

    def examine(self, case: Case) -> Outcome:
        """Every check, on one case."""

    def covers(self, case: Case) -> bool:
        """Whether a saved case is one that this target should be given."""

    def simpler(self, case: Case) -> Iterator[Case]: ...

    def shrunk(
        self, case: Case, fault: Fault, fault_of: Callable[[Case], Fault | None]
    ) -> tuple[Case, Fault]:
        return shrink(case, fault, self.simpler, fault_of)

    def evidence(self, case: Case, fault: Fault, stem: str) -> Evidence:
        return {}, None

    def to_text(self, case: Case, finding: dict[str, str] | None = None) -> str: ...

    def from_text(self, text: str) -> Case: ...

    def arguments(self) -> list[str]:
        """The options of `rftfl fuzz` that test it in this way."""
