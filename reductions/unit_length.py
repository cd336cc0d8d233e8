"""Case 1 of the tree theorem: unit lengths and opening costs, and only the demands vary.

    anchor - centre - stem - near - far        (stem, near and far once for each item)

With a target of 0, or one above the sum of the items, the legs are all near or all far and the
gap identity holds as it does in between.
"""

from fractions import Fraction

from rftfl.reductions.spider import ANCHOR, FAR, NEAR, Construction, Linear, Part

_HALF = Fraction(1, 2)

UNIT_LENGTH = Construction(
    name="unit-length",
    uniform="length",
    gap_weights=(12, 4),
    budget=Linear(6, n=2),
    size=Linear(2, n=3),
    hub=(
        Part("centre", None, demand=Linear(Fraction(15, 4), n=_HALF)),
        Part(ANCHOR, "centre", demand=Linear(Fraction(15, 4), n=_HALF, target=2)),
    ),
    leg=(
        Part("stem", "centre", demand=Linear(item=2)),
        Part(NEAR, "stem", demand=Linear(_HALF)),
        Part(FAR, NEAR, demand=Linear(_HALF, item=1)),
    ),
    always_open=("centre", ANCHOR),
)
