"""The preset `ladder`: several kinds of instance, each in sizes that rise past solvers' reach."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from rftfl.model.chance import SeededRandom
from rftfl.model.errors import InputError
from rftfl.reductions.many_failures import NAME as MANY_FAILURES
from rftfl.verify.sets.specification import (
    WITH_CYCLES,
    Slot,
    Specification,
    check_files,
    options_from_json,
)

NAME = "ladder"


class Rung(NamedTuple):
    """`size` counts a source's items, which have as many bits, or else the nodes.

    The seed picks one of the `families`, so that a file's size does not tell its answer.
    """

    families: tuple[str, ...]
    variant: str | None
    alpha: int
    size: int

    @property
    def is_quickly_certified(self) -> bool:
        """The certificate of a reduced no-instance doubles with each item."""
        return self.variant is None or self.size <= (14 if self.variant == MANY_FAILURES else 10)


_TREES, _GRAPHS = ("random-tree",), (WITH_CYCLES,)
_SUBSET_SUMS, _PARTITIONS = ("planted", "near-miss"), ("partition", "balanced-partition")

# These never change, since the preset's seeds must keep their files.
_VARIABLES_BY_EQUATIONS = {2: (10, 12), 3: (14, 17), 4: (30, 33), 5: (36, 40)}
_KINDS = (
    [Rung(_TREES, None, 1, n) for n in (10, 12, 14, 16, 20, 26, 36, 80, 100, 140)],
    [Rung(_GRAPHS, None, 1, n) for n in (10, 12, 14, 16, 20, 26, 30, 38, 90, 120, 160)],
    [Rung(_TREES, None, 2, n) for n in (7, 8, 10, 12, 15, 18, 23, 34)],
    [Rung(_GRAPHS, None, 2, n) for n in (7, 8, 10, 12, 15, 17, 21, 32)],
    [Rung(_SUBSET_SUMS, "unit-length", 1, n) for n in (4, 6, 8, 10, 18, 22, 24)],
    [Rung(_PARTITIONS, "unit-demand", 1, n) for n in (4, 6, 14, 16, 18)],
    [
        Rung(_SUBSET_SUMS, MANY_FAILURES, equations, n)
        for equations, sizes in _VARIABLES_BY_EQUATIONS.items()
        for n in sizes
    ],
)
_BY_HEIGHT = sorted(
    (Fraction(step, len(rungs) - 1), kind, rung)
    for kind, rungs in enumerate(_KINDS)
    for step, rung in enumerate(rungs)
)
RUNGS = tuple(rung for _, _, rung in _BY_HEIGHT)


@dataclass(frozen=True)
class Ladder:
    """The lowest `count` rungs. Past the top, it starts again with other instances."""

    count: int = len(RUNGS)
    formats: tuple[str, ...] = ()
    seed: int = 0
    certify: bool = False
    secret: bool = False

    def __post_init__(self) -> None:
        if self.count < 1:
            raise InputError("the count must be at least 1")
        check_files(self.count, self.formats)

    def to_json(self) -> dict[str, Any]:
        return {"preset": NAME, **vars(self)}

    def slots(self) -> list[Slot]:
        return list(self._slots())

    def _slots(self) -> Iterator[Slot]:
        for number in range(self.count):
            serial, place = divmod(number, len(RUNGS))
            families, variant, alpha, size = rung = RUNGS[place]
            seed = f"{self.seed}/{variant or families[0]}/{alpha}/{size}/{serial}"
            family = families[SeededRandom(f"{seed}/family").between(0, len(families) - 1)]
            sizes = {"alpha": alpha, "size": size, "bits": size}
            name, is_certified = f"i{number + 1:04d}", rung.is_quickly_certified
            yield Slot(name, family, variant, serial, seed, **sizes, is_certified=is_certified)


Plan = Specification | Ladder


def plan_from_json(plan: object) -> Plan:
    kind = Ladder if isinstance(plan, dict) and plan.get("preset") == NAME else Specification
    return kind(**options_from_json(plan, kind))
