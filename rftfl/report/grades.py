"""Grades as a spreadsheet and as plots."""

from collections.abc import Sequence
from pathlib import Path

from rftfl.model.errors import printable
from rftfl.model.formats.files import make_folder, write_atomically
from rftfl.model.formats.spreadsheet import csv_text
from rftfl.verify.sets.grading import Grades, Mark, name_of
from rftfl.verify.subjects.reply import rough

_COLUMNS = ("file", "family", "answer", "optimum", "verdict", "cost", "seconds", "detail")
_DIGITS_OF_A_DOUBLE = 17


def save_grades(every: Sequence[Grades], folder: Path, plot_format: str) -> None:
    from rftfl.drawing.charts import cactus_chart, excess_chart
    from rftfl.drawing.style import save_figure

    write_atomically(make_folder(folder) / "grades.csv", grades_csv(every))
    save_figure(cactus_chart(every), folder / f"cactus.{plot_format}")
    save_figure(excess_chart(every), folder / f"ratios.{plot_format}")


def grades_csv(every: Sequence[Grades]) -> str:
    """With several solvers, a last column says whose mark it is."""
    rows: list[list[object]] = [[*_COLUMNS, "ratio", "solver"]]
    rows += [[*_cells(mark), name_of(grades)] for grades in every for mark in grades.results]
    return csv_text(rows if len(every) > 1 else (row[:-1] for row in rows))


def _cells(mark: Mark) -> list[object]:
    cells = [getattr(mark, name) for name in _COLUMNS]
    # A decimal, since a spreadsheet would take a fraction for a date.
    cells.append(mark.ratio and rough(mark.ratio, _DIGITS_OF_A_DOUBLE))
    return [printable(cell) if isinstance(cell, str) else cell for cell in cells]
