"""Users' Python code, run in a child process so that its crashes and hangs are only findings."""

import hashlib
import importlib
import os
import site
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

import cloudpickle

from rftfl.model.errors import InputError, Refused, quoted
from rftfl.model.instance import Instance
from rftfl.running.checkpoint import digest_of_files
from rftfl.running.worker import WorkerDied, take_worker
from rftfl.verify.subjects.reply import Failures, Fault, Reply, as_reply, timed

T = TypeVar("T")

_SECONDS_TO_LOAD = 300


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
        folder = Path(self.folder)
        if module.endswith(".py"):
            folder, module = (folder / module).parent, Path(module).stem
        if str(folder) not in sys.path:
            sys.path.insert(0, str(folder))
        try:
            return reduce(getattr, name.split("."), importlib.import_module(module))
        except (Exception, SystemExit) as error:
            raise InputError(f"cannot load {self.given}: {type(error).__name__}: {error}") from None

    def fingerprint(self) -> str:
        """A digest of its module's file, and of the user's other modules that loading it brings."""
        try:
            files = guarded(_source_files, self, time_limit=_SECONDS_TO_LOAD)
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
    installed = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    libraries = (*installed, site.getusersitepackages())
    yield [
        Path(file)
        for name, module in list(sys.modules.items())
        if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str)
        and (top := name.partition(".")[0]) != "rftfl"
        and (top == package or not file.startswith(libraries))
    ]


def guarded(steps: Callable[..., Iterator[T | None]], *arguments: Any, time_limit: float) -> T:
    """Run `steps` in a child. It yields once when loaded, and then its result in time."""
    worker = take_worker()
    try:
        worker.send((steps, arguments))
        worker.receive(time.monotonic() + _SECONDS_TO_LOAD)
        worker.send(None)
        result: T = worker.receive(time.monotonic() + time_limit)
    except TimeoutError:
        raise Fault("hang", f"no answer in {time_limit:g} s") from None
    except WorkerDied as death:
        raise Fault("crash", str(death)) from None
    finally:
        worker.release()
    return result


@dataclass(frozen=True)
class PythonFunction:
    """Takes a networkx graph, and returns the open nodes or a mapping with "open"."""

    function: UserObject

    def prepare(self) -> None:
        try:
            guarded(_call, self.function, None, time_limit=_SECONDS_TO_LOAD)
        except Fault as fault:
            raise InputError(f"cannot load {self.function}: {fault.detail}") from None

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        return timed(lambda: guarded(_call, self.function, instance, time_limit=time_limit))

    def fingerprint(self) -> str:
        return self.function.fingerprint()

    def arguments(self) -> list[str]:
        return ["--solver", str(self.function)]


def _call(source: UserObject, instance: Instance | None) -> Iterator[Reply | None]:
    if not callable(function := source.load()):
        raise InputError(f"{source} is not a function")
    graph = None if instance is None else instance.to_networkx()
    yield None
    try:
        reply = None if graph is None else as_reply(function(graph))
    except (Fault, Refused):
        raise
    except BaseException as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        raise Fault("crash", f"{type(error).__name__}: {error} ({place})") from None
    yield reply
