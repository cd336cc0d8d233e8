"""Grades as a spreadsheet."""

from collections.abc import Sequence

from rftfl.model.errors import printable
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.verify.sets.grading import Grades

_COLUMNS = ("file", "family", "answer", "optimum", "verdict", "cost", "seconds", "detail")


def grades_csv(every: Sequence[Grades]) -> str:
    """With several solvers, a last column says whose mark it is."""
    several = len(every) > 1
    rows = (
        [
            *(getattr(mark, name) for name in _COLUMNS),
            *[grades.subject.removeprefix("--with ")] * several,
        ]
        for grades in every
        for mark in grades.results
    )
    shown = ([printable(c) if isinstance(c, str) else c for c in row] for row in rows)
    return csv_text([[*_COLUMNS, *["solver"] * several], *shown])
