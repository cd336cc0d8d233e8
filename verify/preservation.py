"""Does a reduction keep the answer? Source and target are decided apart and then compared."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from rftfl.model.errors import InputError, Refused, quoted
from rftfl.model.exact import Number, exact, simplest
from rftfl.model.formats.graphs.networkx_graphs import as_instance
from rftfl.model.instance import Instance, Node
from rftfl.reductions.problem import Problem
from rftfl.reductions.reduction import Reduction
from rftfl.reductions.sources.builtin import SourceSolution
from rftfl.reductions.sources.problems import AnySource
from rftfl.reductions.sources.table import problem_of, solve_source
from rftfl.solver.driver import INTERRUPTED, Answer, Decision, Solution, decide, solve
from rftfl.verify import judge
from rftfl.verify.check_results import Case, CheckResult, Failure, Kind
from rftfl.verify.repricing import repriced
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.user_calls import called

_UNDECIDED = Decision("unknown", None, None, 0, "")


def check_case(case: Case) -> CheckResult:
    return check_together([case])[0]


def check_together(cases: Sequence[Case]) -> list[CheckResult]:
    """Cases of one source and one reduction, which can share all but their searches."""
    facts = _Facts(cases[0])
    checks = [Check(case, facts) for case in cases]
    for check in checks:
        check.start()
    return [check.finish() for check in checks]


def own_problem(reduction: Reduction) -> Problem | None:
    """A reduction from the built-in problems may use the name `problem` for something else."""
    problem: Any = reduction.problem
    if isinstance(problem, type) and issubclass(problem, Problem):
        raise InputError(f"`problem` must be an object: write problem = {problem.__name__}()")
    if hasattr(problem, "solve") and hasattr(problem, "draw") and not isinstance(problem, Problem):
        raise InputError("the class of `problem` must be a subclass of rftfl.Problem")
    return problem if isinstance(problem, Problem) else None


def _shape_fault(target: Instance, size: int | None, alpha: int, claims: Reduction) -> str | None:
    """How a target departs from what its reduction declares, if it does."""
    if claims.on_trees and not target.is_tree:
        return "it is not a tree; set on_trees = False if it may have cycles"
    if size not in (None, len(target.nodes)):
        return f"it has {len(target.nodes)} nodes, and {size} are declared"
    if target.alpha != alpha:
        return f"alpha is {target.alpha}, and declared_alpha gives {alpha}"
    if target.budget is None:
        return "it has no budget"
    if (uniform := claims.uniform) is None:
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

    def run(self, method: Callable[..., Any], *arguments: Any) -> Any:
        """A method of the reduction or its problem, on copies that it is free to change."""
        return called(method, *deepcopy((self.case.source, *arguments)))

    @cached_property
    def target(self) -> Instance:
        return self.case.stored or as_instance(self.run(self.case.reduction.instance))

    @cached_property
    def optimum(self) -> Number | None:
        """The judge's, for the smallest targets."""
        is_small = len(self.target.nodes) <= judge.MOST_NODES_TO_SOLVE
        return judge.optimum(self.target) if is_small else None


