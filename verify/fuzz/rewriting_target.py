"""A solver of SMT-LIB, LP, MPS or OPB on rewritten models, each with a known exact solution."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import Any, NamedTuple

from rftfl.model.errors import InputError, note
from rftfl.model.formats.graphs import node_link
from rftfl.model.formats.solver_files.export import OF_CLAUSES
from rftfl.model.frozen import thaw
from rftfl.model.instance import Instance
from rftfl.solver.driver import INTERRUPTED, Settings, solve
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.model_target import ModelTarget, are_short, fairly
from rftfl.verify.fuzz.options import Options, solver_target
from rftfl.verify.fuzz.run import Campaign
from rftfl.verify.fuzz.target import Batch, Evidence, Outcome, Target
from rftfl.verify.rewriting import mix
from rftfl.verify.rewriting.bug_report import bug_report
from rftfl.verify.rewriting.dialect import Dialect, Examiner
from rftfl.verify.rewriting.shrinking import ever_smaller
from rftfl.verify.rewriting.trial import Trial, is_well_formed
from rftfl.verify.subjects.arithmetic import LARGEST_FAIR_NUMBER
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.subjects.solver_options import draw_options, every_option

_SHORT_NUMBERS = tuple(kind for kind in cases.NUMBERS if kind not in cases.LONG_NUMBERS)
_MOST_NODES_EXPORTED = 6
_EFFORT, _EFFORT_OF_A_SLOW_MODEL = 2000, 100
# Nothing says that a rewritten model is easy, and a slow one costs as much as a hundred others.
_TOO_SLOW = Outcome(traits=(("excuse", "slow"),))
_SHARE_OF_THE_TIME_LIMIT = 0.05
_MOST_SLOW_MODELS = 5


class Rewritten(NamedTuple):
    """`steps` are the formulation, the question and the rewrites that led from the instance."""

    instance: Instance
    trial: Trial
    steps: str


Case = Instance | Rewritten


def model_campaign(solver: ModelSolver, options: Options) -> Campaign:
    """Rewritten models, unless the user or the solver can only do with the exported ones."""
    if options.worst:
        raise InputError("--worst looks for a ratio, and a solver of models is held to the optimum")
    solver.prepare()
    examiner = Examiner(solver.served(), options.time_limit)
    is_rewritable = solver.kind not in OF_CLAUSES
    is_whole = solver.whole_solutions or (is_rewritable and examiner.gives_whole_solutions())
    dialect = None
    if is_rewritable and not options.plain and options.ratio in (None, 1):
        dialect = examiner.dialect() if is_whole else None
        if dialect is None:
            failing = "solve a small model" if is_whole else "give every value for a small model"
            note(f"it gets only the exported models, since it does not {failing} of another form")
    numbers = tuple(options.numbers or _SHORT_NUMBERS)
    options = options if solver.decides else replace(options, numbers=numbers)
    exported = solver_target(replace(solver, whole_solutions=is_whole), options, ModelTarget)
    return options.campaign(
        RewritingTarget(exported, dialect, numbers) if dialect else exported, 200
    )


@dataclass(frozen=True)
class RewritingTarget(Target[Case]):
    """The large cases, one of each batch of small ones and any saved instance go to `exported`."""

    exported: ModelTarget
    dialect: Dialect
    numbers: tuple[str, ...]
    suffix: str = ".json"
    batch_size: int = 25

    @property
    def solver(self) -> ModelSolver:
        return self.exported.subject

    def prepare(self) -> None:
        self.exported.prepare()

    def fingerprint(self) -> str:
        return self.exported.fingerprint()

    def large_cases(self, examples: int) -> int:
        """Only if the user has named a size."""
        return 0 if self.exported.may_be_outgrown else self.exported.large_cases(examples)

    def explore(self, batch: Batch) -> Iterator[tuple[Case, Outcome]]:
        if batch.growth:
            yield from self.exported.explore(batch)
            return
        space = self.exported.space
        tiny = replace(space, max_nodes=min(space.max_nodes, _MOST_NODES_EXPORTED))
        yield from replace(self.exported, space=tiny).explore(replace(batch, count=1))
        for k in range(1, batch.count):
            yield self._new_case(Random(f"{batch.seed}/model {k}"))

    def examine(self, case: Case, is_new: bool = False) -> Outcome:
        """A fault counts only if a process that has seen no other model shows it too."""
        if isinstance(case, Instance):
            return self.exported.examine(case)
        if not self.dialect.states(case.trial.solved.model):
            raise InputError("the saved model is of a form that this solver does not take")
        served = self.solver.served()
        outcome = self._outcome(case.trial, served, is_brief=is_new)
        if outcome.fault and served != self.solver:
            outcome = self._outcome(case.trial, self.solver)
        return Outcome(undecided=True) if outcome == _TOO_SLOW and not is_new else outcome

    def covers(self, case: Case) -> bool:
        if isinstance(case, Instance):
            return self.exported.covers(case)
        model = case.trial.solved.model
        return self.dialect.states(model) and self.solver.arithmetic.holds(model, self.solver.kind)

    def simpler(self, case: Case) -> Iterator[Case]:
        assert isinstance(case, Instance)
        return self.exported.simpler(case)

    def shrunk(
        self, case: Case, fault: Fault, fault_of: Callable[[Case], Fault | None]
    ) -> tuple[Case, Fault]:
        if isinstance(case, Instance):
            return super().shrunk(case, fault, fault_of)
        if fault.kind == "false-optimum":  # It is ours, and only the whole model shows it.
            return case, fault
        effort, served = 0, self.solver.served()

        def still_fails(trial: Trial) -> bool:
            nonlocal effort
            if effort >= _EFFORT:
                return False
            outcome = self._outcome(trial, served, is_brief=True)
            effort += _EFFORT_OF_A_SLOW_MODEL if outcome == _TOO_SLOW else 1
            return outcome.fault is not None and outcome.fault.kind == fault.kind

        for trial in reversed(list(ever_smaller(case.trial, still_fails))):
            if (again := self._outcome(trial, self.solver).fault) and again.kind == fault.kind:
                return case._replace(trial=trial), again
        return case, fault

    def evidence(self, case: Case, fault: Fault, stem: str) -> Evidence:
        if isinstance(case, Instance):
            return self.exported.evidence(case, fault, stem)
        return bug_report(self.solver, case.trial, case.trial.text(self.solver.kind), fault, stem)

    def to_text(self, case: Case, finding: dict[str, str] | None = None) -> str:
        """An instance file, so that every other subject can take it as one."""
        if isinstance(case, Instance):
            return self.exported.to_text(case, finding)
        extra: dict[str, Any] = {"finding": finding} if finding else {}
        extra["model"] = case.trial.to_json() | {"steps": case.steps}
        return node_link.write(replace(case.instance, extra=extra))

    def from_text(self, text: str) -> Case:
        """Options are kept only if they are among those that this solver might have drawn."""
        instance = node_link.instance_from(text)
        saved, instance = thaw(instance.extra).get("model"), replace(instance, extra={})
        if not (isinstance(saved, dict) and "rows" in saved):
            return instance
        trial, known = Trial.from_json(saved), every_option(self.solver.options)
        trial = replace(trial, options=tuple(o for o in trial.options if o in known))
        return Rewritten(instance, trial, str(saved.get("steps", "")))

    def arguments(self) -> list[str]:
        return [word for word in self.exported.arguments() if word != "--plain"]

    def _new_case(self, rng: Random) -> tuple[Rewritten, Outcome]:
        """A model that proves slow is counted as such, and another is drawn in its place."""
        for slow in range(_MOST_SLOW_MODELS):
            case, traits = self._draw(rng)
            if (outcome := self.examine(case, is_new=True)) != _TOO_SLOW:
                traits = (outcome.traits or traits) + _TOO_SLOW.traits * slow
                return case, replace(outcome, traits=traits)
        return case, Outcome(undecided=True)

    def _outcome(self, trial: Trial, solver: ModelSolver, is_brief: bool = False) -> Outcome:
        """Only a known solver is given a brief time, since another may be slow to start."""
        share = _SHARE_OF_THE_TIME_LIMIT if is_brief and solver.is_known else 1
        try:
            solver.admit(trial.solved.model)
            said = trial.put_to(solver, share * self.exported.time_limit)
            trial.refute(said, solver.arithmetic, is_promised=self.exported.ratio is not None)
        except Fault as fault:
            if fault.kind == "hang":
                return _TOO_SLOW
            examiner = Examiner(solver, self.exported.time_limit)
            if (
                fault.kind in ("crash", "unreadable")
                and trial.options
                and not examiner.takes(trial.options)
            ):
                return self._outcome(replace(trial, options=()), solver)
            if not solver.arithmetic.holds(trial.solved.model, solver.kind):
                return Outcome(traits=(("excuse", "unrepresentable"),))
            return fairly(fault, solver, trial.solved.largest_number())
        unchecked = said.status == "feasible" and self.exported.ratio is None
        return Outcome(undecided=said.status == "unknown", unchecked=unchecked)

    def _draw(self, rng: Random) -> tuple[Rewritten, tuple[tuple[str, str], ...]]:
        solver, space = self.solver, replace(self.exported.space, numbers=self.numbers)
        while True:
            formulation, recipe = mix.draw_recipe(space, solver.kind, rng)
            instance, shape = cases.instance(rng.randint, recipe)
            if (best := solve(instance, Settings("exhaustive"))).stopped == INTERRUPTED:
                raise KeyboardInterrupt
            opened = instance.indices(best.open or ())
            solved, question, rewrites = mix.draw_model(
                formulation, instance.network, opened, self.dialect, rng
            )
            is_fair = solved.largest_number() <= LARGEST_FAIR_NUMBER
            if is_well_formed(solved) and (is_fair or not are_short(self.numbers)):
                break
        traits = (
            *self.exported.traits(instance, "exhaustive"),
            *(("shape", shape), ("formulation", formulation), ("question", question)),
            *(("rewrite", name) for name in dict.fromkeys(rewrites)),
        )
        trial = Trial(solved, draw_options(solver.options, rng))
        return Rewritten(instance, trial, ", ".join((formulation, *rewrites, question))), traits
