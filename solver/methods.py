"""The table of methods, and the choice that `auto` makes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from rftfl.solver import exhaustive, milp
from rftfl.solver.smt import search as smt
from rftfl.solver.task import Search, Task
from rftfl.solver.tree import search as tree


@dataclass(frozen=True)
class Method:
    """`refusal` says why a task is out of reach.

    A search that may overrun a deadline runs in a process of its own, which can be killed. One
    that also ignores Ctrl-C always does.
    """

    search: Search
    refusal: Callable[[Task], str | None]
    own_process: Literal["never", "with a deadline", "always"] = "never"


METHODS = {
    "exhaustive": Method(exhaustive.search, exhaustive.refusal),
    "z3": Method(smt.search, smt.refusal, "with a deadline"),
    "tree": Method(tree.search, tree.refusal),
    "milp": Method(milp.search, milp.refusal, "always"),
}


def automatic_plan(task: Task) -> list[str]:
    """The methods that `auto` tries in turn, each from where the last left off."""
    if not tree.refusal(task):
        return ["tree"]
    if not exhaustive.refusal(task):
        return ["exhaustive"]
    return ["milp", "z3"]
