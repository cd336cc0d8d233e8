"""The cost of a facility set: opening, plus shipping after the worst failure."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from rftfl.model.distances import nearest_sites
from rftfl.model.errors import InputError
from rftfl.model.exact import Number
from rftfl.model.failures import losses_by_group, worst_failure
from rftfl.model.instance import Instance, Node
from rftfl.model.network import Network


@dataclass(frozen=True)
class Cost:
    """`cost` = `opening` + `shipping` (nothing down) + `backup` (added by `worst_failure`)."""

    cost: Number
    opening: Number
    shipping: Number
    backup: Number
    worst_failure: tuple[Node, ...]


class Price(NamedTuple):
    """A `Cost` in a network's integers and indices."""

    opening: int
    shipping: int
    backup: int
    failed: frozenset[int]

    @property
    def total(self) -> int:
        return self.opening + self.shipping + self.backup


def price(network: Network, sites: Collection[int], enough: int | None = None) -> Price:
    """Price a set of more than alpha sites. The worst failure has exactly alpha of them.

    With `enough`, any failure that brings the total that high may stand in for the worst.
    """
    alpha = network.alpha
    if len(sites) <= alpha:
        raise InputError(
            f"infeasible: with alpha {alpha} at least {alpha + 1} facilities must be open, "
            f"not {len(sites)}"
        )
    nearest = nearest_sites(network, sites, alpha + 1)
    opening = sum(network.cost[site] for site in sites)
    shipping = sum(w * near[0][0] for w, near in zip(network.demand, nearest, strict=True))
    room = math.inf if enough is None else enough - opening - shipping
    backup, failed = worst_failure(losses_by_group(network.demand, nearest), alpha, room)
    # Failing more never helps, so any others may fill the set up.
    filler = sorted(site for site in sites if site not in failed)[: alpha - len(failed)]
    return Price(opening, shipping, backup, failed.union(filler))


def cost_of(instance: Instance, facilities: Iterable[Node]) -> Cost:
    """The exact cost of opening `facilities`, with its breakdown."""
    network = instance.network
    priced = price(network, instance.indices(facilities))
    return Cost(
        cost=network.value(priced.total),
        opening=network.value(priced.opening),
        shipping=network.value(priced.shipping),
        backup=network.value(priced.backup),
        worst_failure=instance.names(priced.failed),
    )
