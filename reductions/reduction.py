"""What every reduction provides."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, Literal

from rftfl.model.exact import Number
from rftfl.model.instance import Instance, Node
from rftfl.reductions.problem import Problem

if TYPE_CHECKING:
    import networkx as nx


class Reduction(ABC):
    """A map from source instances to graphs with a budget, and witnesses both ways.

    With a `problem`, sources and witnesses are that problem's. Without one, a source is a `Source`
    or `Equations`, and a witness is a collection of item positions. The graphs must be trees unless
    `on_trees` is False. `uniform` names the quantity that is promised to be 1 throughout, together
    with one common opening cost.
    """

    name: str = "reduction"
    problem: Problem | None = None
    on_trees: bool = True
    uniform: Literal["length", "demand"] | None = None

    @abstractmethod
    def instance(self, source: Any) -> "Instance | nx.Graph":
        """A graph whose optimum is within its budget exactly when `source` is a yes."""

    @abstractmethod
    def forward(self, source: Any, subset: Any) -> Collection[Node]:
        """Facilities within the budget, given a witness."""

    @abstractmethod
    def extract(self, source: Any, facilities: Collection[Node]) -> Any:
        """A witness, given any facilities within the budget."""

    def size(self, source: Any) -> int | None:
        """The number of nodes that the graph is declared to have, if that is declared."""
        return None

    def gap(self, source: Any) -> Number | None:
        """The e of the identity optimum = budget + e * miss, if the reduction claims one."""
        return None

    def declared_alpha(self, source: Any) -> int:
        """The number of failures that the graph is declared to have."""
        return 1

    def source_of_miss(self, source: Any) -> Any:
        """The source whose miss is that of the gap identity. It has the same witnesses."""
        return source
