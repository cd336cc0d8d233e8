"""What a stretch of fuzzing saw, in plain values that a checkpoint can hold."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypedDict

from rftfl.verify.fuzz.target import NUMERICAL, Outcome, Target

_LARGEST_PLOTTED = 1000


class Tally(TypedDict):
    """`ratios` counts the keys "alpha ratio", and `covered` the keys "heading: value".

    `faults` counts each kind, and `findings` has the detail and the case of the first of each.
    Cases are in their target's text form.
    """

    examples: int
    undecided: int
    unchecked: int
    outgrown: str | None
    covered: dict[str, int]
    ratios: dict[str, int]
    guarantees: dict[str, str]
    worst: tuple[str, str] | None
    faults: dict[str, int]
    findings: dict[str, tuple[str, str]]


def tally(
    target: Target[Any], examined: Iterable[tuple[Any, Outcome]], keep_going: bool = False
) -> Tally:
    """Count outcomes up to and including the first that fails the run, unless told to go on."""
    faults: Counter[str] = Counter()
    findings: dict[str, tuple[str, str]] = {}
    ratios: Counter[str] = Counter()
    guarantees: dict[str, str] = {}
    covered: Counter[str] = Counter()
    examples = undecided = unchecked = 0
    worst, outgrown = None, None
    for case, outcome in examined:
        if outgrown := outcome.outgrown:
            break
        unchecked += outcome.unchecked
        covered.update(": ".join(trait) for trait in outcome.traits if not outcome.undecided)
        examples, undecided = examples + 1, undecided + outcome.undecided
        if outcome.ratio is not None:
            ratios[f"{outcome.alpha} {float(min(outcome.ratio, _LARGEST_PLOTTED)):.2f}"] += 1
            if worst is None or outcome.ratio > worst[0]:
                worst = (outcome.ratio, case)
        if outcome.guarantee is not None:
            known = Fraction(guarantees.get(str(outcome.alpha), 0))
            guarantees[str(outcome.alpha)] = str(max(known, outcome.guarantee))
        if fault := outcome.fault:
            faults[fault.kind] += 1
            if fault.kind not in findings:
                findings[fault.kind] = (fault.detail, target.to_text(case))
            if fault.kind != NUMERICAL and not keep_going:
                break
    return Tally(
        examples=examples,
        undecided=undecided,
        unchecked=unchecked,
        outgrown=outgrown,
        covered=dict(covered),
        ratios=dict(ratios),
        guarantees=guarantees,
        worst=worst and (str(worst[0]), target.to_text(worst[1])),
        faults=dict(faults),
        findings=findings,
    )
