"""Does a reduction keep the answer? Source and target are decided apart and then compared."""

import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property

from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.graphs.networkx_graphs import as_instance
from rftfl.model.instance import Instance, Node
from rftfl.reductions.sources.problems import AnySource
from rftfl.reductions.sources.solver import SourceSolution, solve_source
from rftfl.running.runner import Runner
from rftfl.solver.driver import INTERRUPTED, Answer, Decision, Solution, decide, solve
from rftfl.verify import judge
from rftfl.verify.check_results import Case, CheckReport, CheckResult, Failure, Kind
from rftfl.verify.repricing import repriced

_UNDECIDED = Decision("unknown", None, None, 0, "")


def check_all(cases: Sequence[Case], runner: Runner) -> CheckReport:
    results = tuple(runner.map(check_case, cases))
    return CheckReport(all(result.ok for result in results), results)


def check_case(case: Case) -> CheckResult:
    return check_together([case])[0]


def check_together(cases: Sequence[Case]) -> list[CheckResult]:
    """Cases of one source and one reduction, which can share all but their searches."""
    facts = _Facts(cases[0])
    return [_Check(case, facts).result() for case in cases]


def shape_fault(target: Instance, size: int, alpha: int, uniform: str | None) -> str | None:
    """How a target departs from what its reduction declares, if it does."""
    if not target.is_tree:
        return "it is not a tree"
    if len(target.nodes) != size:
        return f"it has {len(target.nodes)} nodes, and {size} are declared"
    if target.alpha != alpha:
        return f"alpha is {target.alpha}, not {alpha}"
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


class _Facts:
    """What does not depend on the decider, each worked out once."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.solved = cache(solve_source)
        self.cost = cache(lambda *facilities: repriced(self.target, facilities))

    @cached_property
    def target(self) -> Instance:
        return self.case.stored or as_instance(self.case.reduction.instance(self.case.source))

    @cached_property
    def optimum(self) -> Number | None:
        """The judge's, for the smallest trees."""
        is_small = len(self.target.nodes) <= judge.MOST_NODES_TO_SOLVE
        return judge.optimum(self.target) if is_small else None


