"""Apply one function to many inputs, with the same results however the work is spread."""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, TypeVar

from rftfl.model.errors import InputError
from rftfl.solver.worker import Worker, WorkerDied, once, take_worker

In = TypeVar("In")
Out = TypeVar("Out")

# Called with the number of inputs done and the number in all.
OnProgress = Callable[[int, int], None]

ATTEMPTS = 3


@dataclass(frozen=True)
class Runner:
    """Where to run: in this process, or in `jobs` local ones."""

    jobs: int = 1
    on_progress: OnProgress | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError(f"jobs must be at least 1, not {self.jobs}")

    def map(self, function: Callable[[In], Out], inputs: Sequence[In]) -> list[Out]:
        """The results in the order of the inputs."""
        results: dict[int, Out] = {}
        self._report(0, len(inputs))
        for index, result in self._spread(function, dict(enumerate(inputs))):
            results[index] = result
            self._report(len(results), len(inputs))
        return [results[index] for index in range(len(inputs))]

    def _spread(
        self, function: Callable[[In], Out], inputs: Mapping[int, In]
    ) -> Iterator[tuple[int, Out]]:
        if self.jobs > 1 and len(inputs) > 1:
            return _in_workers(function, inputs, self.jobs)
        return ((index, function(value)) for index, value in inputs.items())

    def _report(self, done: int, total: int) -> None:
        if self.on_progress:
            self.on_progress(done, total)


def _in_workers(
    function: Callable[[In], Out], inputs: Mapping[int, In], jobs: int
) -> Iterator[tuple[int, Out]]:
    waiting = deque(inputs)
    running: dict[Any, tuple[Worker, int]] = {}
    deaths: Counter[int] = Counter()
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                worker, index = take_worker(), waiting.popleft()
                running[worker.connection] = (worker, index)
                worker.send((once, (function, inputs[index])))
            for connection in wait(list(running)):
                worker, index = running.pop(connection)
                try:
                    yield index, worker.receive()
                except WorkerDied:
                    deaths[index] += 1
                    if deaths[index] == ATTEMPTS:
                        raise
                    waiting.appendleft(index)
                finally:
                    worker.release()
    finally:
        for worker, _ in running.values():
            worker.release()
