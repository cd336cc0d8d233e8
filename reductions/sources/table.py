"""The table of built-in source problems, and what can be asked of any source through it."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rftfl.model.errors import InputError, Refused, choose
from rftfl.reductions.sources.builtin import BuiltinProblem, SourceSolution
from rftfl.reductions.sources.equation_problem import EquationProblem
from rftfl.reductions.sources.equations import EQUATIONS
from rftfl.reductions.sources.item_problems import ItemProblem
from rftfl.reductions.sources.problems import ITEM_PROBLEMS, AnySource

PROBLEMS: dict[str, BuiltinProblem] = {
    **{name: ItemProblem(name) for name in ITEM_PROBLEMS},
    EQUATIONS: EquationProblem(),
}


def problem_of(source: object) -> BuiltinProblem:
    if (name := getattr(source, "problem", None)) not in PROBLEMS:
        raise InputError('expected a Source, such as Source("partition", [3, 5, 8])')
    return PROBLEMS[name]


def source_from_json(entry: object) -> Any:
    if not isinstance(entry, Mapping):
        raise InputError('expected an object with "problem" and "items"')
    return choose(PROBLEMS, entry.get("problem", ""), "source problem").from_json(entry)


def solve_source(source: AnySource, *, method: str = "auto") -> SourceSolution:
    """Solve a source problem exactly, or raise `Refused` at once if it is out of reach.

    >>> from rftfl import Source
    >>> solve_source(Source("subset-sum", [3, 5, 7], 6)).miss
    1
    """
    return problem_of(source).closest(source, method)


def second_opinion(source: AnySource, other_than: str) -> SourceSolution | None:
    """The solution by another method than the one named, if one is in reach."""
    for name in ("meet-in-the-middle", "bitset", "z3"):
        if name != other_than:
            with suppress(Refused):
                return solve_source(source, method=name)
    return None
