"""The table of methods, and the choice that `auto` makes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from rftfl.solver import local, milp
from rftfl.solver.approx import search as approx
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.shared.task import Search, Task
from rftfl.solver.smt import search as smt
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
    "approx": Method(approx.search, approx.refusal),
    "local": Method(local.search, approx.refusal),
}

# Past these sizes the two rarely improve on local search within a minute.
_MOST_NODES_FOR = {"milp": 400, "z3": 32}


def automatic_plan(task: Task) -> dict[str, float]:
    """The methods that `auto` tries in turn, each with its share of the time then left."""
    for exact in ("tree", "exhaustive"):
        if not METHODS[exact].refusal(task):
            return {exact: 0.9} | ({} if approx.refusal(task) else {"local": 1})
    fitting = [name for name, most in _MOST_NODES_FOR.items() if task.network.size <= most]
    *earlier, last = "local", *fitting
    return dict.fromkeys(earlier, 0.6) | {last: 1}
