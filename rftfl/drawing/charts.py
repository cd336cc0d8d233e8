"""Charts of ratios, of the gap identity and of solving times."""

from collections.abc import Sequence
from itertools import combinations, cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Transform

from rftfl.drawing.style import BLUE, GREEN, GREY, INK, ORANGE, PINK, SKY, VERMILION
from rftfl.model.cost import cost_of
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.variants import reduction_for
from rftfl.verify.fuzz.report import RatioSpread
from rftfl.verify.sets.grading import Grades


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
            _label(axes, f"guarantee {bound:g}", (bound, 1), axes.get_xaxis_transform())
    figure.axes[-1].set_xlabel("cost / optimum")
    return figure


def gap_chart(sources: Sequence[Source], variant: str) -> Figure:
    """The priced cost of every canonical set against the sum of its far items, for each source."""
    figure = Figure(figsize=(4 * len(sources), 3.1), layout="constrained")
    reduction = reduction_for(variant)
    for axes, source in zip(figure.subplots(1, len(sources)), sources, strict=True):
        tree, (items, target) = reduction.instance(source), source.as_subset_sum
        points = []
        for size in range(len(items) + 1):
            for subset in combinations(items, size):
                over = cost_of(tree, reduction.forward(source, subset)).cost - (tree.budget or 0)
                points.append((sum(items[k] for k in subset), over / reduction.gap(source)))
        ends = [0, target, sum(items.values())]
        axes.plot(ends, [abs(end - target) for end in ends], color=GREY, linewidth=1)
        axes.axhline(0, color=VERMILION, linestyle="--", linewidth=1)
        axes.text(0, 0.15, "budget", color=INK, size=9)
        axes.scatter(*zip(*points, strict=True), color=BLUE, zorder=3)
        verdict = "yes: a set touches" if min(y for _, y in points) == 0 else "no: every set misses"
        axes.set_title(f"Target {target}, {verdict} the budget", loc="left", fontsize=10)
        axes.set(xlabel="sum of the far items", ylabel="(cost - budget) / e")
        axes.set_xticks(sorted({float(x) for x, _ in points} | {float(target)}))
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def cactus_chart(every: Sequence[Grades]) -> Figure:
    """How many instances each solver solves within each time."""
    figure = Figure(figsize=(6.5, 4), layout="constrained")
    axes = figure.subplots()
    colours = cycle((BLUE, ORANGE, GREEN, PINK, SKY, INK, GREY))
    for grades, colour, marker in zip(every, colours, cycle("os^Dv<>P")):
        times = sorted(max(m.seconds, 0.001) for m in grades.results if m.verdict == "solved")
        name = "".join(c for c in grades.subject.removeprefix("--with ")[:70] if c.isprintable())
        score = f"{grades.solved} of {len(grades.results)} solved, {grades.wrong} wrong"
        label = f"{name}: {score}"
        axes.plot(range(1, len(times) + 1), times, marker=marker, color=colour, label=label)
    if len(every) > 1:
        figure.legend(loc="outside upper left", ncols=2, fontsize=9, frameon=False)
    else:
        axes.set_title(f"{name}\n{score}", loc="left", fontsize=10, parse_math=False)
    axes.axhline(grades.time_limit, color=VERMILION, linestyle="--")
    _label(axes, "time limit", (1, grades.time_limit), axes.get_yaxis_transform())
    axes.set(yscale="log", xlim=(0, len(grades.results) + 0.5))
    axes.set(xlabel="instances solved", ylabel="seconds for each")
    axes.locator_params(axis="x", integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _label(axes: Axes, text: str, end: tuple[float, float], place: Transform) -> None:
    """Name a line just below and to the left of its end."""
    axes.annotate(text, end, (-5, -5), place, textcoords="offset points", ha="right", va="top")
