"""How a command ends when something goes wrong. Exit status 1 is kept for a failed check."""

import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, NoReturn, TextIO, cast

from rftfl.cli.output import BAD_INPUT, note
from rftfl.model.errors import InputError

_ENDING_SIGNALS = (signal.SIGTERM, signal.SIGHUP)


class _Signalled(BaseException):
    """Unwinds the stack as Ctrl-C does, so that children are ended and scratch files removed."""


class _Unwritable(BaseException):
    """Not an Exception, which click would swallow as it probes the stream."""


class _Output:
    """Standard output, with its failures named. Click would turn a closed pipe into status 1."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            count = self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # Otherwise Python tries the same bytes again as it exits, and complains.
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            raise _Unwritable(f"standard output: cannot write it: {error.strerror}") from None
        return count


@contextmanager
def clean_endings() -> Iterator[None]:
    try:
        with _unwinding_on_signals(), redirect_stdout(cast(TextIO, _Output(sys.stdout))):
            yield
    except (InputError, OSError, _Unwritable) as error:
        _fail(str(error))
    except MemoryError:
        _fail("the machine is out of memory")
    except Exception:
        traceback.print_exc()
        _fail("this is a bug in rftfl, and says nothing of what was being checked")


def _fail(cause: str) -> NoReturn:
    with suppress(OSError):
        note(f"error: {cause}")
    sys.exit(BAD_INPUT)


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    def unwind(number: int, _: object) -> None:
        for each in caught:
            signal.signal(each, signal.SIG_IGN)  # A second one must not cut the clean-up short.
        raise _Signalled(number)

    # A signal that is being ignored, as under nohup, stays ignored.
    in_main = threading.current_thread() is threading.main_thread()
    caught = [n for n in _ENDING_SIGNALS if in_main and signal.getsignal(n) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, unwind)
    try:
        yield
    except _Signalled as signalled:
        from rftfl.running.worker import dismiss_idle_workers

        dismiss_idle_workers()
        signal.signal(signalled.args[0], signal.SIG_DFL)
        signal.raise_signal(signalled.args[0])
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)
