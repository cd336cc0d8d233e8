"""Case 2 of the tree theorem: unit demands and opening costs, and only the lengths vary.

    anchor, spare, ballast_a, ballast_b - centre - stem - knee - near - far - tip

When the centre fails, it and its ballast move to the spare, while each stem and knee move to
their own leg. The ballast makes the centre worth opening even for a single item.
"""

from fractions import Fraction

from rftfl.reductions.spider import ANCHOR, FAR, NEAR, Construction, Linear, Part

_QUARTER = Linear(Fraction(1, 4))

UNIT_DEMAND = Construction(
    name="unit-demand",
    uniform="demand",
    gap_weights=(16, 8),
    budget=Linear(13, n=7),
    size=Linear(5, n=5),
    hub=(
        Part("centre", None),
        Part("spare", "centre", length=Linear(Fraction(13, 4))),
        Part(ANCHOR, "centre", length=Linear(Fraction(39, 4), n=5, target=2)),
        Part("ballast_a", "centre", length=Linear(Fraction(1, 16))),
        Part("ballast_b", "centre", length=Linear(Fraction(1, 16))),
    ),
    leg=(
        Part("stem", "centre", length=_QUARTER),
        Part("knee", "stem", length=_QUARTER),
        Part(NEAR, "knee", length=Linear(Fraction(11, 4))),
        Part(FAR, NEAR, length=Linear(item=1)),
        Part("tip", FAR, length=_QUARTER),
    ),
    always_open=("centre", "spare", ANCHOR),
)
