"""Grades as a spreadsheet."""

from rftfl.model.errors import printable
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.verify.sets.grading import Grades

_COLUMNS = ("file", "family", "answer", "optimum", "verdict", "cost", "seconds", "detail")


def grades_csv(grades: Grades) -> str:
    rows = ([getattr(mark, name) for name in _COLUMNS] for mark in grades.results)
    shown = ([printable(c) if isinstance(c, str) else c for c in row] for row in rows)
    return csv_text([_COLUMNS, *shown])
