"""The table of methods, and the choice that `auto` makes."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from rftfl.running.limits import DEFAULT_MEMORY_LIMIT
from rftfl.solver import local, milp
from rftfl.solver.approx import search as approx
from rftfl.solver.cpsat import search as cpsat
from rftfl.solver.exhaustive import search as exhaustive
from rftfl.solver.shared.task import Search, Task
from rftfl.solver.smt import search as smt
from rftfl.solver.tree_failures import search as tree_failures
from rftfl.solver.tree_one_failure import search as tree

_MOST_NODES_FOR_Z3_IN_PROCESS = 100


def _has_memory_limit(task: Task) -> bool:
    return task.memory_limit != DEFAULT_MEMORY_LIMIT


def _z3_needs_watching(task: Task) -> bool:
    is_large = task.network.size > _MOST_NODES_FOR_Z3_IN_PROCESS
    return is_large or task.deadline < math.inf or _has_memory_limit(task)


@dataclass(frozen=True)
class Method:
    """`refusal` says why a task is out of reach.

    Where a search cannot hold the task's limits by itself, `needs_watching` gives it a process of
    its own, which can be killed. What `libraries` take there does not count against the limit.
    """

    search: Search
    refusal: Callable[[Task], str | None]
    needs_watching: Callable[[Task], bool] = lambda _: False
    libraries: tuple[str, ...] = ()


def _tree_method(task: Task) -> Method:
    return _ONE_FAILURE if task.network.alpha == 1 else _ANY_FAILURES


_ONE_FAILURE = Method(tree.search, tree.refusal)
_ANY_FAILURES = Method(tree_failures.search, tree_failures.refusal)
_HIGHS = ("scipy.optimize",)

METHODS = {
    "exhaustive": Method(exhaustive.search, exhaustive.refusal),
    "z3": Method(smt.search, smt.refusal, _z3_needs_watching, ("z3",)),
    "tree": Method(
        lambda task: _tree_method(task).search(task), lambda task: _tree_method(task).refusal(task)
    ),
    "tree-failures": _ANY_FAILURES,
    "cpsat": Method(cpsat.search, cpsat.refusal, lambda _: True, ("ortools.sat.python.cp_model",)),
    "milp": Method(milp.search, milp.refusal, lambda _: True, _HIGHS),
    "approx": Method(approx.search, approx.refusal, _has_memory_limit, _HIGHS),
    "local": Method(local.search, approx.refusal, _has_memory_limit, _HIGHS),
}

# Past these sizes they rarely improve on local search within a minute.
_MOST_NODES_FOR = {"cpsat": 2000, "milp": 400, "z3": 32}
_MOST_NODES_TO_TRY_ALL_FIRST = 20


def programme_of(method: str, alpha: int) -> str:
    """The code that a method runs. Two answers from one programme are not two opinions."""
    return "tree-failures" if method == "tree" and alpha > 1 else method


def automatic_plan(task: Task) -> dict[str, float]:
    """The methods that `auto` tries in turn, each with its share of the time then left."""
    network = task.network
    # With several failures, a small tree is searched out before the kernels would even load.
    is_small = network.alpha > 1 and network.size <= _MOST_NODES_TO_TRY_ALL_FIRST
    covering = [name for name in ("tree", "exhaustive") if not METHODS[name].refusal(task)]
    plan = dict.fromkeys(covering[-1:] if is_small else covering, 0.8)
    if not approx.refusal(task):
        plan["local"] = 0.6
    if "exhaustive" not in covering:
        fitting = [name for name, most in _MOST_NODES_FOR.items() if network.size <= most]
        if "cpsat" in fitting:
            fitting = fitting[1:] if cpsat.refusal(task) else ["cpsat"]
        plan |= dict.fromkeys(fitting, 0.6)
    return plan | {next(reversed(plan), "local"): 1}
