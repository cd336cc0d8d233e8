"""Spreading work over a Dask cluster. Dask itself reruns the work of a worker that is lost."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import TypeVar

from rftfl.model.errors import InputError, quoted
from rftfl.running.worker import once, stream

In = TypeVar("In")
Out = TypeVar("Out")

_SECONDS_TO_CONNECT = 10
_QUEUED_A_THREAD = 3


def on_cluster(
    function: Callable[[In], Out], waiting: deque[tuple[int, In]], address: str
) -> Iterator[tuple[int, Out]]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask: install rftfl with its extra [cluster]") from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    with client:
        running = as_completed(loop=client.loop)
        while waiting or not running.is_empty():
            room = _QUEUED_A_THREAD * max(sum(client.nthreads().values()), 1)
            while waiting and running.count() < room:
                running.add(client.submit(_isolated, function, [waiting.popleft()], pure=False))
            yield next(running).result()


def _isolated(function: Callable[[In], Out], work: list[tuple[int, In]]) -> tuple[int, Out]:
    """A process for each of a worker's threads, since the work holds Python's lock."""
    ((index, value),) = work
    (result,) = stream(once, function, value)
    return index, result
