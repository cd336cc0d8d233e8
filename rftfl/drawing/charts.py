"""Charts of what fuzzing and grading saw."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from rftfl.drawing.style import BLUE, INK, VERMILION
from rftfl.verify.fuzz.run import RatioSpread


def ratio_chart(spreads: Sequence[RatioSpread]) -> Figure:
    """For each number of failures, the ratios seen beside the guarantee."""
    figure = Figure(figsize=(7.5, 0.6 + 1.8 * len(spreads)), layout="constrained")
    for axes, spread in zip(
        figure.subplots(len(spreads), squeeze=False).flat, spreads, strict=True
    ):
        ratios, counts = zip(*spread.counts, strict=True)
        right = max(*ratios, float(min(spread.guarantee or 1, 1000)), 1.5)
        axes.hist(ratios, bins=80, range=(1, right), weights=counts, color=BLUE, log=True)
        axes.set(xlim=(1 - right / 100, right * 1.03), ylim=(0.6, None), ylabel="cases")
        title = f"{sum(counts):,} cases with alpha = {spread.alpha}; the worst is {max(ratios):.2f}"
        axes.set_title(title, loc="left", fontsize=10, color=INK)
        axes.spines[["top", "right"]].set_visible(False)
        if spread.guarantee:
            bound = float(min(spread.guarantee, 1000))
            axes.axvline(bound, color=VERMILION, linestyle="--")
            place = axes.get_xaxis_transform()
            axes.text(bound, 0.9, f"guarantee {bound:g}  ", transform=place, ha="right", va="top")
    figure.axes[-1].set_xlabel("cost / optimum")
    return figure
