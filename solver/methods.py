"""The table of methods, and the choice that `auto` makes."""

from collections.abc import Callable
from dataclasses import dataclass

from rftfl.solver import exhaustive
from rftfl.solver.smt import search as smt
from rftfl.solver.task import Search, Task


@dataclass(frozen=True)
class Method:
    """`refusal` says why a task is out of reach. A method that is not `punctual` may overrun a
    deadline, and so runs in a process that can be killed."""

    search: Search
    refusal: Callable[[Task], str | None]
    punctual: bool = True


METHODS = {
    "exhaustive": Method(exhaustive.search, exhaustive.refusal),
    "z3": Method(smt.search, smt.refusal, punctual=False),
}


def automatic_plan(task: Task) -> list[str]:
    """The methods that `auto` tries, in order."""
    return ["z3" if exhaustive.refusal(task) else "exhaustive"]
