"""Make a failing model small, around its solution, which each step keeps as feasible as it was."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from rftfl.model.formats.solver_files.linear import Row
from rftfl.verify.rewriting.solved import Solved
from rftfl.verify.rewriting.trial import Trial, is_well_formed

# How many parts of some kind a trial has, and the trial without some of them.
_Step = tuple[Callable[[Trial], int], Callable[[Trial, Collection[int]], Trial]]


def ever_smaller(trial: Trial, still_fails: Callable[[Trial], bool]) -> Iterator[Trial]:
    """Delta debugging, of each kind of part in turn, until none can go. The caller may stop it."""
    before = None
    while trial != before:
        before = trial
        for count, without in _STEPS:
            run = count(trial)
            while run:
                start = 0
                while start < count(trial):
                    smaller = without(trial, range(start, min(start + run, count(trial))))
                    is_new = smaller.solved != trial.solved or smaller.options != trial.options
                    if is_new and is_well_formed(smaller.solved) and still_fails(smaller):
                        yield (trial := smaller)
                    else:
                        start += run
                run = min(run, count(trial)) // 2


def _without_options(trial: Trial, gone: Collection[int]) -> Trial:
    return replace(trial, options=tuple(o for k, o in enumerate(trial.options) if k not in gone))


def _without_columns(trial: Trial, gone: Collection[int]) -> Trial:
    return replace(trial, solved=trial.solved.with_fixed(gone))


def _without_rows(trial: Trial, gone: Collection[int]) -> Trial:
    new = trial.solved.copy()
    new.model.rows = [row for k, row in enumerate(new.model.rows) if k not in gone]
    return _loosened(trial, new)


def _without_costs(trial: Trial, gone: Collection[int]) -> Trial:
    new = trial.solved.copy()
    costs = enumerate(new.model.objective.items())
    new.model.objective = dict(cost for k, cost in costs if k not in gone)
    new.model.maximises &= bool(new.model.objective)
    return _loosened(trial, new)


def _without_terms(trial: Trial, gone: Collection[int]) -> Trial:
    """Each becomes the constant that the solution gives it."""
    new, first = trial.solved.copy(), 0
    for k, row in enumerate(new.model.rows):
        kept = dict(term for i, term in enumerate(row.terms.items(), first) if i not in gone)
        bound = row.bound - new.sum_of(row.terms) + new.sum_of(kept)
        new.model.rows[k], first = row._replace(terms=kept, bound=bound), first + len(row.terms)
    return _loosened(trial, new)


def _without_factors(trial: Trial, chosen: Collection[int]) -> Trial:
    new = trial.solved.copy()
    for k in chosen:
        terms, bound, relation, when = new.model.rows[k]
        factor = math.gcd(bound, *terms.values())
        divided = {j: a // factor for j, a in terms.items()}
        new.model.rows[k] = Row(divided, bound // factor, relation, when)
    return replace(trial, solved=new)


def _without_infinite_bounds(trial: Trial, chosen: Collection[int]) -> Trial:
    """Once bounds alone hold the objective, rows can go and leave it bounded."""
    return replace(trial, solved=trial.solved.with_finite_bounds(chosen, 1000))


def _loosened(trial: Trial, solved: Solved) -> Trial:
    return Trial(solved.tidied(), trial.options, is_equivalent=False)


def _rows(trial: Trial) -> int:
    return len(trial.solved.model.rows)


def _columns(trial: Trial) -> int:
    return len(trial.solved.solution)


_STEPS: tuple[_Step, ...] = (
    (lambda trial: len(trial.options), _without_options),
    (_columns, _without_columns),
    (_rows, _without_rows),
    (lambda trial: len(trial.solved.model.objective), _without_costs),
    (_columns, _without_infinite_bounds),
    (_rows, _without_factors),
    (lambda trial: sum(len(row.terms) for row in trial.solved.model.rows), _without_terms),
)
