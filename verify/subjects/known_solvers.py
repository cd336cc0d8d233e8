"""The solvers that `--with` knows. Each is asked for a zero gap, on one thread."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import ClassVar, NamedTuple, Self

from rftfl.model.errors import InputError, choose, quoted
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.files import PathLike
from rftfl.model.formats.solver_files.linear import Model
from rftfl.verify.subjects import solver_options
from rftfl.verify.subjects.arithmetic import EXACT, Arithmetic
from rftfl.verify.subjects.model_solver import ModelSolver, too_long
from rftfl.verify.subjects.persistent import ServedScript
from rftfl.verify.subjects.program import Program, Ran
from rftfl.verify.subjects.reply import Fault
from rftfl.verify.subjects.solver_options import Option
from rftfl.verify.subjects.watch import UNRESTRAINED, Restraint

_SCRIPTS = Path(__file__).with_name("scripts")
_OPTIONS = " {options}"
_SECONDS_TO_START = 120


class Known(NamedTuple):
    """`command` starts with a script for the PyPI `package`, or with a program of Debian's."""

    command: str
    package: str
    arithmetic: Arithmetic
    options: Sequence[Option]
    version_flag: str = "--version"

    @property
    def script(self) -> Path | None:
        first = self.command.split()[0]
        return _SCRIPTS / first if first.endswith(".py") else None


_DOUBLES = Arithmetic(LARGEST_EXACT_DOUBLE, Fraction("1e-6"))

KNOWN_SOLVERS = {
    "z3": Known("run_z3.py {smt2} {options}", "z3-solver", EXACT, solver_options.Z3),
    "cvc5": Known("run_cvc5.py {smt2} {options}", "cvc5", EXACT, solver_options.CVC5),
    "highs": Known(
        "run_highs.py {mps} {solution} {options}",
        "highspy",
        _DOUBLES._replace(largest=10**15 - 1),  # It takes a coefficient of 10^15 for an error.
        solver_options.HIGHS,
    ),
    "scip": Known(
        "run_scip.py {mps} {solution} {options}", "pyscipopt", _DOUBLES, solver_options.SCIP
    ),
    "cbc": Known(
        "cbc {mps} -ratioGap 0 -allowableGap 0 {options} -solve -solution {solution}",
        "coinor-cbc",
        _DOUBLES,
        solver_options.CBC,
        version_flag="-quit",
    ),
    "glpk": Known(
        "glpsol --freemps {mps} --mipgap 0 {options} --output {solution}",
        "glpk-utils",
        _DOUBLES._replace(tolerance=Fraction("1e-5")),
        solver_options.GLPK,
    ),
    "cpsat": Known(
        "run_cpsat.py {opb} {options}", "ortools", Arithmetic(2**62 - 1), solver_options.CPSAT
    ),
    "clasp": Known(
        "clasp {opb} {options}",
        "clasp",
        Arithmetic(2**31 - 1, has_long_objective=True),
        solver_options.CLASP,
    ),
    "clasp-sat": Known("clasp {cnf} {options}", "clasp", EXACT, ()),
    "clasp-maxsat": Known("clasp {wcnf} {options}", "clasp", Arithmetic(2**31 - 1), ()),
    "cadical": Known("cadical {cnf} {options}", "cadical", EXACT, ()),
}


@dataclass(frozen=True, kw_only=True)
class KnownSolver(ModelSolver):
    """`python` is the interpreter that the user named for it, if they did."""

    name: str
    release: str
    python: str | None = None
    is_served: bool = False
    whole_solutions: bool = True
    is_known: ClassVar[bool] = True

    @property
    def known(self) -> Known:
        return KNOWN_SOLVERS[self.name]

    @property
    def arithmetic(self) -> Arithmetic:
        return self.known.arithmetic

    @property
    def options(self) -> Sequence[Option]:
        return self.known.options

    def served(self) -> Self:
        return replace(self, is_served=self.known.script is not None)

    def version(self, text: str) -> str:
        return self.release

    def command_for(self, stem: str, options: Sequence[str] = ()) -> str:
        command = ModelSolver(Program(self._command(options))).command_for(stem)
        script = self.known.script
        return command.replace(shlex.quote(str(script)), script.name) if script else command

    def scripts(self) -> dict[str, str]:
        return {script.name: script.read_text()} if (script := self.known.script) else {}

    def fingerprint(self) -> str:
        return self.program.fingerprint() + self.release

    def arguments(self) -> list[str]:
        return ["--with", self.name, *(["--python", self.python] if self.python else [])]

    def admit(self, model: Model) -> None:
        if not self.arithmetic.holds(model, self.kind):
            raise too_long(model)

    def _run(self, text: str, time_limit: float, options: Sequence[str]) -> Ran:
        kind = ServedScript if self.is_served else Program
        program = kind(self._command(options), restraint=self.program.restraint)
        return program.run(self.kind, text, time_limit)

    def _command(self, options: Sequence[str]) -> str:
        return self.program.command.replace(_OPTIONS, " ".join(("", *options)))


def known_solver(
    name: str, environment: PathLike | None = None, restraint: Restraint = UNRESTRAINED
) -> KnownSolver:
    """`environment` is the interpreter for which it is installed, if that is not this one."""
    python = None if environment is None else os.fspath(environment)
    known = choose(KNOWN_SOLVERS, name, "solver")
    first, _, rest = known.command.partition(" ")
    if known.script:
        if not (interpreter := shutil.which(python or sys.executable)):
            raise InputError(f"--python: cannot find or run {quoted(python)}")
        # A link is not followed, since it is the link that belongs to an environment.
        start = [os.path.abspath(interpreter), str(known.script)]
        remedy = f"{shlex.quote(python)} -m pip" if python else "pip"
    elif python:
        raise InputError(f"--python is for solvers from PyPI; for another {name}, use --command")
    else:
        start, remedy = [first], "apt"
    missing = f"{name} is missing; run `{remedy} install {known.package}`"
    if not shutil.which(start[0]):
        raise InputError(missing)
    try:
        ran = Program(shlex.join([*start, known.version_flag])).run("txt", "", _SECONDS_TO_START)
        ran.check_status()
    except Fault as fault:
        is_missing = "ModuleNotFoundError" in fault.detail
        problem = missing if is_missing else f"{name} does not start"
        raise InputError(f"{problem} ({fault.detail})") from None
    if not (found := re.search(r"^(?:.*\d\.\d|sc\d).*", ran.output, re.MULTILINE)):
        raise InputError(f"{name} does not start: {quoted(start[0])} prints no version")
    program = Program(f"{shlex.join(start)} {rest}", restraint=restraint)
    release = found[0].strip().replace("Version:", name)
    return KnownSolver(program, name=name, release=release, python=python)
