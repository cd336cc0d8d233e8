"""Subset sum, partition and balanced partition as problems: drawn, shrunk, solved and read."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

from rftfl.model.chance import Between, one_of
from rftfl.model.errors import InputError, at, note
from rftfl.model.exact import Number
from rftfl.model.simpler_numbers import simpler_lists, simpler_numbers
from rftfl.reductions.sources.builtin import BuiltinProblem, SourceFile, SourceSolution
from rftfl.reductions.sources.item_lists import items_and_target
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.sources.solver import solve_items


@dataclass(frozen=True)
class ItemProblem(BuiltinProblem):
    name: str

    def drawn(self, between: Between, size: int, fractions: bool) -> Source:
        return drawn_source(between, size, [self.name], fractions)

    def closest(self, source: Source, method: str) -> SourceSolution:
        return solve_items(source, method)

    def from_json(self, entry: Any) -> Source:
        return Source.from_json(entry)

    def read(self, file: SourceFile) -> list[Source]:
        if not file.entries:
            items, target = items_and_target(file.text, file.options)
            return [_source(file, "its items", {"items": items, "target": target})]
        return [_source(file, place, entry) for place, entry in file.entries]

    def simpler(self, source: Source) -> Iterator[Source]:
        items, target = list(source.items), source.target
        shorter = [(items[:k] + items[k + 1 :], item) for k, item in enumerate(items)]
        ranks = [sorted(set(items)).index(item) + 1 for item in items]
        changed = [(rest, lost) for rest, item in shorter for lost in (0, item)]
        changed += [(rest[:k] + rest[k + 1 :], 0) for rest, _ in shorter for k in range(len(rest))]
        # Of any three items, two are on the same side of a witness, and merging those keeps it.
        for i, j in combinations(range(min(len(items), 3)), 2):
            changed.append(
                ([*items[:i], *items[i + 1 : j], items[i] + items[j], *items[j + 1 :]], 0)
            )
        for values in simpler_lists(items, ()):
            changed += [(values, 0), (values, sum(items) - sum(values))]
        candidates: list[tuple[Sequence[Number], Number | None]]
        candidates = [(values, target and target - lost) for values, lost in changed]
        if sum(ranks) < sum(items):
            targets = [None] if target is None else range(sum(ranks) + 2)
            candidates = [*((ranks, goal) for goal in targets), *candidates]
        candidates += [(items, goal) for goal in simpler_numbers(target or 0)]
        for kept, goal in candidates:
            with suppress(InputError):
                yield Source(source.problem, kept, goal)


def drawn_source(
    between: Between, max_items: int, problems: Sequence[str], fractions: bool
) -> Source:
    """A planted yes-instance, its off-by-one twin, or an arbitrary one."""
    problem, largest = one_of(between, problems), one_of(between, (4, 12, 1000, 10**30))
    count = between(1, one_of(between, (min(max_items, 5), max_items)))
    items = [between(1, largest) for _ in range(count)]
    chosen = [k for k in range(count) if between(0, 1)]
    off = one_of(between, (0, 1, 0, -1, None))
    unit = Fraction(1, one_of(between, (1, 1, 1, 1, 2, 3, 12, 100, 10**9)) if fractions else 1)
    if off is not None:
        half = [*chosen, *(k for k in range(count) if k not in chosen)][: count // 2]
        drawn = planted_source(
            problem, items, half if problem == "balanced-partition" else chosen, off
        )
    else:
        target = between(0, sum(items) + 2) if problem == "subset-sum" else None
        drawn = Source(problem, items, target)
    return Source(problem, [unit * x for x in drawn.items], drawn.target and unit * drawn.target)


def planted_source(problem: str, items: list[int], subset: Sequence[int], off: int = 0) -> Source:
    """`subset` hits the target, or misses it by `off`. For a partition, one item grows to fit."""
    inside = sum(items[k] for k in subset)
    if problem == "subset-sum":
        return Source(problem, items, max(inside + off, 0))
    excess = 2 * (inside + off) - sum(items)
    grows = next((k for k in range(len(items)) if (k in subset) == (excess < 0)), None)
    return Source(problem, [x + abs(excess) if k == grows else x for k, x in enumerate(items)])


def _source(file: SourceFile, place: str, entry: dict[str, Any]) -> Source:
    if not isinstance(items := entry.get("items", entry.get("weights")), list):
        hint = "; this is a system, so name the source equations" if "rows" in entry else ""
        raise InputError(f'{place}: expected an object with a list of "items" or "weights"{hint}')
    own_target = entry.get("target", entry.get("capacity"))
    goal = own_target if file.target is None else file.target
    kind = file.problem or entry.get("problem") or ("partition" if goal is None else "subset-sum")
    if own_target is not None and (kind != "subset-sum" or file.target is not None):
        note("its own target is not used")
        goal = file.target
    if kind == "subset-sum" and goal is None:
        raise InputError("there is no target; give --target, or --first target if it comes first")
    with at(place):
        return Source(kind, items, goal, name=str(entry.get("name") or file.name_of(place)))
