"""The solvers that `--with` knows. Each is asked for a zero gap, on one thread."""

import os
import shlex
import shutil
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

from rftfl.model.errors import InputError, choose
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.verify.subjects.model_solver import Arithmetic, ModelSolver
from rftfl.verify.subjects.program import Program

_SCRIPTS = Path(__file__).with_name("scripts")


class Known(NamedTuple):
    """`command` starts with a program, or with a script for the PyPI `package`."""

    command: str
    package: str
    arithmetic: Arithmetic
    installer: str = "pip"


_EXACT = Arithmetic()
_DOUBLES = Arithmetic(LARGEST_EXACT_DOUBLE, "1e-6")
_CBC = "cbc {mps} -ratioGap 0 -allowableGap 0 -solve -solution {solution}"
_GLPK = "glpsol --freemps {mps} --mipgap 0 --output {solution}"

KNOWN_SOLVERS = {
    "z3": Known("z3 {smt2}", "z3-solver", _EXACT),
    "cvc5": Known("run_cvc5.py {smt2}", "cvc5", _EXACT),
    # HiGHS takes a coefficient of 10^15 for an error.
    "highs": Known("run_highs.py {mps} {solution}", "highspy", Arithmetic(10**15 - 1, "1e-6")),
    "scip": Known("run_scip.py {mps} {solution}", "pyscipopt", _DOUBLES),
    "cbc": Known(_CBC, "coinor-cbc", _DOUBLES, "apt"),
    "glpk": Known(_GLPK, "glpk-utils", Arithmetic(LARGEST_EXACT_DOUBLE, "1e-5"), "apt"),
    "cpsat": Known("run_cpsat.py {opb}", "ortools", Arithmetic(2**62 - 1)),
    "clasp": Known("clasp {opb}", "clasp", Arithmetic(2**31 - 1), "apt"),
}


def known_solver(name: str) -> ModelSolver:
    known = choose(KNOWN_SOLVERS, name, "solver")
    first, _, rest = known.command.partition(" ")
    script = _SCRIPTS / first if first.endswith(".py") else None
    if script:
        start = [sys.executable, str(script)] * _is_installed(known.package)
    else:
        # A program from PyPI lies beside Python, even if that is not on the path.
        path = os.pathsep.join((os.path.dirname(sys.executable), *os.get_exec_path()))
        start = [program] if (program := shutil.which(first, path=path)) else []
    if not start:
        raise InputError(f"{name} is missing; run `{known.installer} install {known.package}`")
    return ModelSolver(
        Program(f"{shlex.join(start)} {rest}"),
        known.arithmetic,
        name,
        shown=f"python {known.command}" if script else known.command,
        script=script,
    )


def _is_installed(package: str) -> bool:
    try:
        return bool(version(package))
    except PackageNotFoundError:
        return False
