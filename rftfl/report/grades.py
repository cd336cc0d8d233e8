"""Grades as a spreadsheet."""

from collections.abc import Sequence

from rftfl.model.errors import printable
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.verify.sets.grading import Grades

_COLUMNS = ("file", "family", "answer", "optimum", "verdict", "cost", "seconds", "detail")


def grades_csv(every: Sequence[Grades]) -> str:
    """With several solvers, a last column says whose mark it is."""
    rows: list[list[object]] = [[*_COLUMNS, "solver"]]
    for grades in every:
        for mark in grades.results:
            cells = [getattr(mark, name) for name in _COLUMNS]
            cells.append(grades.subject.removeprefix("--with "))
            rows.append([printable(cell) if isinstance(cell, str) else cell for cell in cells])
    return csv_text(rows if len(every) > 1 else [row[:-1] for row in rows])
