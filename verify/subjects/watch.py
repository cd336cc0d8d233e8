"""The limits on a solver in other processes, and the request to stop that comes before a kill."""

import contextlib
import re
import signal
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rftfl.verify.subjects.reply import Fault

SECONDS_TO_STOP = 3
_SECONDS_BETWEEN_WEIGHINGS = 0.05


@dataclass(frozen=True)
class Restraint:
    """The most resident memory, and whether a solver is asked to stop before it is killed."""

    megabytes: float | None = None
    asks_to_stop: bool = False


UNRESTRAINED = Restraint()


class Watch:
    """One run of the processes that descend from `ancestor`, which by default is this one.

    Once they pass a limit, `overrun` is the fault that they have if they leave no reply.
    """

    def __init__(self, time_limit: float, restraint: Restraint, ancestor: int | None = None):
        import psutil

        self.overrun: Fault | None = None
        self._ancestor, self._restraint = psutil.Process(ancestor), restraint
        self._time_limit, self._weighed = time_limit, 0.0
        self._started = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def must_kill(self) -> bool:
        """To be asked often, since it also makes the request to stop."""
        if self._is_too_heavy():
            self.overrun = Fault("memory", f"it took more than {self._restraint.megabytes:g} MB")
            return True
        if self.overrun:
            return self.seconds > self._time_limit + SECONDS_TO_STOP
        if self.seconds <= self._time_limit:
            return False
        self.overrun = Fault("hang", f"no answer in {self._time_limit:g} s")
        return not (self._restraint.asks_to_stop and _ask_to_stop(self._processes()))

    def _is_too_heavy(self) -> bool:
        import psutil

        most = self._restraint.megabytes
        if most is None or self.seconds < self._weighed + _SECONDS_BETWEEN_WEIGHINGS:
            return False
        self._weighed, in_use = self.seconds, 0
        for process in self._processes():
            with contextlib.suppress(psutil.Error):
                in_use += process.memory_info().rss
        return in_use > most * 2**20

    def _processes(self) -> list[Any]:
        import psutil

        with contextlib.suppress(psutil.Error):
            return list(self._ancestor.children(recursive=True))
        return []


def _ask_to_stop(processes: list[Any]) -> bool:
    """Send each process the signal that it listens for, and say whether any does.

    The competitions use SIGTERM, but CBC, SCIP and CP-SAT would die of it, and want SIGINT.
    """
    import psutil

    requests = {process.pid: _request_heard_by(process.pid) for process in processes}
    for process in processes:
        with contextlib.suppress(psutil.Error):
            if request := requests[process.pid]:
                process.send_signal(request)
            elif requests.get(process.ppid()) == signal.SIGTERM:
                process.terminate()  # A shell runs its trap only once its command has ended.
    return any(requests.values())


def _request_heard_by(pid: int) -> signal.Signals | None:
    try:
        caught = re.search(r"^SigCgt:\s*(\w+)", Path(f"/proc/{pid}/status").read_text(), re.M)
    except (OSError, UnicodeError):
        caught = None
    if caught is None:
        return signal.SIGTERM  # Only Linux tells.
    handled = (s for s in (signal.SIGTERM, signal.SIGINT) if int(caught[1], 16) >> (s - 1) & 1)
    return next(handled, None)
