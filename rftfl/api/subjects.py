"""The choice of solver that `fuzz` and `grade` share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from rftfl.model.errors import InputError
from rftfl.model.formats.files import PathLike
from rftfl.verify.subjects.known_solvers import known_solver
from rftfl.verify.subjects.model_solver import ModelSolver, formats_in
from rftfl.verify.subjects.persistent import PersistentProgram
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.python_code import PythonFunction, UserObject
from rftfl.verify.subjects.reply import Subject
from rftfl.verify.subjects.watch import Restraint

T = TypeVar("T")
Solver = str | Callable[..., Any]


def only_one(**choices: object) -> None:
    given = [f"--{name.rstrip('_')}" for name, choice in choices.items() if choice is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each name what to test; give one")


def check_time_limit(seconds: float) -> float:
    if not seconds > 0:
        raise InputError(f"the time limit must be positive, not {seconds}")
    return seconds


def outside_subjects(
    solvers: Sequence[Solver],
    commands: Sequence[str],
    names: Sequence[str],
    persistent: bool,
    python: PathLike | None,
    restraint: Restraint,
) -> list[Subject]:
    """The Python functions, the programs and the known solvers, each once."""
    if python is not None and not names:
        raise InputError("--python names the environment of a solver that is given by --with")
    if persistent and all(formats_in(command) for command in commands):
        raise InputError("--persistent goes with a --command that reads and writes JSON")
    subjects: list[Subject] = [
        PythonFunction(UserObject(solver), restraint)
        for k, solver in enumerate(solvers)
        if solver not in solvers[:k]
    ]
    for command in dict.fromkeys(commands):
        program = Program(command, restraint=restraint)
        if formats_in(command):
            subjects.append(ModelSolver(program))
        else:
            subjects.append(PersistentProgram(program) if persistent else program)
    return subjects + [known_solver(name, python, restraint) for name in dict.fromkeys(names)]


def listed(choice: T | None) -> list[T]:
    return [] if choice is None else [choice]