class Check:
    """`start` solves the source and builds the target, and `finish` does the rest."""

    target: Instance
    budget: Number

    def __init__(self, case: Case, facts: _Facts | None = None) -> None:
        self.case, self.source, self.reduction = case, case.source, case.reduction
        self.facts = facts or _Facts(case)
        own = own_problem(case.reduction)
        self.is_own, self.problem = own is not None, problem_of(case.source) if own is None else own
        self.method = case.settings.method
        self.failures: list[Failure] = []
        self.undecided: str | None = None
        self.optimum: Number | None = None
        self.solved: SourceSolution | None = None
        self.best: Solution | None = None

    def start(self) -> Instance | None:
        """The target, unless there is a failure already."""
        if self.is_own:
            self._attempt("problem-fault", self._solve_own)
        else:
            self.solved = self._solve(self.source)
        self._attempt("malformed-target", self._build_target)
        return None if self.failures else self.target

    def finish(self) -> CheckResult:
        solved, decision = self.solved, _UNDECIDED
        if not self.failures:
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

    def _solve_own(self) -> str | None:
        """A user's problem has no measure of a miss, so only a yes has one, which is 0."""
        witness = self.facts.run(self.problem.solve)
        if witness is None:
            self.solved = SourceSolution("no", (), None, "solve")
        elif self._accepts(witness, "solve"):
            self.solved = SourceSolution("yes", witness, 0, "solve")
        else:
            hint = "; a no is None" if not witness else ""
            return f"solve gave {quoted(witness)}, and is_witness rejects it{hint}"
        return None

    def _accepts(self, witness: Any, origin: str) -> bool:
        try:
            return witness is not None and bool(self.facts.run(self.problem.is_witness, witness))
        except Fault as fault:
            if fault.kind == "hang" or not self.is_own:
                raise
            detail = f"is_witness fails on {quoted(witness)}, which {origin} gave: {fault.detail}"
            raise Fault("problem-fault", detail) from None

    def _build_target(self) -> str | None:
        reduction, run = self.reduction, self.facts.run
        self.target, gap = self.facts.target, run(reduction.gap)
        self.budget, self.gap = self.target.budget or 0, None if gap is None else exact(gap)
        size, alpha = run(reduction.size), run(reduction.declared_alpha)
        return _shape_fault(self.target, size, alpha, reduction)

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
            self._attempt("bad-forward-witness", lambda: self._forward_fault(solved.subset))
            if answer == "yes":
                self._attempt("bad-backward-witness", lambda: self._backward_fault(found))
        elif answer == "yes":
            self.failures.append(self._blame_for_a_yes(found))
        if self.gap is not None and answer == solved.answer:
            best: SourceSolution | None = solved
            if answer == "no" and not self.is_own:
                best = self._solve(self.reduction.source_of_miss(self.source))
            if best is not None and best.miss is not None:
                self._check_gap(simplest(self.budget + Fraction(self.gap) * best.miss), best.subset)

    def _blame_for_a_yes(self, found: Collection[Node]) -> Failure:
        """The source was called a no. If the facilities map to a witness, that was the fault."""
        with suppress(Exception):
            if self._accepts(witness := self.facts.run(self.reduction.extract, found), "extract"):
                detail = f"solve finds no witness, but is_witness accepts {quoted(witness)}"
                return Failure("problem-fault" if self.is_own else "solver-fault", detail)
        detail = f"the source has no witness, but {list(found)} cost at most {self.budget}"
        return Failure("no-became-yes", detail)

    def _forward_fault(self, witness: Any) -> str | None:
        if not isinstance(given := self.facts.run(self.reduction.forward, witness), Iterable):
            return f"forward gave {quoted(given)}, and not a collection of nodes"
        facilities = list(given)
        cost = self.facts.cost(*facilities)
        if cost <= self.budget:
            return None
        over = f"which cost {cost}, over the budget {self.budget}"
        return f"the witness {quoted(witness)} maps to {facilities}, {over}"

    def _backward_fault(self, facilities: Collection[Node]) -> str | None:
        witness = self.facts.run(self.reduction.extract, facilities)
        if self._accepts(witness, "extract"):
            return None
        return f"{list(facilities)} map to {quoted(witness)}, which is no witness"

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
            return self.facts.cost(*self.facts.run(self.reduction.forward, subset)) == cost
        return False

    def _attempt(self, kind: Kind, find_fault: Callable[[], str | None]) -> None:
        """The reduction may be anyone's code, so its exceptions are failures and not crashes."""
        try:
            detail = find_fault()
        except Fault as fault:
            if fault.kind == "hang":
                raise
            kind, detail = "problem-fault" if fault.kind == "problem-fault" else kind, fault.detail
        except Exception as error:
            detail = f"{type(error).__name__}: {error}"
        if detail is not None:
            self.failures.append(Failure(kind, detail))
