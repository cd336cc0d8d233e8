"""A point as a row of numbers, one for each case (S, k), and the arithmetic on such rows.

S is a bit mask of the label's live positions. The cases are in the order of S and then of k, so
column 0 is the cost with nothing down, and column alpha is the case (nothing live, alpha others).
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled_inner
from rftfl.solver.tree_failures.arrays import Labels, LossWindow, Tree

UP, DOWN = 0, 1


class Cases(NamedTuple):
    """The tables that drive the arithmetic.

    `survivor` is, for each case, the position in a label of the first facility that does not fail.
    `splits` has a row (case, left, right) for each way to share k between two parts.
    Along an arc, the case moves[i, 0] takes the worst of its cases moves[i, 1], for the rows i
    from spans[code, direction, 0] to spans[code, direction, 1].
    """

    alpha: int
    survivor: Ints
    splits: Ints
    moves: Ints
    spans: Ints


def code_count(alpha: int) -> int:
    """Digit i of a code, in base alpha + 1, is where the child's i-th live facility stands in the
    parent's label, or alpha if it is not live there."""
    return int((alpha + 1) ** alpha)


def case_count(alpha: int) -> int:
    return ((alpha + 2) << alpha) // 2


def cases_for(alpha: int, codes: Iterable[int]) -> Cases:
    spans = np.zeros((code_count(alpha), 2, 2), np.uint32)
    moves, used = [np.zeros((0, 2), np.uint16)], 0
    for code in codes:
        for direction, rows in enumerate(_moves_of_code(alpha, code)):
            spans[code, direction] = used, used + len(rows)
            moves.append(rows)
            used += len(rows)
    return Cases(alpha, *_fixed_tables(alpha), np.concatenate(moves), spans)


@cache
def _columns(alpha: int) -> dict[tuple[int, int], int]:
    cases = ((s, k) for s in range(1 << alpha) for k in range(alpha - s.bit_count() + 1))
    return {case: column for column, case in enumerate(cases)}


@cache
def _fixed_tables(alpha: int) -> tuple[Ints, Ints]:
    column = _columns(alpha)
    survivor = [(~s & (s + 1)).bit_length() - 1 for s, _ in column]
    splits = [
        (column[s, k], column[s, j], column[s, k - j]) for s, k in column for j in range(k + 1)
    ]
    return np.array(survivor, np.uint16), np.array(splits, np.uint16)


@cache
def _moves_of_code(alpha: int, code: int) -> tuple[Ints, Ints]:
    up = [code // (alpha + 1) ** i % (alpha + 1) for i in range(alpha)]
    return _moves(up), _moves([up.index(j) if j in up else alpha for j in range(alpha)])


def _moves(goes_to: list[int]) -> Ints:
    alpha = len(goes_to)
    column, kept = _columns(alpha), sum(1 << j for j in goes_to if j < alpha)
    sources: dict[tuple[int, int], list[int]] = {}
    for (s, k), source in column.items():
        failed = [j for i, j in enumerate(goes_to) if s >> i & 1]
        case = (sum(1 << j for j in failed if j < alpha), k + failed.count(alpha))
        sources.setdefault(case, []).append(source)
    rows = [(column[s, k], source) for s, k in column for source in sources[s & kept, k]]
    return np.array(rows, np.uint16)


@compiled_inner
def alone(cases: Cases, tree: Tree, labels: Labels, v: int, label: int, lo: int, out: Ints) -> None:
    """What v itself pays under a label. The worst failure is known to add at least `lo`."""
    opening = tree.cost[v] if labels.ranks[label, 0] == 0 else 0
    for case in range(len(cases.survivor)):
        place = labels.ball_start[v] + labels.ranks[label, cases.survivor[case]]
        out[case] = opening + tree.demand[v] * labels.ball_distance[place]
    out[cases.alpha] += lo


@compiled_inner
def join(cases: Cases, left: Ints, right: Ints, out: Ints) -> None:
    """Two parts as one: the adversary shares its k other failures between them."""
    splits, worst, previous = cases.splits, 0, cases.splits[0, 0]
    for i in range(len(splits)):
        cost = left[splits[i, 1]] + right[splits[i, 2]]
        worst = max(worst if splits[i, 0] == previous else 0, cost)
        previous = splits[i, 0]
        out[previous] = worst


@compiled_inner
def restate(cases: Cases, point: Ints, code: int, direction: int, out: Ints) -> None:
    """A point in the terms of the label at an arc's other end."""
    moves, worst, previous = cases.moves, 0, cases.splits[0, 0]
    for i in range(cases.spans[code, direction, 0], cases.spans[code, direction, 1]):
        worst = max(worst if moves[i, 0] == previous else 0, point[moves[i, 1]])
        previous = moves[i, 0]
        out[previous] = worst


@compiled_inner
def worst_case(cases: Cases, point: Ints, window: LossWindow) -> int:
    """The point's greatest cost, or the cutoff if some failure adds more than the window allows."""
    worst = 0
    for case in range(len(cases.survivor)):
        worst = max(worst, point[case])
    return window.cutoff if worst - point[0] > window.hi else worst


@compiled_inner
def worst_together(cases: Cases, left: Ints, right: Ints, window: LossWindow) -> int:
    """`worst_case` of two parts joined."""
    splits, worst = cases.splits, 0
    for i in range(len(splits)):
        worst = max(worst, left[splits[i, 1]] + right[splits[i, 2]])
    return window.cutoff if worst - left[0] - right[0] > window.hi else worst


@compiled_inner
def lower(cases: Cases, bound: Ints, point: Ints, never: int) -> None:
    """Lower `bound` to the least cost, and the least addition in each case, of it and a point."""
    if bound[0] == never:
        copy(cases, point, bound)
        return
    least = min(bound[0], point[0])
    old_shift, new_shift = least - bound[0], least - point[0]
    for case in range(len(cases.survivor)):
        bound[case] = min(bound[case] + old_shift, point[case] + new_shift)


@compiled_inner
def copy(cases: Cases, point: Ints, out: Ints) -> None:
    for case in range(len(cases.survivor)):
        out[case] = point[case]
