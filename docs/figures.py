"""Draw the manual's figures from the code: `python docs/figures.py`."""

from pathlib import Path

import rftfl
from rftfl.drawing.charts import gap_chart
from rftfl.drawing.style import save_figure
from rftfl.report.page import WORKED

DOCS = Path(__file__).parent

if __name__ == "__main__":
    figures = DOCS / "figures"
    for variant in ("unit-length", "unit-demand"):
        tree = rftfl.reduce(WORKED[0], variant)
        rftfl.draw(tree, figures / f"{variant}.svg", rftfl.solve(tree).open)
    save_figure(gap_chart(WORKED, "unit-length"), figures / "gap.svg")
    valley = rftfl.read(DOCS.parent / "examples" / "valley.json")
    rftfl.draw(valley, figures / "valley.svg", ["harbour", "mill", "orchard"])
