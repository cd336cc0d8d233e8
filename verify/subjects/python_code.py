"""Users' Python code, run in a child process so that its crashes and hangs are only findings."""

import hashlib
import importlib
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

import cloudpickle

from rftfl.model.errors import InputError, Refused, quoted
from rftfl.model.instance import Instance
from rftfl.running.checkpoint import digest_of_files
from rftfl.running.printing import printing_into, transcript
from rftfl.running.worker import Worker, WorkerDied, take_worker
from rftfl.verify.subjects.reply import Failures, Fault, Reply, as_reply, timed
from rftfl.verify.subjects.watch import UNRESTRAINED, Restraint, Watch
from rftfl.verify.user_calls import described, library_folders, print_traceback

T = TypeVar("T")

SECONDS_TO_LOAD = 300
LOADING = ...
_SECONDS_BETWEEN_LOOKS = 0.01


class UserObject:
    """An object itself, or "module:name" or "file.py:name" as seen from the current folder."""

    def __init__(self, given: Any) -> None:
        self.given, self.folder = given, os.getcwd()

    def __str__(self) -> str:
        if isinstance(self.given, str):
            return self.given
        named = self.given if hasattr(self.given, "__qualname__") else type(self.given)
        return f"{named.__module__}:{named.__qualname__}"

    def load(self) -> Any:
        if not isinstance(self.given, str):
            return self.given
        module, _, name = self.given.rpartition(":")
        if not module or not name:
            raise InputError(f"expected module:name, not {quoted(self.given)}")
        folder, file = Path(self.folder), None
        if module.endswith(".py"):
            if not (file := folder / module).is_file():
                raise InputError(f"cannot load {self.given}: there is no file {module}")
            folder, module = file.parent, file.stem
        if str(folder) not in sys.path:
            sys.path.insert(0, str(folder))
        # A cached copy would hide an edit that is made within a second and keeps the length.
        sys.dont_write_bytecode = True
        try:
            loaded = importlib.import_module(module)
            if file is None or file.samefile(getattr(loaded, "__file__", None) or folder):
                return reduce(getattr, name.split("."), loaded)
        except (Exception, SystemExit) as error:
            raise InputError(f"cannot load {self.given}: {described(error)}") from None
        raise InputError(f"cannot load {self.given}: another module is called {module}; rename it")

    def fingerprint(self) -> str:
        """A digest of its module's file, and of the user's other modules that loading it brings."""
        try:
            files = guarded(_source_files, self, time_limit=SECONDS_TO_LOAD)
        except Fault as fault:
            raise InputError(f"cannot load {self}: {fault.detail}") from None
        # A function from a script or a notebook is pickled with its code.
        pickled = b"" if isinstance(self.given, str) else cloudpickle.dumps(self.given)
        return digest_of_files(files) + hashlib.sha256(pickled).hexdigest()


def _source_files(source: UserObject) -> Iterator[list[Path] | None]:
    source.load()
    yield None
    named = str(source).rpartition(":")[0]
    package = Path(named).stem if named.endswith(".py") else named.partition(".")[0]
    yield [
        Path(file)
        for name, module in list(sys.modules.items())
        if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str)
        and (top := name.partition(".")[0]) != "rftfl"
        and (top == package or not file.startswith(library_folders()))
    ]


def guarded(steps: Callable[..., Iterator[T | None]], *arguments: Any, time_limit: float) -> T:
    """Run `steps` in a child. It yields once when loaded, and then its result in time.

    In place of the result it may yield LOADING, and go through both stages again.
    """
    try:
        with _loaded(steps, arguments) as worker:
            while True:
                worker.send(None)
                result: T = worker.receive(time.monotonic() + time_limit)
                if result is not LOADING:
                    return result
                worker.send(None)
                worker.receive(time.monotonic() + SECONDS_TO_LOAD)
    except TimeoutError:
        raise Fault("hang", f"no answer in {time_limit:g} s") from None


@contextmanager
def _loaded(steps: Callable[..., Iterator[Any]], arguments: tuple[Any, ...]) -> Iterator[Worker]:
    """A child in which `steps` has yielded once."""
    with transcript() as file:
        worker = take_worker()
        try:
            worker.send((_printing_steps, (file, steps, arguments)))
            worker.receive(time.monotonic() + SECONDS_TO_LOAD)
            yield worker
        except WorkerDied as death:
            raise Fault("crash", str(death)) from None
        except Fault as fault:
            worker.busy |= fault.kind == "hang"  # What the interrupted call started must end too.
            raise
        finally:
            worker.release()


def _printing_steps(
    file: str | None, steps: Callable[..., Iterator[T]], arguments: tuple[Any, ...]
) -> Iterator[T]:
    running = steps(*arguments)
    while True:
        with printing_into(file):
            step = next(running)
        yield step


@dataclass(frozen=True)
class PythonFunction:
    """Takes a networkx graph, and returns the open nodes or a mapping with "open"."""

    function: UserObject
    restraint: Restraint = UNRESTRAINED

    def prepare(self) -> None:
        try:
            guarded(_call, self.function, None, time_limit=SECONDS_TO_LOAD)
        except Fault as fault:
            raise InputError(f"cannot load {self.function}: {fault.detail}") from None

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        """The time is that of the call alone, and not of any import."""
        try:
            with _loaded(_call, (self.function, instance)) as worker:
                return _watched(worker, Watch(time_limit, self.restraint, worker.keeper.pid))
        except TimeoutError:
            raise Fault("hang", f"it did not load in {SECONDS_TO_LOAD} s") from None

    def fingerprint(self) -> str:
        return self.function.fingerprint()

    def arguments(self) -> list[str]:
        return ["--solver", str(self.function)]


def _watched(worker: Worker, watch: Watch) -> Reply:
    worker.send(None)
    try:
        while not worker.connection.poll(_SECONDS_BETWEEN_LOOKS):
            if watch.must_kill():
                raise WorkerDied
        reply: Reply = worker.receive()
    except (Fault, WorkerDied):
        if watch.overrun is None:
            raise
        watch.overrun.seconds = watch.seconds
        raise watch.overrun from None
    finally:
        worker.busy |= watch.overrun is not None  # Our signal may still be on its way to it.
    return reply.despite(watch.overrun)


def _call(source: UserObject, instance: Instance | None) -> Iterator[Reply | None]:
    if not callable(function := source.load()):
        raise InputError(f"{source} is not a function")
    graph = None if instance is None else instance.to_networkx()
    yield None
    yield None if graph is None else timed(lambda: _reply_of(function, graph))


def _reply_of(function: Callable[..., Any], graph: object) -> Reply:
    try:
        return as_reply(function(graph))
    except (Fault, Refused):
        raise
    except BaseException as error:
        print_traceback(error)
        raise Fault("crash", described(error)) from None
