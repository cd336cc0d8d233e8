"""The steps that do not depend on the construction."""

from collections.abc import Iterator

import z3

from rftfl.reductions.sources.problems import balancing_shift
from rftfl.verify.proof.obligation import Obligation, obligation


def common_steps() -> Iterator[Obligation]:
    budget, target, far_sum, least, cost = z3.Reals("P t y least_miss cost")
    canonical = z3.Bool("canonical")
    centre_down, anchor_down = budget + far_sum - target, budget + target - far_sum
    miss = z3.If(far_sum > target, far_sum - target, target - far_sum)
    yield obligation(
        "both/optimum",
        "no set costs less than P + e*miss, and just the canonical sets of best subsets reach it",
        [
            # The least miss is no more than this subset's, or than the empty subset's.
            z3.And(least >= 0, least <= miss, least <= target),
            z3.Implies(canonical, z3.And(cost >= centre_down, cost >= anchor_down)),
            z3.Implies(canonical, z3.Or(cost == centre_down, cost == anchor_down)),
            z3.Implies(z3.Not(canonical), cost > budget + target),
        ],
        z3.And(
            cost >= budget + least, (cost == budget + least) == z3.And(canonical, miss == least)
        ),
    )
    total, part, surplus = z3.Reals("A part surplus")
    yield obligation(
        "both/balanced-partition",
        "after the shift, two parts have equal sums just when they had equal sums and sizes",
        # `surplus` is the difference of the sizes, a whole number.
        [part >= 0, part <= total, z3.Or(surplus == 0, surplus >= 1, surplus <= -1)],
        (2 * part - total + surplus * balancing_shift(total) == 0)
        == z3.And(surplus == 0, 2 * part == total),
    )
