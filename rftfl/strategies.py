"""Hypothesis strategies for your own tests: the ones that `rftfl fuzz` draws from."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hypothesis.strategies import SearchStrategy

from rftfl.model.instance import Instance
from rftfl.reductions.sources.problems import PROBLEMS, Source
from rftfl.verify.fuzz import strategies

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["graphs", "sources"]


def graphs(
    *,
    min_nodes: int = 2,
    max_nodes: int = 10,
    max_alpha: int = 3,
    shapes: Sequence[str] = strategies.SHAPES,
    numbers: Sequence[str] = tuple(strategies.NUMBERS),
) -> "SearchStrategy[nx.Graph]":
    """Valid instances as networkx graphs.

    The shapes are path, star, spider, caterpillar, balanced, random, reduced and cyclic. The
    kinds of numbers are ties, small, fractions and wide.
    """
    drawn = strategies.instances(min_nodes, max_nodes, max_alpha, shapes, numbers)
    return drawn.map(Instance.to_networkx)


def sources(
    *, max_items: int = 5, problems: Sequence[str] = tuple(PROBLEMS)
) -> SearchStrategy[Source]:
    """Source instances: planted ones, their off-by-one twins, and arbitrary ones."""
    return strategies.sources(max_items, problems)
