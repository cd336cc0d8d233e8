"""A solver of SMT-LIB, LP, MPS or OPB as the solver under test. Its set is mapped back."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from rftfl.model.errors import InputError
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.solver_files.export import SOLVER_FORMATS, Export
from rftfl.model.instance import Instance
from rftfl.verify.subjects.program import SOLUTION, Program
from rftfl.verify.subjects.reply import Failures, Fault, Reply, timed
from rftfl.verify.subjects.solver_replies import NO_OPTIMUM, Said, read_reply

# The competitions' exit codes for satisfiable, unsatisfiable and optimal.
_GOOD_EXITS = (0, 10, 20, 30)
_NUMBER_REFUSED = re.compile("out of range|overflow|too large|coefficient expected", re.IGNORECASE)


class Arithmetic(NamedTuple):
    """The `largest` number that a solver holds, how far a variable may be from whole, and the
    share of the cost at which it calls a set optimal."""

    largest: int | None = None
    tolerance: str = "0"
    gap: str = "0"


# What the common MIP solvers keep to unless they are told otherwise.
_OF_ANY_MIP_SOLVER = Arithmetic(LARGEST_EXACT_DOUBLE, "1e-5", "1e-4")


def formats_in(command: str) -> list[str]:
    return [kind for kind in SOLVER_FORMATS if f"{{{kind}}}" in command]


@dataclass(frozen=True)
class ModelSolver:
    """A solver of ours by `name` has a known `arithmetic`, and is run by hand as `shown`."""

    program: Program
    arithmetic: Arithmetic | None = None
    name: str | None = None
    shown: str | None = None
    script: Path | None = None

    @property
    def kind(self) -> str:
        kind, *more = formats_in(self.program.command)
        if more:
            raise InputError(f"--command has both {{{kind}}} and {{{more[0]}}}; give one")
        return kind

    @property
    def decides(self) -> bool:
        return self.kind == "smt2"

    def prepare(self) -> None:
        self.program.prepare()

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        export = Export(instance, failures=failures)
        bits = export.largest_number(self.kind).bit_length()
        too_long = Fault("unrepresentable", f"the model has numbers of {bits} bits")
        if self.arithmetic and not self._holds(export, self.arithmetic):
            raise too_long
        text = self._text(export)
        return timed(lambda: self._run(export, text, time_limit, bits, too_long))

    def _run(self, export: Export, text: str, limit: float, bits: int, too_long: Fault) -> Reply:
        ran = self.program.run(self.kind, text, limit)
        if ran.status not in _GOOD_EXITS and bits > 31 and _NUMBER_REFUSED.search(ran.errors):
            raise too_long
        try:
            said = read_reply(self.kind, ran.output, ran.solution)
        except Fault:
            ran.check_status(_GOOD_EXITS)
            raise
        # An SMT solver that is asked for values after unsat reports an error.
        if not (self.decides and said.status != "feasible" and ran.status == 1):
            ran.check_status(_GOOD_EXITS)
        if said.status == "unsupported":
            raise too_long
        return self._reply(said, export)

    def evidence(self, instance: Instance, stem: str) -> tuple[dict[str, str], str]:
        """The files that show a finding without rftfl, by name, and the command to run on them."""
        model = f"{stem}.{self.kind}"
        files = {
            model: self._text(export := Export(instance)),
            f"{model}.map": export.variable_map(),
        }
        files |= {self.script.name: self.script.read_text()} if self.script else {}
        command = (self.shown or self.program.command).replace(f"{{{self.kind}}}", model)
        command = command.replace(SOLUTION, f"{stem}.sol")
        return files, command.replace("{}", model)

    def fingerprint(self) -> str:
        return self.program.fingerprint()

    def arguments(self) -> list[str]:
        return ["--with", self.name] if self.name else self.program.arguments()

    def _text(self, export: Export) -> str:
        text = export.question() if self.decides else export.text(self.kind)
        # clasp 3.3 takes the newer fields of OPB's header for a constraint.
        is_clasp = re.search(r"\bclasp\b", self.program.command)
        return re.sub(r" #equal=.*", "", text, count=1) if is_clasp else text

    def _holds(self, export: Export, arithmetic: Arithmetic) -> bool:
        return arithmetic.largest is None or export.largest_number(self.kind) <= arithmetic.largest

    def _reply(self, said: Said, export: Export) -> Reply:
        opened = tuple(node for j, node in enumerate(export.instance.nodes, 1) if j in said.ones)
        if said.status == "unknown":
            return Reply(None, status="unknown")
        if self.decides:
            return (
                Reply(opened, answer="yes")
                if said.status == "feasible"
                else Reply(None, answer="no")
            )
        usual = _OF_ANY_MIP_SOLVER if self.kind in ("lp", "mps") else Arithmetic()
        arithmetic = self.arithmetic or usual
        holds = self._holds(export, arithmetic)
        if said.status in NO_OPTIMUM:
            kind = "wrong-answer" if holds else "unrepresentable"
            raise Fault(kind, f"it calls the model {said.status}, though it has an optimum")
        return Reply(
            opened,
            status=said.status,
            slack=Fraction(arithmetic.tolerance) * export.weight(),
            gap=Fraction(arithmetic.gap),
            is_rounded=not holds,
        )
