"""Draw one of the many models of an instance. The chances are tuned by what catches solvers."""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from rftfl.model.formats.solver_files.linear import Column, Row
from rftfl.model.network import Network
from rftfl.verify.fuzz.cases import Recipe, Space
from rftfl.verify.fuzz.large_cases import SMALL
from rftfl.verify.rewriting.dialect import Dialect
from rftfl.verify.rewriting.formulations import FORMULATIONS
from rftfl.verify.rewriting.rewrites import REWRITES, budget
from rftfl.verify.rewriting.solved import Solved


class Size(NamedTuple):
    """The most `terms` of a formulation, the most `columns` after rewriting, and the chance that
    some of those may be `unbounded`."""

    terms: int
    columns: int
    unbounded: float


# Many small models catch more than a few large ones, and SMT solvers are slow on integers.
SIZES = {
    "lp": Size(600, 150, 1),
    "mps": Size(600, 150, 1),
    "opb": Size(400, 60, 0),
    "smt2": Size(200, 30, 0.3),
}
FORMULATION_WEIGHTS = dict.fromkeys(FORMULATIONS, 1)
REWRITE_WEIGHTS = (
    dict.fromkeys(REWRITES, 2)
    | {"slacks": 6, "shifts": 3, "order": 3, "boxes": 3, "halves": 3}
    | {"fixing": 1, "budget": 1, "bound-rows": 1}
)
DEPTHS = (3, 6, 9, 12, 15)
_DECISIONS = ("at the optimum", "below the optimum")
_TRIES = 20

# Roughly how many terms each has, on n nodes with f sets of failures.
_TERMS: dict[str, Callable[[int, int], int]] = {
    "runs": lambda n, f: (f + 4) * n * n // 2,
    "radii": lambda n, f: f * n**3 // 2,
    "assignment": lambda n, f: 3 * f * n * n,
    "flow": lambda n, f: 9 * f * n,
    "backups": lambda n, f: 11 * n * n,
}


class Drawn(NamedTuple):
    solved: Solved
    question: str
    rewrites: tuple[str, ...]


def draw_recipe(space: Space, kind: str, rng: Random) -> tuple[str, Recipe]:
    """A formulation, and a kind of instance that gives it a good size."""
    formulation = _weighted(FORMULATION_WEIGHTS, 1, rng)[0]
    most = SIZES[kind].terms * rng.choice((0.3, 0.5, 0.7, 1))
    space = replace(space, max_alpha=1) if formulation == "backups" else space
    small = replace(space, max_nodes=min(space.max_nodes, SMALL))
    for _ in range(_TRIES):
        recipe = small.recipe(rng.randint)
        terms = _TERMS[formulation](recipe.size, math.comb(recipe.size, recipe.alpha))
        if most / 5 < terms <= most:
            return formulation, recipe
    return formulation, space.recipe(rng.randint, min(3, space.max_nodes))


def draw_model(
    formulation: str, network: Network, opened: frozenset[int], dialect: Dialect, rng: Random
) -> Drawn:
    """`opened` is an optimal set, and the model's solution stands for it."""
    solved, size = FORMULATIONS[formulation](network, opened, rng), SIZES[dialect.kind]
    if not (dialect.has_indicators and rng.random() < 0.4):
        solved = with_big_m(solved)
    solved = without_upper_bounds(solved, rng.choice((0, 0.4, 1)), rng)
    weights = REWRITE_WEIGHTS | ({} if dialect.maximises else {"sense": 0})
    names = _weighted(weights, rng.choice(DEPTHS), rng)
    for name in names:
        solved = REWRITES[name](solved, rng)
    if (spare := len(solved.solution) - size.columns) > 0:
        solved = solved.with_fixed(set(rng.sample(range(len(solved.solution)), spare)))
    if rng.random() >= size.unbounded or not dialect.has_free_columns:
        solved = solved.with_finite_bounds(range(len(solved.solution)), rng.choice((3, 10, 100)))
    question = "optimum"
    if not dialect.optimises or rng.random() < 0.15:
        below = int(bool(solved.model.objective) and rng.random() < 0.25)
        solved, question = decision(solved, below, rng), _DECISIONS[below]
    solved = only_bits(solved.tidied()) if dialect.kind == "opb" else solved.tidied()
    return Drawn(solved, question, (*names, "indicators") if solved.switches else tuple(names))


def _weighted(weights: dict[str, int], count: int, rng: Random) -> list[str]:
    return rng.choices(list(weights), list(weights.values()), k=count)


def with_big_m(solved: Solved) -> Solved:
    """Indicator inequalities become rows that their switch loosens as far as the bounds need."""
    new = solved.copy()
    for k, row in enumerate(solved.model.rows):
        if row.when:
            (switch, value), sign = row.when, 1 if row.relation == ">=" else -1
            terms, bound, _, _ = row.times(sign)
            least = solved.model.least(terms)
            assert least is not None
            big = max(bound - least, 1)
            loosened = {**terms, switch: -big if value else big}
            new.model.rows[k] = Row(loosened, bound - big * value).times(sign)
    return new


def without_upper_bounds(formulated: Solved, share: float, rng: Random) -> Solved:
    new = formulated.copy()
    for j, column in enumerate(formulated.model.columns):
        if not column.is_binary and rng.random() < share:
            new.model.columns[j] = column._replace(upper=None)
    return new


def decision(solved: Solved, below: int, rng: Random) -> Solved:
    """Is there a solution that beats the optimum by `below`? The old one is kept in any case."""
    new = budget(solved, rng)
    step, last = below if solved.model.maximises else -below, new.model.rows[-1]
    new.model.rows[-1] = last._replace(bound=last.bound + step)
    new.model.objective, new.model.maximises = {}, False
    return new


def only_bits(solved: Solved) -> Solved:
    """Every column becomes binary digits. It must have both its bounds."""
    new, offsets = solved.copy(), {}
    for j, (column, value) in enumerate(zip(solved.model.columns, solved.solution, strict=True)):
        lower, upper = column.lower or 0, column.upper or 0
        if (upper - lower + 1).bit_count() > 1 or upper == lower:
            new.model.require({j: 1}, upper, "<=")
        new.model.columns[j], new.solution[j] = Column(0, upper - lower), value - lower
        offsets[j] = ({j: 1}, lower)
    new.substitute(offsets)
    return new.in_bits()
