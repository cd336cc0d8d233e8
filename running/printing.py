"""What code prints in a child process. It is thrown away unless someone is listening."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rftfl.model.errors import printable

_MOST_BYTES = 100_000

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def to_standard_error(text: str) -> None:
    """A listener that leaves standard output to the results."""
    for line in text.splitlines():
        print(printable(line.expandtabs()), file=sys.stderr)


@contextmanager
def transcript() -> Iterator[str | None]:
    """A file for a child to print into, if anyone is listening. It outlasts a crash or a hang."""
    if (listener := _listener.get()) is None:
        yield None
        return
    with tempfile.NamedTemporaryFile(prefix="rftfl-") as file:
        try:
            yield file.name
        finally:
            skipped = file.seek(max(os.fstat(file.fileno()).st_size - _MOST_BYTES, 0))
            start = f"[{skipped:,} earlier bytes are left out]\n" if skipped else ""
            listener(start + file.read(_MOST_BYTES).decode(errors="replace"))


@contextmanager
def printing_into(file: str | None) -> Iterator[None]:
    """In the child. It moves the descriptor, so loggers and subprocesses follow."""
    if file is None:
        yield
        return
    before = os.dup(1)
    with open(file, "ab") as opened:
        os.dup2(opened.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(before, 1)
        os.close(before)
