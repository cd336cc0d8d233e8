"""What a solver takes, as tiny models show it. What it does not take is no fault of its own."""

from dataclasses import dataclass, replace

from rftfl.model.formats.solver_files.linear import Column, Model, Row
from rftfl.verify.rewriting.solved import Solved
from rftfl.verify.rewriting.trial import Trial
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import Fault

_NO_ANSWER = ("crash", "hang", "unreadable", "unrepresentable")


@dataclass(frozen=True)
class Dialect:
    """A `kind` of file, and what may be used in it. A free column is one that lacks a bound."""

    kind: str
    optimises: bool = True
    maximises: bool = False
    has_indicators: bool = False
    has_free_columns: bool = True

    def states(self, model: Model) -> bool:
        return (
            (self.kind != "opb" or all(column.is_binary for column in model.columns))
            and (self.optimises or not model.objective)
            and (self.maximises or not model.maximises)
            and (self.has_indicators or not any(row.when for row in model.rows))
            and (self.has_free_columns or not any(None in column for column in model.columns))
        )


@dataclass(frozen=True)
class Examiner:
    solver: ModelSolver
    time_limit: float

    def gives_whole_solutions(self) -> bool:
        """A script that is made for the exported models may print only their facilities."""
        basic = self._basic()
        try:
            said = Trial(basic).put_to(self.solver, self.time_limit)
        except Fault:
            return False
        return said.values.keys() >= set(range(len(basic.solution)))

    def dialect(self) -> Dialect | None:
        """None unless it is a solver of any model, whatever the roles of its variables.

        Only a refusal rules out what the format's standard has. A wrong answer there is a fault,
        which the run should go on to find. An extension is used only if it gets the right answer.
        """
        kind = self.solver.kind
        small = _BITS if kind == "opb" else _EVERY_BOUND.with_finite_bounds(range(4), 9)
        standard = _with(small, objective={}) if self.solver.decides else small
        if self._fault(self._basic()) or any(
            self._fault(solved) in _NO_ANSWER for solved in (standard, _with(small, objective={}))
        ):
            return None
        if kind == "opb":
            return Dialect(kind)
        negated = {j: -a for j, a in small.model.objective.items()}
        optimises = not self.solver.decides or not self._fault(small)
        maximised = self._fault(_with(small, objective=negated, maximises=True))
        return Dialect(
            kind,
            optimises,
            optimises and (not maximised or (kind == "lp" and maximised == "not-optimal")),
            not self._fault(_with(standard, rows=[*small.model.rows, *_SWITCHED_ROWS])),
            self._fault(_with(standard, columns=_EVERY_BOUND.model.columns)) not in _NO_ANSWER,
        )

    def takes(self, options: tuple[str, ...]) -> bool:
        return not self._fault(self._basic(), options)

    def _fault(self, solved: Solved, options: tuple[str, ...] = ()) -> str | None:
        trial = Trial(solved, options)
        try:
            said = trial.put_to(self.solver, self.time_limit)
            trial.refute(said, self.solver.arithmetic)
        except Fault as fault:
            return fault.kind
        return "hang" if said.status == "unknown" else None

    def _basic(self) -> Solved:
        """Only what an exported model has, but with no facilities, and no zero in any solution."""
        model, size = Model(), 30
        for j in range(size):
            is_wide = self.solver.kind != "opb" and j % 2 == 0
            model.variable(9 if is_wide else 1, cost=0 if self.solver.decides else j % 3)
        for j in range(size):
            model.require({j: 2, (j + 1) % size: -1}, 1)
        return Solved(model, [1] * size)


def _with(solved: Solved, **parts: object) -> Solved:
    return replace(solved, model=replace(solved.model, **parts))  # type: ignore[arg-type]


_COSTS = {0: 2, 1: -3, 2: 1}
_BITS = Solved(
    Model([Column()] * 3, [Row({0: 1, 1: -1}, 0, "="), Row({1: -2, 2: 1}, -1, "<=")], _COSTS),
    [1, 1, 0],
)
_EVERY_BOUND = Solved(
    Model(
        [Column(-5, None), Column(None, 7), Column(None, None, False), Column()],
        [Row({0: 2}, -7), Row({1: 2, 3: -2}, 7, "<="), Row({2: 1, 3: 1}, -1, "=")],
        _COSTS,
    ),
    [-3, 4, -2, 1],
)
# There would be no solution if the first held whatever its switch.
_SWITCHED_ROWS = [Row({1: 1}, 9, ">=", when=(3, 0)), Row({0: 1, 1: 1}, 4, "<=", when=(3, 1))]
