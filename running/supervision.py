"""Run compiled code in a thread, so that this one can watch the clock, the memory and Ctrl-C."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from rftfl.running.limits import Limits

T = TypeVar("T")

_SECONDS_BETWEEN_LOOKS = 0.02


def supervised(reports: Iterator[T], limits: Limits, stop: Callable[[], None]) -> Iterator[T]:
    """Yield what `reports` does. However this ends, `stop` is called and must end the search."""
    limits.check_time()
    mailbox: deque[T] = deque()
    memory_before = search = None
    thread = ThreadPoolExecutor(max_workers=1)
    try:
        search = thread.submit(mailbox.extend, reports)
        while True:
            finished = bool(wait([search], _SECONDS_BETWEEN_LOOKS).done)
            while mailbox:
                yield mailbox.popleft()
            if finished:
                return search.result()
            limits.check_time()
            memory_before = memory_before or _memory_in_use()
            if _memory_in_use() - memory_before > limits.memory_limit:
                raise MemoryError
    finally:
        stop()
        thread.shutdown(wait=False)
        search = None  # Its error leads back to this frame, and that cycle would hold the tables.


def _memory_in_use() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)
