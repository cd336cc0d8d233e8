"""Run compiled code in a thread, so that this one can watch the clock, the memory and Ctrl-C."""

import queue
import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

from rftfl.solver.task import Task

T = TypeVar("T")

_SECONDS_BETWEEN_LOOKS = 0.02


def supervised(reports: Iterator[T], task: Task, stop: Callable[[], None]) -> Iterator[T]:
    """Yield what `reports` does. However this ends, `stop` is called and must end the thread."""
    mailbox: queue.SimpleQueue[T | Exception] = queue.SimpleQueue()

    def work() -> None:
        try:
            while True:
                mailbox.put(next(reports))
        except Exception as ending:
            mailbox.put(ending)

    task.check_time()
    memory_before = None
    try:
        threading.Thread(target=work).start()
        while True:
            try:
                message = mailbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                task.check_time()
                memory_before = memory_before or _memory_in_use()
                if _memory_in_use() - memory_before > task.memory_limit:
                    raise MemoryError from None
                continue
            if isinstance(message, StopIteration):
                return
            if isinstance(message, Exception):
                raise message
            yield message
            task.check_time()
    finally:
        stop()


def _memory_in_use() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)