class _Check:
    target: Instance
    budget: Number

    def __init__(self, case: Case, facts: _Facts) -> None:
        self.case, self.source, self.reduction = case, case.source, case.reduction
        self.facts = facts
        self.method = case.settings.method
        self.failures: list[Failure] = []
        self.undecided: str | None = None
        self.optimum: Number | None = None
        self.best: Solution | None = None

    def result(self) -> CheckResult:
        solved = self._solve(self.source)
        decision = _UNDECIDED
        if self._passes("malformed-target", self._build_target):
            decision = self._decide(self.budget)
            if solved is not None and not self.failures:
                self._compare(solved, decision.answer, decision.open or ())
        return CheckResult(
            source=self.source,
            variant=self.reduction.name,
            source_answer=solved.answer if solved else "unknown",
            target_answer=decision.answer,
            method=self.method,
            miss=solved.miss if solved else None,
            optimum=self.optimum,
            failures=tuple(self.failures),
            undecided=self.undecided,
            decided_by=decision.decided_by,
        )

    def _solve(self, source: AnySource) -> SourceSolution | None:
        try:
            solved = self.facts.solved(source, method=self.case.source_method)
        except Refused as refusal:
            self.undecided = f"source: {refusal}"
            return None
        if solved.answer == "yes" and not source.is_witness(solved.subset):
            raise RuntimeError(f"{solved.method} gave a false witness; this is a bug in rftfl")
        return solved

    def _build_target(self) -> str | None:
        reduction, source = self.reduction, self.source
        self.target = self.facts.target
        self.budget, self.gap = self.target.budget or 0, reduction.gap(source)
        size, alpha = reduction.size(source), reduction.declared_alpha(source)
        return shape_fault(self.target, size, alpha, reduction.uniform)

    def _decide(self, budget: Number) -> Decision:
        if budget < 0:
            return replace(_UNDECIDED, answer="no")
        try:
            decision = self._ask(budget)
        except Refused as refusal:
            self.undecided = f"target: {refusal}"
            return _UNDECIDED
        if decision.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        if decision.answer == "unknown":
            self.undecided = f"target: {decision.stopped or 'the method proves no exact bound'}"
        self.method = decision.method
        if objection := self._objection(decision):
            detail = f"{decision.decided_by} says {objection}; this is a bug in rftfl"
            self.failures.append(Failure("solver-fault", detail))
            return _UNDECIDED
        return decision

    def _objection(self, decision: Decision) -> str | None:
        """Where the judge, working from the definition, disagrees with a decider."""
        if decision.open and (cost := self.facts.cost(*decision.open)) != decision.cost:
            return f"{decision.cost} for {list(decision.open)}, which cost {cost}"
        optimum = self.facts.optimum
        if decision.answer == "no" and optimum is not None and optimum <= decision.budget:
            return f"no for a budget of {decision.budget}, and the optimum is {optimum}"
        return None

    def _ask(self, budget: Number) -> Decision:
        """Exhaustive search prices every set whatever the budget, so one run answers them all."""
        if self.case.settings.method != "exhaustive":
            return decide(self.target, budget, self.case.settings)
        self.best = best = self.best or solve(self.target, self.case.settings)
        if best.cost <= budget:
            return Decision("yes", best.open, best.cost, budget, best.method, None, best.method)
        if best.lower_bound > budget:
            return Decision("no", None, None, budget, best.method, None, best.method)
        return Decision("unknown", None, None, budget, best.method, best.stopped)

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
            best = (
                solved
                if answer == "yes"
                else self._solve(self.reduction.source_of_miss(self.source))
            )
            if best is not None and best.miss is not None:
                self._check_gap(simplest(self.budget + Fraction(self.gap) * best.miss), best.subset)

    def _forward_fault(self, subset: Collection[int]) -> str | None:
        facilities = list(self.reduction.forward(self.source, subset))
        cost = self.facts.cost(*facilities)
        if cost <= self.budget:
            return None
        return f"a witness maps to {facilities}, which cost {cost}, over the budget {self.budget}"

    def _backward_fault(self, facilities: Collection[Node]) -> str | None:
        subset = list(self.reduction.extract(self.source, facilities))
        if self.source.is_witness(subset):
            return None
        return f"{list(facilities)} map to the item positions {subset}, which are no witness"

    def _check_gap(self, claimed: Number, best: Collection[int]) -> None:
        is_known = claimed == self.budget or self._costs(best, claimed)
        reached = "yes" if is_known else self._decide(claimed).answer
        # Every cost is a whole number of units, so this asks for anything cheaper at all.
        unit = self.target.network.unit
        cheaper = (math.ceil(claimed / unit) - 1) * unit
        is_ruled_out = claimed > self.budget and cheaper <= self.budget
        beaten = "no" if is_ruled_out else self._decide(cheaper).answer
        if reached == "no" or beaten == "yes":
            side = "above" if reached == "no" else "below"
            detail = f"the optimum is {side} budget + gap * miss = {claimed}"
            self.failures.append(Failure("gap-identity", detail))
        elif (reached, beaten) == ("yes", "no"):
            self.optimum = claimed

    def _costs(self, subset: Collection[int], cost: Number) -> bool:
        """A reduction need not map a subset that is no witness, but if it does, that is quick."""
        with suppress(Exception):
            return self.facts.cost(*self.reduction.forward(self.source, subset)) == cost
        return False

    def _passes(self, kind: Kind, find_fault: Callable[[], str | None]) -> bool:
        """The reduction may be anyone's code, so its exceptions are failures and not crashes."""
        try:
            fault = find_fault()
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        if fault is not None:
            self.failures.append(Failure(kind, fault))
        return fault is None
