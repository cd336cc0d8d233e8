"""A solver of SMT-LIB, LP, MPS or OPB against exact optima."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rftfl.model.errors import InputError, Refused
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.verify.fuzz.options import Options, solver_campaign
from rftfl.verify.fuzz.properties import Property
from rftfl.verify.fuzz.run import Campaign
from rftfl.verify.fuzz.solver_target import REFUSED, SECONDS_FOR_AN_OPTIMUM, SolverTarget
from rftfl.verify.fuzz.target import Outcome
from rftfl.verify.oracles import OracleFault, exact_optimum
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import EXCUSED, Fault, true_cost


def model_campaign(solver: ModelSolver, options: Options) -> Campaign:
    if options.worst:
        raise InputError("--worst looks for a ratio, and a solver of models is held to the optimum")
    return solver_campaign(solver, replace(options, examples=options.examples or 200), ModelTarget)


@dataclass(frozen=True)
class ModelTarget(SolverTarget):
    subject: ModelSolver

    def examine(self, case: Instance, properties: Sequence[Property] = ()) -> Outcome:
        """The properties are left out, so that one file is enough to show any finding."""
        outcome = self._decide(case)[0] if self.subject.decides else super().examine(case, ())
        if outcome.fault and outcome.fault.kind in EXCUSED:
            return Outcome(traits=(("excuse", outcome.fault.kind),))
        return outcome

    def evidence(self, case: Instance, stem: str) -> tuple[dict[str, str], str]:
        return self.subject.evidence(self._decide(case)[1] if self.subject.decides else case, stem)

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
                    return Outcome(undecided=True), asked
        except Fault as fault:
            return Outcome(fault), asked
        except OracleFault as fault:
            return Outcome(Fault("false-optimum", f"rftfl's own method {fault}")), asked
        except Refused:
            return Outcome(undecided=True, traits=REFUSED), asked
        return Outcome(alpha=case.alpha, traits=self._traits(case, optimum.method)), asked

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
