"""Run code in a child process, so that a deadline holds even if that code ignores it."""

import atexit
import contextlib
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

import cloudpickle

T = TypeVar("T")

# Not multiprocessing: a fork is unsafe beside threads, and a spawn reruns the caller's script.
_START = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from rftfl.running.worker import serve; serve(int(sys.argv[1]))"
)


class WorkerDied(Exception):
    """The child process ended without an answer."""


def stream(
    generator: Callable[..., Iterator[T]], *arguments: Any, deadline: float = math.inf
) -> Iterator[T]:
    """Yield what `generator(*arguments)` yields in a child, or raise TimeoutError at `deadline`.

    A child that finishes in time is kept for the next call. Any other is killed, with all the
    processes that it started.
    """
    worker = take_worker()
    request: Any = (generator, arguments)
    try:
        while True:
            worker.send(request)
            yield worker.receive(deadline)
            request = None
    except StopIteration:
        return
    finally:
        worker.release()


def once(function: Callable[..., T], *arguments: Any) -> Iterator[T]:
    """A plain function as a generator, for `stream`."""
    yield function(*arguments)


def end_process_tree(process: "subprocess.Popen[bytes]") -> None:
    """Kill a process that was started in its own session, and all that it started."""
    _kill_family(process.pid, process.poll() is None)
    process.wait()


def _kill_family(leader: int, is_alive: bool) -> None:
    """The leader's process group, and the groups that its descendants founded."""
    founders = []
    if is_alive:
        import psutil

        with contextlib.suppress(psutil.Error):
            founders = [child.pid for child in psutil.Process(leader).children(recursive=True)]
    # A group bears its founder's id, so no group from outside the family can be hit.
    for group in (*founders, leader):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(group, signal.SIGKILL)


class Worker:
    """A child process that advances one generator, a step for each request."""

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.busy = False
        self.surroundings = _surroundings()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), *sys.path],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # HiGHS prints there even when told to be quiet.
                start_new_session=True,
            )

    def send(self, request: Any) -> None:
        message = cloudpickle.dumps(request)  # Unlike pickle, it can carry a script's functions.
        self.busy = True
        with contextlib.suppress(ConnectionError):  # `receive` reports it.
            self.connection.send_bytes(message)

    def receive(self, deadline: float = math.inf) -> Any:
        try:
            while not self.connection.poll(min(max(deadline - time.monotonic(), 0), 60)):
                if time.monotonic() >= deadline:
                    raise TimeoutError
            raised, value = self.connection.recv()
        except (EOFError, ConnectionError):
            raise WorkerDied(f"its process ended with status {self.process.wait()}") from None
        self.busy = False
        if raised:
            raise value
        return value

    def release(self) -> None:
        if self.busy:
            self.kill()
        else:
            _idle.append(self)

    def kill(self) -> None:
        end_process_tree(self.process)
        self.connection.close()


_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


def take_worker() -> Worker:
    with contextlib.suppress(IndexError):
        while True:
            worker = _idle.pop()
            if worker.process.poll() is None and worker.surroundings == _surroundings():
                return worker
            worker.kill()
    return Worker()


def _surroundings() -> list[str]:
    return [os.getcwd(), *sys.path]


@atexit.register
def dismiss_idle_workers() -> None:
    while _idle:
        _idle.pop().kill()


def serve(descriptor: int) -> None:
    """The child's side: start a generator when sent one, and advance it when sent None."""
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    threading.Thread(target=_die_with_parent, args=(os.getppid(),), daemon=True).start()
    running: Iterator[Any] = iter(())
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            message = connection.recv_bytes()
            try:
                request = pickle.loads(message)
                if request is not None:
                    running = request[0](*request[1])
                reply = (False, next(running))
            except Exception as error:
                reply = (True, error)
            connection.send(reply)


def _die_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    _kill_family(os.getpid(), True)
