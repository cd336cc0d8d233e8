"""Numbers as people type them: with decimal commas, and with their thousands set apart."""

import re
from collections.abc import Iterable

from rftfl.model.errors import InputError, choose, quoted

MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '\u2019\u00a0\u202f])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(rf"[+-]?(?:{grouped}|\d*)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", re.ASCII)


_SPELT_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def readings(cell: str) -> dict[str, str]:
    """For each decimal mark with which `cell` is a number, that number in plain spelling."""
    found = {}
    for mark, pattern in _SPELT_WITH.items():
        if (match := pattern.fullmatch(cell)) and cell.strip("+-.,eE"):
            found[mark] = (cell.replace(match["gap"], "") if match["gap"] else cell).replace(
                ",", "."
            )
    return found


class Spelling:
    """One file's decimal mark: the one that is `stated`, or else that its `cells` give away.

    A point is taken for granted, unless `semicolons` hint at a country that writes 1.234 for 1234.
    """

    def __init__(self, cells: Iterable[str], stated: str | None, semicolons: bool) -> None:
        self._semicolons = semicolons
        self._marks = set() if stated is None else {choose(MARKS, stated, "decimal mark")}
        if stated is None:
            options = (readings(cell) for cell in cells if not cell.isdigit())
            self._marks = {mark for found in options if len(found) == 1 for mark in found}

    def plain(self, cell: str) -> str:
        """Anything that is no number in any spelling comes back as it is."""
        found = {} if cell.isdigit() else readings(cell)
        if len(self._marks) == 1 and found:
            (mark,) = self._marks
            if mark not in found:
                raise InputError(f"{quoted(cell)} is no number with {mark!r} as the decimal mark")
            return found[mark]
        if len(set(found.values())) <= 1:
            return next(iter(found.values()), cell)
        if "." in cell and not self._semicolons and not self._marks:
            return found["."]
        raise InputError(
            f"{quoted(cell)} is {found['.']} with --decimal point and {found[',']} with "
            "--decimal comma; say which"
        )
