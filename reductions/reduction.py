"""What every reduction provides."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, Literal

from rftfl.model.exact import Number
from rftfl.model.instance import Instance, Node

if TYPE_CHECKING:
    import networkx as nx


class Reduction(ABC):
    """A map from source instances to trees with a budget, and witnesses both ways.

    A `source` is a `Source` or, for a reduction that takes them, `Equations`. `uniform` names the
    quantity that is promised to be 1 throughout, together with one common opening cost.
    """

    name: str = "reduction"
    uniform: Literal["length", "demand"] | None = None

    @abstractmethod
    def instance(self, source: Any) -> "Instance | nx.Graph":
        """A tree whose optimum is within its budget exactly when `source` is a yes."""

    @abstractmethod
    def forward(self, source: Any, subset: Collection[int]) -> Collection[Node]:
        """Facilities within the budget, given the item positions of a witness."""

    @abstractmethod
    def extract(self, source: Any, facilities: Collection[Node]) -> Collection[int]:
        """The item positions of a witness, given any facilities within the budget."""

    @abstractmethod
    def size(self, source: Any) -> int:
        """The number of nodes that the tree is declared to have."""

    def gap(self, source: Any) -> Number | None:
        """The e of the identity optimum = budget + e * miss, if the reduction claims one."""
        return None

    def declared_alpha(self, source: Any) -> int:
        """The number of failures that the tree is declared to have."""
        return 1

    def source_of_miss(self, source: Any) -> Any:
        """The source whose miss is that of the gap identity. It has the same witnesses."""
        return source
