"""The sources of a user's own problem, as JSON text and in files."""

import json
from dataclasses import dataclass
from typing import Any, NoReturn

from rftfl.model.errors import InputError, at
from rftfl.model.formats.files import PathLike, display_name, read_text
from rftfl.model.formats.json_text import parse_json

# Marks a line that holds a source beside other things, as a saved finding does.
FORMAT = "rftfl-source/1"


@dataclass(frozen=True)
class OwnSource:
    """`problem` is the name that it was saved under, if it was."""

    text: str
    problem: str | None = None

    @classmethod
    def of(cls, value: object, problem: str | None = None) -> "OwnSource":
        try:
            return cls(json.dumps(value, allow_nan=False), problem)
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"a source must be a JSON value: {error}") from None

    @classmethod
    def from_line(cls, line: str, number: int = 1) -> "OwnSource":
        """A bare source, or one saved by `with_finding`."""
        parse_json(line, number)  # It names the place of an error, and refuses a repeated key.
        with at(f"line {number}"):
            try:
                value = json.loads(line, parse_constant=_refuse)
            except ValueError as error:
                raise InputError(f"not valid JSON: {error}") from None
            if not is_saved(value):
                return cls.of(value)
            if "source" not in value or not isinstance(value.get("problem"), str):
                raise InputError(f'a line of the format {FORMAT} needs "source" and "problem"')
            return cls.of(value["source"], value["problem"])

    @property
    def value(self) -> Any:
        return json.loads(self.text)

    def with_finding(self, finding: dict[str, str]) -> str:
        saved = {"format": FORMAT, "problem": self.problem, "source": self.value}
        return json.dumps(saved | {"finding": finding})


def is_saved(entry: object) -> bool:
    return isinstance(entry, dict) and entry.get("format") == FORMAT


def read_own_sources(path: PathLike, encoding: str | None = None) -> dict[int, OwnSource]:
    """The sources in a JSON Lines file, by their line."""
    with at(display_name(path)):
        lines = enumerate(read_text(path, encoding).split("\n"), 1)
        try:
            sources = {k: OwnSource.from_line(line, k) for k, line in lines if line.strip()}
        except InputError as error:
            raise InputError(f"{error}; each line must hold one whole source") from None
        if not sources:
            raise InputError("it holds no source")
        return sources


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is no number")
