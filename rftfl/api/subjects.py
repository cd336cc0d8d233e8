"""The choice of solver that `fuzz` and `grade` share."""

from collections.abc import Callable
from typing import Any

from rftfl.model.errors import InputError
from rftfl.model.formats.files import PathLike
from rftfl.solver.driver import Settings
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.known_solvers import known_solver
from rftfl.verify.subjects.model_solver import ModelSolver, formats_in
from rftfl.verify.subjects.persistent import PersistentProgram
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.python_code import PythonFunction, UserObject
from rftfl.verify.subjects.reply import Subject

Solver = str | Callable[..., Any]


def only_one(**choices: object) -> None:
    given = [f"--{name.rstrip('_')}" for name, choice in choices.items() if choice is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each name what to test; give one")


def check_time_limit(seconds: float) -> float:
    if not seconds > 0:
        raise InputError(f"the time limit must be positive, not {seconds}")
    return seconds


def subject_for(
    settings: Settings,
    solver: Solver | None,
    command: str | None,
    with_: str | None,
    persistent: bool,
    python: PathLike | None,
) -> Subject:
    if python is not None and with_ is None:
        raise InputError("--python names the environment of a solver that is given by --with")
    if persistent and (command is None or formats_in(command)):
        raise InputError("--persistent goes with a --command that reads and writes JSON")
    if solver is not None:
        return PythonFunction(UserObject(solver))
    if with_ is not None:
        return known_solver(with_, python)
    if command is None:
        return BuiltinMethod(settings)
    if formats_in(command):
        return ModelSolver(Program(command))
    return PersistentProgram(Program(command)) if persistent else Program(command)
