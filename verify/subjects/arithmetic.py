"""What a solver's arithmetic holds and excuses, and the exact check of its whole solution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from rftfl.model.exact import Number
from rftfl.model.formats.solver_files.linear import Model, Terms, total
from rftfl.model.formats.solver_files.mip import largest_opb_sum
from rftfl.verify.subjects.reply import Fault, shown

# Beyond this a floating-point solver's tolerances can decide an answer.
LARGEST_FAIR_NUMBER = 10**6
# A solver keeps its tolerance on a model that it has scaled and presolved, and prints few digits.
_MARGIN = 10
# GLPK prints only six digits of a value, and SCIP leaves out a value below 10^-9.
_PRINTED_SHARE, _UNPRINTED = Fraction("5e-6"), Fraction("1e-9")


class Arithmetic(NamedTuple):
    """The `largest` number that a solver holds, how far a value may be off, and the share of the
    cost at which it calls a solution optimal.

    In OPB a line's sum must be held, though with `has_long_objective` not that of the objective.
    In WCNF only each weight must be, and CNF has no numbers.
    """

    largest: int | None = None
    tolerance: Number = 0
    gap: Number = 0
    has_long_objective: bool = False

    def holds(self, model: Model, kind: str) -> bool:
        if self.largest is None or kind == "cnf":
            return True
        if kind == "wcnf":
            return max(model.objective.values()) <= self.largest
        if kind != "opb":
            summed = sum(map(abs, model.objective.values()))
        else:
            summed = largest_opb_sum(
                replace(model, objective={}) if self.has_long_objective else model
            )
        return max(summed, model.largest_number()) <= self.largest

    def allowance(self, terms: Terms, values: Sequence[Number]) -> Number:
        """How far the tolerance lets a sum be off."""
        size = sum(abs(a) * max(1, magnitude(values[j])) for j, a in terms.items())
        return _MARGIN * self.tolerance * max(1, size)

    def check(self, model: Model, values: Sequence[Number], objective: Number | None) -> None:
        """Raise Fault unless the values are a solution, with that objective, within tolerance."""
        for violation in self.violations(model, values):
            raise Fault("infeasible", f"its solution {violation}")
        value = total(model.objective, values)
        allowed = self.allowance(model.objective, values)
        if objective is not None and magnitude(objective - value) > allowed:
            raise _mispriced(objective, value)

    def objective(self, model: Model, values: Sequence[Number], claim: Number | None) -> Number:
        """The least that the solver can have taken its solution's objective for.

        Raises Fault unless the rounding of the printed values explains what it claims.
        """
        value = total(model.objective, values)
        if claim is None:
            return value
        weight = sum(map(abs, model.objective.values()))
        rounding = _PRINTED_SHARE * magnitude(value) + _UNPRINTED * weight if self.tolerance else 0
        if magnitude(claim - value) > rounding:
            raise _mispriced(claim, value)
        return min(value, claim)

    def violations(self, model: Model, values: Sequence[Number]) -> Iterator[str]:
        for j, ((lower, upper, is_whole), x) in enumerate(zip(model.columns, values, strict=True)):
            misses = {
                "whole": magnitude(x - round(x)) if is_whole else 0,
                f"at least {lower}": 0 if lower is None else lower - x,
                f"at most {upper}": 0 if upper is None else x - upper,
            }
            for demand, miss in misses.items():
                if miss > 0 and miss > self.allowance({j: 1}, values):
                    yield f"has x{j + 1} = {shown(x)}, which must be {demand}"
        for k, row in enumerate(model.rows, 1):
            if (miss := row.shortfall(values)) and miss > self.allowance(row.terms, values):
                yield f"misses row {k} by {shown(miss)}"


EXACT = Arithmetic()


def _mispriced(claim: Number, value: Number) -> Fault:
    detail = f"it says {shown(claim)} for a solution whose objective is {shown(value)}"
    return Fault("mispriced", detail)


def magnitude(number: Number) -> Number:
    """`abs`, whose type mypy cannot tell for a `Number`."""
    return max(number, -number)
