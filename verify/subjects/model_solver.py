"""A solver of SMT-LIB, LP, MPS or OPB as the solver under test. Its set is mapped back."""

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Self

from rftfl.model.errors import InputError, printable
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.solver_files.export import SOLVER_FORMATS, Export
from rftfl.model.formats.solver_files.linear import Model
from rftfl.model.instance import Instance
from rftfl.verify.subjects.arithmetic import EXACT, Arithmetic
from rftfl.verify.subjects.program import SOLUTION, Program, Ran
from rftfl.verify.subjects.reply import Failures, Fault, Reply, timed
from rftfl.verify.subjects.solver_options import Option
from rftfl.verify.subjects.solver_replies import NO_OPTIMUM, Said, read_reply, stated_limits

# The competitions' exit codes for satisfiable, unsatisfiable and optimal.
_GOOD_EXITS = (0, 10, 20, 30)
# That of `timeout`, when it has ended its command.
_TIMED_OUT = 124
_NUMBER_REFUSED = re.compile(
    r"(?:number|numeral|value|integer|coefficient|weight|bound).{0,40}"
    r"(?:(?<!index )out of range|overflow|too large)|OverflowError|coefficient expected",
    re.IGNORECASE,
)
# What the common MIP solvers keep to unless they are told otherwise.
_OF_ANY_MIP_SOLVER = Arithmetic(LARGEST_EXACT_DOUBLE, Fraction("1e-5"), Fraction("1e-4"))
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
        return self.kind == "smt2"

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
        model = export.model(self.kind)
        self.admit(model)
        text = self.exported(export)
        return timed(lambda: self._reply(self.hear(model, text, time_limit), export))

    def admit(self, model: Model) -> None:
        """Only a known solver can be spared a model that it cannot hold."""

    def hear(self, model: Model, text: str, time_limit: float, options: Sequence[str] = ()) -> Said:
        """Run it on the model's `text`. What it says counts before its exit status."""
        ran = self._run(self.readable(text), time_limit, options)
        failed = ran.status not in _GOOD_EXITS
        if (
            failed
            and _NUMBER_REFUSED.search(ran.errors)
            and not _IN_31_BITS.holds(model, self.kind)
        ):
            raise too_long(model)
        try:
            said = read_reply(self.kind, ran.output, ran.solution)
        except Fault:
            if ran.status == _TIMED_OUT:
                return Said("unknown")
            ran.check_status(_GOOD_EXITS)
            raise
        if said.status == "unsupported":
            raise too_long(model)
        if ran.status == _TIMED_OUT and self.whole_solutions and said.values:
            is_cut_short = any(self.arithmetic.violations(model, said.solution(len(model.columns))))
            return Said("unknown") if is_cut_short else said
        if ran.status < 0 or (failed and said.status == "unknown" and "ERROR" in ran.errors):
            ran.check_status(_GOOD_EXITS)
        return said

    def exported(self, export: Export) -> str:
        return export.question() if self.decides else export.text(self.kind)

    def readable(self, text: str) -> str:
        """clasp 3.3 takes the newer fields of OPB's header for a constraint."""
        is_clasp = re.search(r"\bclasp\b", self.program.command)
        return re.sub(r" #equal=.*", "", text, count=1) if is_clasp else text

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

    def _reply(self, said: Said, export: Export) -> Reply:
        nodes, model, arithmetic = export.instance.nodes, export.model(self.kind), self.arithmetic
        opened = tuple(node for j, node in enumerate(nodes) if 2 * said.values.get(j, 0) > 1)
        if said.status == "unknown":
            return Reply(None, status="unknown")
        if self.decides:
            is_sat = said.status == "feasible"
            return Reply(opened, answer="yes") if is_sat else Reply(None, answer="no")
        holds = arithmetic.holds(model, self.kind)
        if said.status in NO_OPTIMUM:
            kind = "wrong-answer" if holds else "unrepresentable"
            raise Fault(kind, f"it calls the model {said.status}, though it has an optimum")
        values = said.solution(len(model.columns))
        if self.whole_solutions and holds and max(said.values, default=0) >= len(nodes):
            arithmetic.check(model, values, said.objective)
        slack, objective = Fraction(arithmetic.tolerance * model.weight(), export.scale), None
        if said.objective is not None:
            # Each site on a client's way can add its own error.
            claim = Fraction(said.objective, export.scale)
            error = slack * len(nodes) + arithmetic.allowance({0: 1}, [claim])
            objective = (claim - error, claim + error)
        return Reply(
            opened,
            status=said.status,
            objective=objective,
            slack=slack,
            gap=max(arithmetic.gap, said.gap),
            is_rounded=not holds,
        )


def too_long(model: Model) -> Fault:
    bits = model.largest_number().bit_length()
    return Fault("unrepresentable", f"the model has numbers of {bits} bits")
