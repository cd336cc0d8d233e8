"""The choice of solver that `fuzz` and `grade` share."""

from collections.abc import Callable
from typing import Any

from rftfl.model.errors import InputError
from rftfl.solver.driver import Settings
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.python_code import PythonFunction, UserObject
from rftfl.verify.subjects.reply import Subject

Solver = str | Callable[..., Any]


def only_one(**choices: object) -> None:
    given = [f"--{name}" for name, choice in choices.items() if choice is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each name what to test; give one")


def check_time_limit(seconds: float) -> float:
    if not seconds > 0:
        raise InputError(f"the time limit must be positive, not {seconds}")
    return seconds


def subject_for(settings: Settings, solver: Solver | None, command: str | None) -> Subject:
    if solver is not None:
        return PythonFunction(UserObject(solver))
    return BuiltinMethod(settings) if command is None else Program(command)
