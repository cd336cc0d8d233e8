"""Users' Python code, run in a child process so that its crashes and hangs are only findings."""

import importlib
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

from rftfl.model.errors import InputError, quoted
from rftfl.model.instance import Instance
from rftfl.running.worker import WorkerDied, take_worker
from rftfl.verify.subjects.reply import Fault, Reply, as_reply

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

    def warm_up(self) -> None:
        """Its module is loaded in the child, before the time limit starts."""

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        return guarded(_call, self.function, instance, time_limit=time_limit)

    def arguments(self) -> list[str]:
        return ["--solver", str(self.function)]


def _call(source: UserObject, instance: Instance | None) -> Iterator[Reply | None]:
    if not callable(function := source.load()):
        raise InputError(f"{source} is not a function")
    graph = None if instance is None else instance.to_networkx()
    yield None
    try:
        reply = None if graph is None else as_reply(function(graph))
    except Fault:
        raise
    except BaseException as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        raise Fault("crash", f"{type(error).__name__}: {error} ({place})") from None
    yield reply
