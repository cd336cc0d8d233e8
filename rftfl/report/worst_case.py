"""The outcome of a search for a bad ratio, as files."""

from pathlib import Path

from rftfl.model.formats.files import make_folder, write_atomically
from rftfl.verify.fuzz.report import FuzzReport


def save_worst_case(report: FuzzReport, folder: Path) -> None:
    from rftfl.drawing.charts import ratio_chart
    from rftfl.drawing.style import save_figure

    if report.worst_case:
        write_atomically(make_folder(folder) / "worst.json", report.worst_case)
        save_figure(ratio_chart(report.ratios), folder / "ratios.svg")
