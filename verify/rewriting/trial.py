"""One model for a solver, and the exact refutation of what it says of it."""

from dataclasses import dataclass
from typing import Any

from rftfl.model.errors import InputError
from rftfl.model.exact import exact
from rftfl.model.formats.solver_files.linear import Column, Model, Row, total
from rftfl.model.formats.solver_files.mip import lp_lines, mps_lines, opb_lines
from rftfl.model.formats.solver_files.smtlib import smt2_script
from rftfl.verify.rewriting.solved import Solved
from rftfl.verify.subjects.arithmetic import EXACT, Arithmetic, magnitude
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import Fault, shown
from rftfl.verify.subjects.solver_replies import NO_OPTIMUM, Said

_WRITERS = {"lp": lp_lines, "mps": mps_lines, "opb": opb_lines, "smt2": smt2_script}


@dataclass(frozen=True)
class Trial:
    """A model, and the `options` to solve it with.

    While it `is_equivalent` to its instance, its solution is optimal, or else the model has none.
    Shrinking gives that up, and a solution that is merely feasible still refutes a solver.
    """

    solved: Solved
    options: tuple[str, ...] = ()
    is_equivalent: bool = True

    @property
    def is_feasible(self) -> bool:
        """Whether its solution passes in exact arithmetic."""
        return not any(EXACT.violations(self.solved.model, self.solved.solution))

    @property
    def is_bounded(self) -> bool:
        model = self.solved.model
        best = (model.most if model.maximises else model.least)(model.objective)
        return self.is_equivalent or best is not None

    def text(self, kind: str) -> str:
        return "\n".join(_WRITERS[kind](self.solved.model, ())) + "\n"

    def put_to(self, solver: ModelSolver, time_limit: float) -> Said:
        said = solver.hear(self.solved.model, self.text(solver.kind), time_limit, self.options)
        # Z3 says sat of an optimum, and of any solution if the objective has no bound.
        is_claim = (solver.decides and self.is_bounded) or not self.solved.model.objective
        if said.status == "feasible" and is_claim:
            return said._replace(status="optimal")
        return said

    def refute(self, said: Said, arithmetic: Arithmetic, is_promised: bool = False) -> None:
        """Raise Fault if what a solver said is false, or short of an optimum that `is_promised`."""
        model, known = self.solved.model, self.solved.value
        if said.status == "infeasible" and self.is_feasible:
            raise Fault("wrong-answer", "it calls the model infeasible, though it has a solution")
        if said.status in NO_OPTIMUM and self.is_feasible and self.is_bounded:
            detail = f"it calls the model {said.status}, though it has an optimum"
            raise Fault("wrong-answer", detail)
        if said.status not in ("optimal", "feasible"):
            return
        arithmetic.check(model, values := said.solution(len(model.columns)), said.objective)
        value, is_feasible = total(model.objective, values), self.is_feasible
        excess = known - value if model.maximises else value - known
        if self.is_equivalent and (2 * excess <= -1 or not is_feasible):
            if any(EXACT.violations(model, values)):
                raise Fault("imprecise", "it beats the optimum by violations within its tolerance")
            raise Fault("false-optimum", f"rftfl's own optimum is beaten by {shown(value)}")
        is_held = said.status == "optimal" or (is_promised and self.is_bounded)
        if is_held and is_feasible and 2 * excess >= 1:
            gap = max(arithmetic.gap, said.gap) * max(magnitude(value), abs(known), 1)
            slack = arithmetic.tolerance * model.weight()
            slack += arithmetic.allowance(model.objective, values)
            kind, claim = (
                ("not-optimal", f"it calls {shown(value)} optimal")
                if said.status == "optimal"
                else ("ratio", f"it stops at {shown(value)}")
            )
            kind = "imprecise" if excess <= gap + slack else kind
            raise Fault(kind, f"{claim}, and a solution has {known}")

    def to_json(self) -> dict[str, Any]:
        model = self.solved.model
        return {
            "columns": [list(column) for column in model.columns],
            "rows": [[list(row.terms.items()), *row[1:]] for row in model.rows],
            "objective": list(model.objective.items()),
            "maximises": model.maximises,
            "solution": self.solved.solution,
            "options": self.options,
            "is_equivalent": self.is_equivalent,
        }

    @classmethod
    def from_json(cls, saved: Any) -> "Trial":
        try:
            columns = [
                Column(_bound(lower), _bound(upper), bool(is_whole))
                for lower, upper, is_whole in saved["columns"]
            ]
            rows = [
                Row(dict(map(_pair, terms)), _whole(bound), relation, _pair(when) if when else None)
                for terms, bound, relation, when in saved["rows"]
            ]
            objective = dict(map(_pair, saved["objective"]))
            model = Model(columns, rows, objective, bool(saved["maximises"]))
            solved = Solved(model, list(map(_whole, saved["solution"])))
            trial = cls(solved, tuple(map(str, saved["options"])), bool(saved["is_equivalent"]))
            is_sound = len(solved.solution) == len(columns) and is_well_formed(solved)
        except (InputError, KeyError, TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise InputError("its model is damaged")
        return trial


def is_well_formed(solved: Solved) -> bool:
    """Whether every format can state it, as a model with a whole column."""
    model, switches = solved.model, [row.when for row in solved.model.rows if row.when]
    named = solved.switches.union(model.objective, *(row.terms for row in model.rows))
    return (
        named == set(range(len(model.columns)))
        and any(column.is_whole for column in model.columns)
        and bool(model.rows)
        and all(row.terms and row.relation in (">=", "=", "<=") for row in model.rows)
        and all(model.columns[j].is_binary and value in (0, 1) for j, value in switches)
    )


def _whole(saved: Any) -> int:
    if not isinstance(number := exact(saved), int):
        raise ValueError
    return number


def _bound(saved: Any) -> int | None:
    return None if saved is None else _whole(saved)


def _pair(saved: Any) -> tuple[int, int]:
    first, second = saved
    return _whole(first), _whole(second)
