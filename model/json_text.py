"""JSON in and out without passing a number through a float."""

import dataclasses
import json
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rftfl.model.errors import InputError, quoted
from rftfl.model.exact import exact, to_json


def parse_json(text: str, first_line: int = 1) -> Any:
    """Numbers come back as int or Fraction. A repeated key is an error, not an overwrite."""
    try:
        return json.loads(
            text,
            parse_int=exact,
            parse_float=exact,
            parse_constant=Decimal,  # Refused later, by whoever knows which value it is.
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno + first_line - 1}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"the key {quoted(key)} appears twice in one object")
        entries[key] = value
    return entries
