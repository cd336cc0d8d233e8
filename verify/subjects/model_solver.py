"""A solver of one of the solver formats as the solver under test. Its set is mapped back."""

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Self

from rftfl.model.errors import InputError, printable
from rftfl.model.exact import LARGEST_EXACT_DOUBLE, Number
from rftfl.model.formats.solver_files.dimacs import older_wcnf
from rftfl.model.formats.solver_files.export import DECIDING, SOLVER_FORMATS, Export
from rftfl.model.formats.solver_files.linear import Model
from rftfl.model.instance import Instance, Node
from rftfl.verify.repricing import repriced
from rftfl.verify.subjects.arithmetic import EXACT, Arithmetic
from rftfl.verify.subjects.program import SOLUTION, Program, Ran
from rftfl.verify.subjects.reply import Failures, Fault, Reply
from rftfl.verify.subjects.solver_options import Option
from rftfl.verify.subjects.solver_replies import (
    NO_OPTIMUM,
    Said,
    last_words,
    read_reply,
    stated_limits,
)

# The competitions' exit codes for satisfiable, unsatisfiable and optimal.
_GOOD_EXITS = (0, 10, 20, 30)
_NUMBER_REFUSED = re.compile(
    r"(?:number|numeral|value|integer|coefficient|weight|bound).{0,40}"
    r"(?:(?<!index )out of (?:range|bounds)|overflow|too large)|OverflowError"
    r"|coefficient expected",
    re.IGNORECASE,
)
# What the common MIP solvers keep to unless they are told otherwise.
_OF_ANY_MIP_SOLVER = Arithmetic(LARGEST_EXACT_DOUBLE, Fraction("1e-5"), Fraction("1e-4"))
# Below this share, a floating-point solver takes two costs for equal.
_EPSILON = Fraction("1e-9")
_VERSION = re.compile(r"(?i)(?:version|solver|running \w+)\W+v?\d+\.\d")
_SECONDS_FOR_A_VERSION = 5
_IN_31_BITS = Arithmetic(2**31 - 1)


def formats_in(command: str) -> list[str]:
    return [kind for kind in SOLVER_FORMATS if f"{{{kind}}}" in command]


