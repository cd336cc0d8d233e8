"""The errors that users are meant to see."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


class Refused(InputError):
    """A valid instance that the chosen method does not cover or could not finish."""


class InputNote(UserWarning):
    """Something was assumed or dropped while reading."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def quoted(value: object) -> str:
    """A user's value as it appears in a message: escaped, and short."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:40]}...{text[-10:]}"


def choose(table: Mapping[str, T], name: object, what: str) -> T:
    """The entry of `table` called `name`, or an error that lists the choices."""
    if not isinstance(name, str) or name not in table:
        raise InputError(f"unknown {what} {quoted(name)}; choose from {', '.join(table)}")
    return table[name]
