"""Grades as a spreadsheet."""

from rftfl.model.formats.spreadsheet import csv_text
from rftfl.verify.sets.grading import Grades

_COLUMNS = ("file", "family", "answer", "optimum", "verdict", "cost", "seconds", "detail")


def grades_csv(grades: Grades) -> str:
    return csv_text([_COLUMNS, *([getattr(m, name) for name in _COLUMNS] for m in grades.results)])
