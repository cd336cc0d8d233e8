"""The cost of a witness, by the judge wherever the size allows."""

from collections.abc import Iterable

from rftfl.model.cost import cost_of
from rftfl.model.exact import Number, simplest
from rftfl.model.instance import Instance, Node
from rftfl.verify import judge


def repriced(instance: Instance, facilities: Iterable[Node]) -> Number:
    """Raises InputError for an unknown node or an infeasible set, as `cost_of` does."""
    sites = instance.indices(facilities)
    if judge.can_price(instance, len(sites)):
        return simplest(judge.cost(instance, sites))
    return cost_of(instance, instance.names(sites)).cost
