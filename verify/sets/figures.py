"""The figures that sum up a solver's marks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import fmean, geometric_mean

from rftfl.model.exact import Number, simplest
from rftfl.verify.subjects.reply import rough

SHIFT_SECONDS = 1
# The exact mean of many ratios has more digits than JSON may hold.
_LARGEST_DENOMINATOR = 10**40


def ratio(cost: Number | None, optimum: Number) -> Number | None:
    """None without a set, and for a dearer set than an optimum of 0."""
    if cost is None or (cost and not optimum):
        return None
    return simplest(Fraction(cost, optimum)) if optimum else 1


def mean_ratio(ratios: Sequence[Number]) -> Number:
    """Exact if its denominator has at most 40 digits, and otherwise right to 40 places.

    >>> mean_ratio([1, Fraction(4, 3)])
    Fraction(7, 6)
    """
    scale = _LARGEST_DENOMINATOR**3
    mean = Fraction(sum(round(each * scale) for each in ratios), scale * len(ratios))
    return simplest(mean.limit_denominator(_LARGEST_DENOMINATOR))


def shown_ratio(value: Number) -> str:
    """Three digits of its excess over 1, so that only an optimum is shown as 1.

    >>> shown_ratio(Fraction(1371, 1000)), shown_ratio(1 + Fraction(3, 10**9))
    ('1.371', '1+3e-9')
    """
    over = rough(value - 1)
    if value >= 2:
        return rough(value)
    return f"1+{over}" if "e" in over else f"1{over[1:]}" if over != "1" else "2"


def shifted_geometric_mean(seconds: Sequence[float | None], time_limit: float) -> float | None:
    """None stands for an instance that was not solved, which counts as the time limit."""
    charged = _charged(seconds, time_limit, 1)
    if charged is None:
        return None
    return round(geometric_mean(each + SHIFT_SECONDS for each in charged) - SHIFT_SECONDS, 3)


def par2(seconds: Sequence[float | None], time_limit: float) -> float | None:
    """The mean, in which an instance that was not solved counts as twice the time limit."""
    charged = _charged(seconds, time_limit, 2)
    return None if charged is None else round(fmean(charged), 3)


def _charged(seconds: Sequence[float | None], limit: float, penalty: int) -> list[float] | None:
    """None if there is no time limit to charge."""
    charged = [penalty * limit if each is None else min(each, limit) for each in seconds]
    return charged if math.isfinite(sum(charged)) else None
