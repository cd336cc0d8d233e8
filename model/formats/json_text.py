"""JSON in and out without passing a number through a float."""

import dataclasses
import json
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rftfl.model.errors import InputError, quoted
from rftfl.model.exact import exact, to_json
from rftfl.model.limits import MAX_DIGITS, MAX_NESTING

_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+"?)(\s*+:)?|[\[\]{}]', re.DOTALL)


def parse_json(text: str, first_line: int = 1) -> Any:
    """Numbers come back as int or Fraction. A repeated key is an error, not an overwrite."""
    return parse_json_with_lines(text, first_line)[0]


def parse_json_with_lines(text: str, first_line: int = 1) -> tuple[Any, dict[str, list[int]]]:
    """Also gives, for each list in the outermost object, the line of each object in that list."""
    lines = _outline(text, first_line)
    try:
        # NaN and overlong numbers are kept, to be refused by whoever knows which value they are.
        value = json.loads(text, parse_int=_whole, parse_float=_number, parse_constant=Decimal)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno + first_line - 1}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    return value, lines


def plain(value: Any) -> Any:
    """`value` as what `json` can write. Dataclasses become objects, and fractions strings."""
    if value is None or isinstance(value, bool | str | float):
        return value
    if isinstance(value, int | Fraction):
        return to_json(value)
    if dataclasses.is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return str(value)


def json_text(value: Any) -> str:
    return json.dumps(plain(value), indent=2) + "\n"


def _whole(text: str) -> Any:
    return int(text) if len(text) <= MAX_DIGITS else _number(text)


def _number(text: str) -> Any:
    try:
        return exact(text)
    except InputError:
        return text


def _outline(text: str, line: int) -> dict[str, list[int]]:
    """One pass that finds what `json` does not tell: depth, repeated keys, and lines."""
    lines: dict[str, list[int]] = {}
    open_keys: list[set[str]] = []
    section, counted = "", 0
    for token in _TOKEN.finditer(text):
        if token[1] and not token[2]:
            continue
        line, counted = line + text.count("\n", counted, token.start()), token.start()
        if token[2] and open_keys:
            key = token[1][1:-1]
            if key in open_keys[-1]:
                raise InputError(f"line {line}: the key {quoted(key)} appears twice in one object")
            open_keys[-1].add(key)
            section = key if len(open_keys) == 1 else section
        elif token[0] in "[{":
            open_keys.append(set())
            if len(open_keys) == 3:
                lines.setdefault(section, []).append(line)
            elif len(open_keys) > MAX_NESTING:
                raise InputError(f"line {line}: nested more than {MAX_NESTING} deep, the limit")
        elif open_keys:
            open_keys.pop()
    return lines
