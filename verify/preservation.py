"""Does a reduction keep the answer? Source and target are decided apart and then compared."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rftfl.model.cost import cost_of
from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.graphs.networkx_graphs import as_instance
from rftfl.model.instance import Instance, Node
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.sources.solver import SourceSolution, solve_source
from rftfl.running.runner import Runner
from rftfl.solver.driver import INTERRUPTED, Answer, Decision, Settings, Solution, decide, solve

Kind = Literal[
    "malformed-target",
    "yes-became-no",
    "no-became-yes",
    "bad-forward-witness",
    "bad-backward-witness",
    "gap-identity",
]


@dataclass(frozen=True)
class Failure:
    kind: Kind
    detail: str


@dataclass(frozen=True)
class CheckResult:
    """One source through one reduction. `optimum` is set once the gap identity is confirmed."""

    source: Source
    variant: str
    source_answer: Answer
    target_answer: Answer
    method: str
    miss: Number | None
    optimum: Number | None
    failures: tuple[Failure, ...]
    undecided: str | None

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

    source: Source
    reduction: Reduction
    settings: Settings
    source_method: str = "auto"
    stored: Instance | None = None


def check_all(cases: Sequence[Case], runner: Runner) -> CheckReport:
    results = tuple(runner.map(check_case, cases))
    return CheckReport(all(result.ok for result in results), results)


def check_case(case: Case) -> CheckResult:
    return _Check(case).result()


def shape_fault(target: Instance, size: int, uniform: str | None) -> str | None:
    """How a target departs from what its reduction declares, if it does."""
    if not target.is_tree:
        return "it is not a tree"
    if len(target.nodes) != size:
        return f"it has {len(target.nodes)} nodes, and {size} are declared"
    if target.alpha != 1:
        return f"alpha is {target.alpha}, not 1"
    if target.budget is None:
        return "it has no budget"
    if uniform is None:
        return None
    lengths = [length for _, _, length in target.edges]
    if set(lengths if uniform == "length" else target.demand) != {1}:
        return f"not every {uniform} is 1"
    if len(set(target.cost)) > 1:
        return "the opening costs differ"
    whole = all(x.denominator == 1 for x in (*lengths, *target.demand, *target.cost))
    if target.cost[0] != 1 and not whole:
        return "it has neither unit opening costs nor whole numbers"
    return None


class _Check:
    target: Instance
    budget: Number

    def __init__(self, case: Case) -> None:
        self.case, self.source, self.reduction = case, case.source, case.reduction
        self.method = case.settings.method
        self.failures: list[Failure] = []
        self.undecided: str | None = None
        self.optimum: Number | None = None
        self.best: Solution | None = None

    def result(self) -> CheckResult:
        solved = self._solve_source()
        answer: Answer = "unknown"
        if self._passes("malformed-target", self._build_target):
            answer, facilities = self._decide(self.budget)
            if solved is not None:
                self._compare(solved, answer, facilities)
        return CheckResult(
            source=self.source,
            variant=self.reduction.name,
            source_answer=solved.answer if solved else "unknown",
            target_answer=answer,
            method=self.method,
            miss=solved.miss if solved else None,
            optimum=self.optimum,
            failures=tuple(self.failures),
            undecided=self.undecided,
        )

    def _solve_source(self) -> SourceSolution | None:
        try:
            solved = solve_source(self.source, method=self.case.source_method)
        except Refused as refusal:
            self.undecided = f"source: {refusal}"
            return None
        if solved.answer == "yes" and not self.source.is_witness(solved.subset):
            raise RuntimeError(f"{solved.method} gave a false witness; this is a bug in rftfl")
        return solved

    def _build_target(self) -> str | None:
        self.target = self.case.stored or as_instance(self.reduction.instance(self.source))
        self.budget = self.target.budget or 0
        self.gap = self.reduction.gap(self.source)
        return shape_fault(self.target, self.reduction.size(self.source), self.reduction.uniform)

    def _decide(self, budget: Number) -> tuple[Answer, Collection[Node]]:
        if budget < 0:
            return "no", ()
        try:
            decision = self._ask(budget)
        except Refused as refusal:
            self.undecided = f"target: {refusal}"
            return "unknown", ()
        if decision.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        if decision.answer == "unknown":
            self.undecided = f"target: {decision.stopped or 'the method proves no exact bound'}"
        self.method = decision.method
        return decision.answer, decision.open or ()

    def _ask(self, budget: Number) -> Decision:
        """Exhaustive search prices every set whatever the budget, so one run answers them all."""
        if self.case.settings.method != "exhaustive":
            return decide(self.target, budget, self.case.settings)
        self.best = best = self.best or solve(self.target, self.case.settings)
        if best.cost <= budget:
            return Decision("yes", best.open, best.cost, budget, best.method)
        answer: Answer = "no" if best.lower_bound > budget else "unknown"
        return Decision(answer, None, None, budget, best.method, best.stopped)

    def _compare(self, solved: SourceSolution, answer: Answer, found: Collection[Node]) -> None:
        if solved.answer == "yes":
            if answer == "no":
                detail = f"the source has a witness, but no facilities cost at most {self.budget}"
                self.failures.append(Failure("yes-became-no", detail))
            self._passes("bad-forward-witness", lambda: self._forward_fault(solved.subset))
            if answer == "yes":
                self._passes("bad-backward-witness", lambda: self._backward_fault(found))
        elif answer == "yes":
            detail = f"the source has no witness, but {list(found)} cost at most {self.budget}"
            self.failures.append(Failure("no-became-yes", detail))
        if self.gap is not None and answer == solved.answer:
            self._check_gap(simplest(self.budget + Fraction(self.gap) * solved.miss))

    def _forward_fault(self, subset: Collection[int]) -> str | None:
        facilities = list(self.reduction.forward(self.source, subset))
        cost = cost_of(self.target, facilities).cost
        if cost <= self.budget:
            return None
        return f"a witness maps to {facilities}, which cost {cost}, over the budget {self.budget}"

    def _backward_fault(self, facilities: Collection[Node]) -> str | None:
        subset = list(self.reduction.extract(self.source, facilities))
        if self.source.is_witness(subset):
            return None
        return f"{list(facilities)} map to the item positions {subset}, which are no witness"

    def _check_gap(self, claimed: Number) -> None:
        reached = "yes" if claimed == self.budget else self._decide(claimed)[0]
        # Every cost is a whole number of units, so this asks for anything cheaper at all.
        unit = self.target.network.unit
        beaten = self._decide((math.ceil(claimed / unit) - 1) * unit)[0]
        if reached == "no" or beaten == "yes":
            side = "above" if reached == "no" else "below"
            detail = f"the optimum is {side} budget + gap * miss = {claimed}"
            self.failures.append(Failure("gap-identity", detail))
        elif (reached, beaten) == ("yes", "no"):
            self.optimum = claimed

    def _passes(self, kind: Kind, find_fault: Callable[[], str | None]) -> bool:
        """The reduction may be anyone's code, so its exceptions are failures and not crashes."""
        try:
            fault = find_fault()
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        if fault is not None:
            self.failures.append(Failure(kind, fault))
        return fault is None
