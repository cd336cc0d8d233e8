"""The `tree` method: choose the version that suits the tree, and hold it to the limits."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from rftfl.model.network import Network
from rftfl.running.supervision import supervised
from rftfl.solver.shared.task import Progress, Task
from rftfl.solver.tree_one_failure import reference

if TYPE_CHECKING:
    from rftfl.solver.tree_one_failure.workspace import Workspace

T = TypeVar("T")

_MOST_FOR_REFERENCE = 7
_MOST_TO_INTERPRET = 40
_MOST_UNWATCHED, _LITTLE_MEMORY = 300, 6 * 2**20


class _InterpretingAllowance:
    """Small trees are interpreted until that has cost this process a second; compiling takes 15.

    The same code runs either way, so the answers do not depend on it.
    """

    seconds_left = 1.0


def refusal(task: Task) -> str | None:
    if not task.network.is_tree:
        return "the graph has a cycle"
    if task.network.alpha != 1:
        return f"it covers one failure, and alpha is {task.network.alpha}"
    return None


def search(task: Task) -> Iterator[Progress]:
    if not any(task.network.demand):
        sites = task.network.cheapest_sites()
        cost = sum(task.network.cost[site] for site in sites)
        return iter([Progress(cost, sites, cost)])
    if task.network.size <= _MOST_FOR_REFERENCE:
        return reference.search(task)
    from rftfl.solver.tree_one_failure.rooted import fits_int64
    from rftfl.solver.tree_one_failure.windows import WindowSearch

    if not fits_int64(task.network) and not _is_worth_interpreting(task.network):
        from rftfl.solver.tree_one_failure.long_numbers import RoundedSearch

        rounded = RoundedSearch(task)
        return supervised(rounded.reports(), task, rounded.space.stop)
    return _in_workspace(task, lambda space: WindowSearch(space, task).reports())


def solve_without_failures(task: Task) -> tuple[int, frozenset[int]]:
    """The optimum of ordinary facility location on a tree with some demand, and its sites."""

    def solve(space: "Workspace") -> Iterator[tuple[int, frozenset[int]]]:
        cost, is_open = space.solve_without_failures()
        yield cost, space.sites_of(is_open)

    (solution,) = _in_workspace(task, solve)
    return solution


@cache
def compile_kernels() -> None:
    """Compile or load the kernels now, so that no timed search has to."""
    size = _MOST_TO_INTERPRET + 1
    demand = tuple(1 + v * v % 7 for v in range(size))
    network = Network(demand, (20,) * size, tuple((v // 2, v, 1) for v in range(1, size)))
    list(search(Task(network)))


def _is_worth_interpreting(network: Network) -> bool:
    return network.size <= _MOST_TO_INTERPRET and _InterpretingAllowance.seconds_left > 0


def _in_workspace(task: Task, work: Callable[["Workspace"], Iterator[T]]) -> Iterator[T]:
    from rftfl.solver.shared.compiled import is_loaded
    from rftfl.solver.tree_one_failure.rooted import fits_int64
    from rftfl.solver.tree_one_failure.sweep import sites_of
    from rftfl.solver.tree_one_failure.workspace import Workspace

    network = task.network
    machine_words = fits_int64(network)
    if machine_words and is_loaded(sites_of) and network.size <= _MOST_UNWATCHED:
        # In tables this small every step is short, and a watching thread would cost a third more.
        with suppress(MemoryError):
            for report in work(Workspace(network, True, min(task.memory_limit, _LITTLE_MEMORY))):
                task.check_time()
                yield report
            return
    if _is_worth_interpreting(network):
        machine_words = False
    space, started = Workspace(network, machine_words, task.memory_limit), time.monotonic()
    try:
        yield from supervised(work(space), task, space.stop)
    finally:
        _InterpretingAllowance.seconds_left -= time.monotonic() - started
