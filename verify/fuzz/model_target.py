"""A solver of one of the solver formats against exact optima, on the exported models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rftfl.model.errors import Refused
from rftfl.model.exact import Number
from rftfl.model.formats.solver_files.export import IN_BITS, Export
from rftfl.model.instance import Instance
from rftfl.solver.driver import Settings, solve
from rftfl.verify.fuzz.cases import LONG_NUMBERS
from rftfl.verify.fuzz.large_cases import SMALL
from rftfl.verify.fuzz.properties import Property
from rftfl.verify.fuzz.solver_target import REFUSED, SECONDS_FOR_AN_OPTIMUM, UNKNOWN, SolverTarget
from rftfl.verify.fuzz.target import NUMERICAL, Evidence, Outcome
from rftfl.verify.oracles import OracleFault, exact_optimum
from rftfl.verify.rewriting.bug_report import bug_report
from rftfl.verify.rewriting.formulations import completed
from rftfl.verify.rewriting.trial import Trial
from rftfl.verify.subjects.arithmetic import LARGEST_FAIR_NUMBER
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import EXCUSED, Fault, true_cost

_OF_ARITHMETIC = ("wrong-answer", "not-optimal", "infeasible", "mispriced", "ratio")


def are_short(numbers: Sequence[str]) -> bool:
    """With only these kinds, a case is drawn again if its model has an unfairly large number."""
    return set(numbers).isdisjoint(LONG_NUMBERS)


def fairly(fault: Fault, solver: ModelSolver, largest: int) -> Outcome:
    """What a fault amounts to, on a model with this `largest` number."""
    if fault.kind in EXCUSED:
        return Outcome(traits=(("excuse", fault.kind),))
    if (
        solver.arithmetic.tolerance
        and largest > LARGEST_FAIR_NUMBER
        and fault.kind in _OF_ARITHMETIC
    ):
        detail = f"with numbers of {len(str(largest))} digits, {fault.detail}"
        return Outcome(Fault(NUMERICAL, detail), traits=(("excuse", NUMERICAL),))
    return Outcome(fault)


@dataclass(frozen=True)
class ModelTarget(SolverTarget):
    subject: ModelSolver

    def examine(self, case: Instance, properties: Sequence[Property] = ()) -> Outcome:
        """The properties are left out, so that one file is enough to show any finding."""
        served = replace(self, subject=self.subject.served())
        outcome = served._examine(case)
        return self._examine(case) if outcome.fault and served != self else outcome

    def evidence(self, case: Instance, fault: Fault, stem: str) -> Evidence:
        solver = self.subject
        export = Export(asked := self._decide(case)[1] if solver.decides else case)
        method = "exhaustive" if len(case.nodes) <= SMALL else "auto"
        best = solve(case, Settings(method, SECONDS_FOR_AN_OPTIMUM)).open
        solved = completed(export.model("lp").copy(), case.indices(best or ()))
        if solver.decides:
            budget = math.floor((asked.budget or 0) * export.scale)
            solved.model.require(solved.model.objective, budget, "<=")
            solved.model.objective = {}
        trial = Trial(solved.in_bits() if solver.kind in IN_BITS else solved)
        files, command = bug_report(solver, trial, solver.exported(export), fault, stem)
        return files | {f"{stem}.{solver.kind}.map": export.variable_map()}, command

    def arguments(self) -> list[str]:
        return [*super().arguments(), "--plain"]

    def _suits(self, case: Instance) -> bool:
        most = case.network.ceiling * case.network.unit.numerator
        return not are_short(self.space.numbers) or most <= LARGEST_FAIR_NUMBER

    def _examine(self, case: Instance) -> Outcome:
        solver = self.subject
        outcome = self._decide(case)[0] if solver.decides else super().examine(case, ())
        if not outcome.fault:
            return outcome
        if outcome.fault.kind == "hang" and solver.is_known:
            return Outcome(undecided=True, traits=UNKNOWN)  # A known solver is only being slow.
        return fairly(outcome.fault, solver, Export(case).largest_number(solver.kind))

    def _decide(self, case: Instance) -> tuple[Outcome, Instance]:
        """Ask at the optimum, and then just below. Also returns the last question."""
        asked = replace(case, budget=0)
        try:
            if (optimum := exact_optimum(case, None, SECONDS_FOR_AN_OPTIMUM)) is None:
                return Outcome(undecided=True), asked
            for budget in (optimum.cost, optimum.cost - case.network.unit):
                if budget >= 0 and not self._answers(
                    asked := replace(case, budget=budget), optimum.cost
                ):
                    return Outcome(undecided=True, traits=UNKNOWN), asked
        except Fault as fault:
            return Outcome(fault), asked
        except OracleFault as fault:
            return Outcome(Fault("false-optimum", f"rftfl's own method {fault}")), asked
        except Refused:
            return Outcome(undecided=True, traits=REFUSED), asked
        return Outcome(alpha=case.alpha, traits=self.traits(case, optimum.method)), asked

    def _answers(self, case: Instance, optimum: Number) -> bool:
        """False if it says that it does not know."""
        reply, budget = self.subject.ask(case, self.time_limit), case.budget or 0
        if reply.answer == "no" and optimum <= budget:
            raise Fault("wrong-answer", f"it says unsat, and a set costs {optimum}, the budget")
        if reply.answer == "yes":
            if (cost := true_cost(case, reply)) > budget:
                raise Fault("wrong-answer", f"its model costs {cost}, over the budget of {budget}")
            self._check(reply, cost, optimum, None)
        return reply.answer is not None
