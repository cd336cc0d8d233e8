"""From a source problem to a tree, and from facilities back to items."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.model.instance import Node
from rftfl.reductions.sources.problems import AnySource
from rftfl.reductions.variants import reduction_from
from rftfl.verify import extraction

if TYPE_CHECKING:
    import networkx as nx


def reduce(
    source: AnySource, variant: str, *, integer: bool = False, alpha: int | None = None
) -> "nx.Graph":
    """A tree whose optimum is at most its `budget` attribute exactly when `source` is a yes.

    For the variant "many-failures", `alpha` adds rows of zeros until there are that many.

    >>> from rftfl import Source
    >>> tree = reduce(Source("subset-sum", [3, 5, 7], 8), "unit-length")
    >>> len(tree), tree.graph["budget"]
    (11, 12)
    """
    return reduction_from(source, variant, integer, alpha).instance(source).to_networkx()


def extract(graph: GraphLike, facilities: Iterable[Node]) -> extraction.Extraction:
    """The items that `facilities` stand for in a tree made by `reduce`."""
    return extraction.extract(as_instance(graph), facilities)