@dataclass(frozen=True)
class ModelSolver:
    """Any command with a model in it. Unless it is known to give `whole_solutions`, only the
    facilities in its reply are read."""

    program: Program
    whole_solutions: bool = False
    is_known: ClassVar[bool] = False

    @property
    def kind(self) -> str:
        kind, *more = formats_in(self.program.command)
        if more:
            raise InputError(f"--command has both {{{kind}}} and {{{more[0]}}}; give one")
        return kind

    @property
    def decides(self) -> bool:
        return self.kind in DECIDING

    @property
    def arithmetic(self) -> Arithmetic:
        usual = _OF_ANY_MIP_SOLVER if self.kind in ("lp", "mps") else EXACT
        tolerance, gap = stated_limits(self.program.command)
        return usual._replace(tolerance=max(usual.tolerance, tolerance), gap=max(usual.gap, gap))

    @property
    def options(self) -> Sequence[Option]:
        """Those that may be varied."""
        return ()

    def prepare(self) -> None:
        self.program.prepare()

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        export = Export(instance, failures=failures)
        self.admit(export.model(self.kind))
        text = self.readable(self.exported(export))
        return self._run(text, time_limit, ()).reply(lambda ran: self._read(ran, text, export))

    def admit(self, model: Model) -> None:
        """Only a known solver can be spared a model that it cannot hold."""

    def hear(self, model: Model, text: str, time_limit: float, options: Sequence[str] = ()) -> Said:
        """Run it on the model's `text`. Of one that was stopped, only a whole answer counts."""
        ran = self._run(text := self.readable(text), time_limit, options)
        if ran.overrun:
            raise ran.overrun
        said = self._said(ran, text, model)
        is_cut_short = ran.was_stopped and said.values and not self._is_whole(said, model)
        return Said("unknown") if is_cut_short else said

    def _said(self, ran: Ran, text: str, model: Model) -> Said:
        """What it says counts before its exit status."""
        if ran.was_stopped:
            return last_words(self.kind, ran.output, ran.solution, text)
        failed = ran.status not in _GOOD_EXITS
        if (
            failed
            and _NUMBER_REFUSED.search(ran.errors)
            and not _IN_31_BITS.holds(model, self.kind)
        ):
            raise too_long(model)
        try:
            said = read_reply(self.kind, ran.output, ran.solution, text)
        except Fault:
            ran.check_status(_GOOD_EXITS)
            raise
        if said.status == "unsupported":
            raise too_long(model)
        if ran.status < 0 or (failed and said.status == "unknown" and "ERROR" in ran.errors):
            ran.check_status(_GOOD_EXITS)
        return said

    def exported(self, export: Export) -> str:
        return export.question() if self.kind == "smt2" else export.text(self.kind)

    def readable(self, text: str) -> str:
        """clasp 3.3 knows neither the newer fields of OPB's header nor the newer WCNF."""
        if not re.search(r"\bclasp\b", self.program.command):
            return text
        return older_wcnf(text) if self.kind == "wcnf" else re.sub(r" #equal=.*", "", text, count=1)

    def served(self) -> Self:
        """The same solver with one process for many models, if it allows that."""
        return self

    def version(self, text: str) -> str | None:
        """As the first lines of its log on the model `text` give it, if they do."""
        try:
            log = self._run(self.readable(text), _SECONDS_FOR_A_VERSION, ()).output
        except Fault:
            return None
        banner = (line for line in log.splitlines()[:5] if _VERSION.search(line))
        return next((printable(line.strip()[:200]) for line in banner), None)

    def command_for(self, stem: str, options: Sequence[str] = ()) -> str:
        """For a shell in the folder that holds the model `stem`."""
        model, words = f"{stem}.{self.kind}", []
        for k, word in enumerate(shlex.split(self.program.command)):
            file = os.path.normpath(os.path.join(self.program.folder, word))
            words.append(file if os.path.isfile(file) and (k or "/" in word) else word)
        command = shlex.join(words).replace(f"'{{{self.kind}}}'", model)
        command = command.replace(f"'{SOLUTION}'", SOLUTION).replace(SOLUTION, f"{stem}.sol")
        return command.replace(f"{{{self.kind}}}", model).replace("{}", model)

    def scripts(self) -> dict[str, str]:
        """The files of ours that its command needs, by name."""
        return {}

    def fingerprint(self) -> str:
        return self.program.fingerprint()

    def arguments(self) -> list[str]:
        return self.program.arguments()

    def _run(self, text: str, time_limit: float, options: Sequence[str]) -> Ran:
        return self.program.run(self.kind, text, time_limit)

    def _is_whole(self, said: Said, model: Model) -> bool:
        """Whether its values are a solution of the model, within its tolerance."""
        return not any(self.arithmetic.violations(model, said.solution(len(model.columns))))

    def _read(self, ran: Ran, text: str, export: Export) -> Reply:
        instance, model = export.instance, export.model(self.kind)
        said, sites = self._said(ran, text, model), range(len(instance.nodes))
        opened = instance.names(j for j in sites if 2 * said.values.get(j, 0) > 1)
        if ran.was_stopped and said.values and not self._is_whole(said, model):
            # A reply that is cut short still gives a set, but claims nothing of part of one.
            if said.values.keys() >= set(sites):
                said = said._replace(values={j: said.values[j] for j in sites}, objective=None)
            elif len(opened) > instance.alpha and not self.decides:
                return Reply(opened, status="feasible")
            else:
                said = Said("unknown")
        if said.status == "unknown":
            if ran.overrun:
                raise ran.overrun
            return Reply(None, status="unknown")
        if self.decides:
            is_no = said.status == "infeasible"
            return Reply(None, answer="no") if is_no else Reply(opened, answer="yes")
        holds = self.arithmetic.holds(model, self.kind)
        if said.status in NO_OPTIMUM:
            kind = "wrong-answer" if holds else "unrepresentable"
            raise Fault(kind, f"it calls the model {said.status}, though it has an optimum")
        if not holds:
            return Reply(opened, status=said.status, is_rounded=True)
        slack, objective = self._slack(said, opened, export), None
        if (claim := said.best_objective if said.objective is None else said.objective) is not None:
            error = self.arithmetic.allowance({0: 1}, [claim])
            objective = (Fraction(claim, export.scale), Fraction(error, export.scale))
        return Reply(
            opened, status=said.status, objective=objective, slack=slack, gap=self._gap(said)
        )

    def _slack(self, said: Said, opened: Sequence[Node], export: Export) -> Number:
        """How much cheaper than its set the small violations in its solution make that seem."""
        model, arithmetic = export.model(self.kind), self.arithmetic
        values = said.solution(len(model.columns))
        if max(said.values, default=0) < len(export.instance.nodes):
            return 0
        if violation := next(arithmetic.violations(model, values), None):
            if self.whole_solutions:
                raise Fault("infeasible", f"its solution {violation}")
            return 0
        seeming = Fraction(arithmetic.objective(model, values, said.objective), export.scale)
        if not arithmetic.tolerance or len(opened) <= export.instance.alpha:
            return 0
        return max(Fraction(repriced(export.instance, opened)) - seeming, Fraction())

    def _gap(self, said: Said) -> Number:
        """The gap that it states. Failing that, its default, as far as its reply tells."""
        stated = max(stated_limits(self.program.command)[1], said.gap)
        gap = stated if stated or said.has_no_default_gap else self.arithmetic.gap
        return max(gap, _EPSILON) if self.arithmetic.tolerance else gap


def too_long(model: Model) -> Fault:
    bits = model.largest_number().bit_length()
    return Fault("unrepresentable", f"the model has numbers of {bits} bits")
