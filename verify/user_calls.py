"""One call of a user's code, whose failure is placed at a line that they wrote."""

import signal
import site
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator, KeysView
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import dropwhile
from pathlib import Path
from types import FrameType
from typing import Any

from rftfl.model.errors import without_notes
from rftfl.verify.subjects.reply import Fault

_LONGEST_ALARM = 10**8

_seconds_a_call: ContextVar[float | None] = ContextVar("seconds_a_call", default=None)


class _TooSlow(BaseException):
    """Not an Exception, which the user's code might catch."""


@contextmanager
def in_child(seconds_a_call: float) -> Iterator[None]:
    """Where the process is ours, `called` may interrupt a call, and print a traceback.

    Notes, such as that a missing length is taken as 1, join what the user's code prints.
    """
    token = _seconds_a_call.set(seconds_a_call)
    with without_notes() as notes:
        try:
            yield
        finally:
            _seconds_a_call.reset(token)
            for text in notes:
                print(f"note: {text}")


def called(function: Callable[..., Any], *arguments: Any) -> Any:
    """The result, or a Fault of the kind "crash" or "hang". A lazy result is made a list."""
    seconds = _seconds_a_call.get()
    try:
        with _alarm(seconds):
            result = function(*arguments)
            return list(result) if isinstance(result, Iterator | KeysView) else result
    except _TooSlow as error:
        name = getattr(function, "__qualname__", "it").rpartition("<locals>.")[2]
        raise Fault("hang", f"{name} gave no answer in {seconds:g} s{_place(error)}") from None
    except (Exception, SystemExit) as error:
        if seconds is not None:
            print_traceback(error)
        raise Fault("crash", described(error)) from None


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}{_place(error)}"


def print_traceback(error: BaseException) -> None:
    """From where rftfl called the user's code."""
    frames = dropwhile(
        lambda step: _package(step[0]) == "rftfl", traceback.walk_tb(error.__traceback__)
    )
    shown = traceback.TracebackException.from_exception(error)
    shown.stack = traceback.StackSummary.from_list(
        [(_file(frame), line, frame.f_code.co_name, None) for frame, line in frames]
    )
    shown.print(file=sys.stdout)


@cache
def library_folders() -> tuple[str, ...]:
    installed = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    return (*installed, site.getusersitepackages())


def _place(error: BaseException) -> str:
    """The user's last line. Their code is the package that rftfl called, and all that is not
    installed."""
    frames = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if _package(frame) not in ("rftfl", "importlib", "contextlib")
    ]
    for frame, line in reversed(frames):
        file = _file(frame)
        is_local = not file.startswith(("<", *library_folders()))
        if is_local or _package(frame) == _package(frames[0][0]):
            return f" ({Path(file).name}, line {line}, in {frame.f_code.co_name})"
    return ""


def _file(frame: FrameType) -> str:
    """A script's functions reach the child by cloudpickle, which drops their file's name."""
    file = frame.f_code.co_filename
    return str(frame.f_globals.get("__file__", file)) if file == "<dynamic-code>" else file


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    def interrupt(*_: object) -> None:
        raise _TooSlow

    if seconds is None or seconds > _LONGEST_ALARM:
        yield
        return
    signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
