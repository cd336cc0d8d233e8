"""Closing a case. Floating point only proposes a leaf, and exact arithmetic says what it proves."""

import math
from collections.abc import Iterator

from rftfl.solver.branch.bounding import Case
from rftfl.solver.branch.leaves import Leaf, plain_leaf, proved_bound, rounded_leaf
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.branch.refining import refined_leaf

# The LP's value is trusted to within this share of the reference cost.
_PRECISION = 1e-9
_FINER, _FIRST_CREDIT = 1000, 3


class Closer:
    def __init__(self, nearby: Nearby) -> None:
        self._nearby = nearby
        self._ties, self._credit = 0, _FIRST_CREDIT

    def closing_leaf(self, case: Case, cutoff: int) -> tuple[Leaf, int] | None:
        """A leaf that proves a bound of `cutoff` or more for the case, and that bound."""
        for leaf in self._candidates(case, cutoff):
            if (bound := proved_bound(self._nearby, case.facts, leaf)) >= cutoff:
                return leaf, bound
        return None

    def bound_of(self, case: Case) -> int:
        """An exact lower bound for a case that stays open, within about a millionth of its LP's."""
        nearby = self._nearby
        scale = _scale(nearby, 1e-6 * nearby.typical)
        return proved_bound(nearby, case.facts, rounded_leaf(nearby, case.point, scale))

    def _candidates(self, case: Case, cutoff: int) -> Iterator[Leaf]:
        """Short numbers first, since they keep a certificate small."""
        nearby, point = self._nearby, case.point
        margin, noise = point.value - nearby.to_float(cutoff - 1), _PRECISION * nearby.typical
        if point.value > nearby.goal(cutoff):
            yield rounded_leaf(nearby, point, scale := _scale(nearby, margin))
            yield rounded_leaf(nearby, point, scale * _FINER)
        if abs(margin) >= noise or nearby.to_float(1) >= noise:
            return
        # Refining is dear, and tends to work for all of a search's ties or for none. So each
        # success earns another try, and without credit the tries become ever rarer.
        self._ties += point.is_whole
        is_due = point.is_whole and self._ties.bit_count() == 1
        if (self._credit > 0 or is_due) and (leaf := refined_leaf(nearby, point)):
            self._credit = max(self._credit, 0) + 1
            yield leaf
            self._credit -= 2  # It did not close the case.
        if point.is_whole:
            yield plain_leaf(nearby.network, case.facts)


def _scale(nearby: Nearby, margin: float) -> int:
    """A power of ten at which rounding will probably lose less than `margin`."""
    at_stake = nearby.total_demand + nearby.reference // 10 + 1
    digits = (
        math.log10(at_stake * nearby.typical) - math.log10(nearby.reference) - math.log10(margin)
    )
    return int(10 ** max(1, math.ceil(digits)))
