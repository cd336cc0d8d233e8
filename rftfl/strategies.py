"""Hypothesis strategies for your own tests. They draw the cases that `rftfl fuzz` does."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from hypothesis import strategies as st

from rftfl.model.chance import Between
from rftfl.reductions.sources.item_problems import drawn_source
from rftfl.reductions.sources.problems import Source
from rftfl.verify.fuzz import cases

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["graphs", "sources"]

_T = TypeVar("_T")


def graphs(
    *,
    min_nodes: int = 2,
    max_nodes: int = 10,
    max_alpha: int = 3,
    shapes: Sequence[str] = cases.SHAPES,
    numbers: Sequence[str] = ("ties", "small", "fractions", "wide"),
) -> "st.SearchStrategy[nx.Graph]":
    """Valid instances as networkx graphs.

    The shapes are path, star, spider, caterpillar, balanced, random, reduced, chains and cyclic.
    The kinds of numbers are ties, small, fractions, wide and decimals.
    """
    space = cases.Space(max_nodes, max_alpha, tuple(shapes), tuple(numbers), min_nodes)
    drawn = _strategy(lambda between: cases.instance(between, space.recipe(between)).instance)
    return drawn.filter(lambda case: len(case.nodes) >= min_nodes).map(lambda c: c.to_networkx())


def sources(
    *,
    max_items: int = 5,
    problems: Sequence[str] = ("subset-sum", "partition", "balanced-partition"),
    fractions: bool = False,
) -> st.SearchStrategy[Source]:
    """Source instances: planted ones, their off-by-one twins, and arbitrary ones."""
    return _strategy(lambda between: drawn_source(between, max_items, problems, fractions))


@st.composite
def _strategy(draw: st.DrawFn, make: Callable[[Between], _T]) -> _T:
    return make(lambda low, high: draw(st.integers(low, high)))
