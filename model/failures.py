"""The adversary: which facilities to fail so that shipping costs most."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from rftfl.model.distances import Nearest
from rftfl.model.errors import Refused

Losses = Mapping[frozenset[int], int]

# About half a minute of search. The problem contains densest-k-subgraph, so some limit is needed.
MAX_STEPS = 50_000_000


def losses_by_group(demand: Sequence[int], nearest: Nearest) -> Losses:
    """What shipping gains once a whole group of facilities is down.

    A client whose k nearest facilities fail moves from the k-th to the next. The extra shipping
    under any failure is therefore the sum over the groups that it contains.
    """
    losses: Counter[frozenset[int]] = Counter()
    for weight, sites in zip(demand, nearest, strict=True):
        for k in range(1, len(sites)):
            if step := weight * (sites[k][0] - sites[k - 1][0]):
                losses[frozenset(site for _, site in sites[:k])] += step
    return losses


def worst_failure(
    losses: Losses, alpha: int, enough: float = math.inf
) -> tuple[int, frozenset[int]]:
    """The greatest total loss from at most `alpha` failures, and a failure that causes it.

    Branch and bound. Each group shares its loss equally among its members, so no k further
    failures can gain more than the k largest shares together. The search ends early on a
    failure that loses `enough`.
    """
    if alpha == 1 and losses:
        group = max(losses, key=lambda group: (losses[group], -min(group)))
        return losses[group], group
    parts = math.lcm(*range(1, alpha + 1))
    best, best_failed = 0, frozenset[int]()
    stack = [(0, best_failed, list(losses.items()))]
    steps = 0
    while stack and best < enough:
        gained, failed, groups = stack.pop()
        if gained > best:
            best, best_failed = gained, failed
        if not groups:
            continue
        if (steps := steps + len(groups)) > MAX_STEPS:
            raise Refused(f"there are too many ways for {alpha} facilities to fail to price this")
        left = alpha - len(failed)
        if left == 2:
            more, last = _worst_two(groups)
            stack.append((gained + more, failed | last, []))
            continue
        shares: dict[int, int] = {}
        for group, loss in groups:
            share = loss * parts // len(group)
            for site in group:
                shares[site] = shares.get(site, 0) + share
        if gained + sum(heapq.nlargest(left, shares.values())) // parts <= best:
            continue
        site = max(shares, key=lambda site: (shares[site], -site))
        stack.append((gained, failed, [entry for entry in groups if site not in entry[0]]))
        after = [(group - {site} if site in group else group, loss) for group, loss in groups]
        completed = sum(loss for group, loss in after if not group)
        within_reach = [entry for entry in after if 0 < len(entry[0]) < left]
        stack.append((gained + completed, failed | {site}, within_reach))
    return best, best_failed


def _worst_two(groups: Iterable[tuple[frozenset[int], int]]) -> tuple[int, frozenset[int]]:
    """The worst two failures are a group, or else the two that are worst on their own."""
    alone: Counter[int] = Counter()
    together: Counter[frozenset[int]] = Counter()
    for group, loss in groups:
        if len(group) == 1:
            alone[min(group)] += loss
        elif len(group) == 2:
            together[group] += loss
    pairs = [frozenset(heapq.nlargest(2, alone, key=lambda site: (alone[site], -site))), *together]
    options = ((together[pair] + sum(alone[site] for site in pair), pair) for pair in pairs)
    return max(options, key=lambda option: option[0])
