"""Sites that any set within the budget must open or close, on a tree.

For every node r, cost(R) >= opening(R) + ship(R - r). The least right side, with some sites
forced open or closed, is an ordinary facility location problem. On a tree it is a labelling of
each node with its server, in which neighbours agree unless each is served from its own side of
their edge. One pass up and one down give its optimum under every forced choice, in O(n^2).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from operator import add, sub

from rftfl.model.network import Network

Choice = tuple[int, bool]

_SCENARIOS = 3
_ROUNDS = 3


@dataclass
class Deductions:
    """Every set within the budget costs `lower` or more, obeys `fixed` and avoids `conflicts`."""

    lower: int = 0
    fixed: dict[int, bool] = field(default_factory=dict)
    conflicts: set[tuple[Choice, Choice]] = field(default_factory=set)
    costly_failures: list[int] = field(default_factory=list)


def probe(network: Network, prices: Sequence[Sequence[int]], budget: int) -> Deductions:
    """`prices` is the shipping table. If the result's `lower` passes the budget, no set fits."""
    tree = _Tree(network, prices)
    unfailed = _Relaxation(tree, {}, None)
    ranked = sorted(range(network.size), key=lambda r: -unfailed.least_with(r, False))
    found = Deductions(costly_failures=ranked[:_SCENARIOS])
    for _ in range(_ROUNDS):
        known = len(found.fixed)
        for failed in found.costly_failures:
            relaxation = _Relaxation(tree, found.fixed, failed)
            found.lower = max(found.lower, relaxation.least)
            if found.lower > budget:
                return found
            for site, is_open in product(range(network.size), (False, True)):
                if site not in found.fixed and relaxation.least_with(site, is_open) > budget:
                    found.fixed[site] = not is_open
            found.conflicts.update(relaxation.conflicts(budget))
        if len(found.fixed) == known:
            break
    return found


class _Tree:
    """The tree renumbered depth first, so that the subtree of v is the range v..end[v]."""

    def __init__(self, network: Network, prices: Sequence[Sequence[int]]) -> None:
        self.network = network
        self.nodes: list[int] = []
        self.parent: list[int] = []
        stack = [(0, -1, -1)]
        while stack:
            node, above, position = stack.pop()
            stack += [(v, node, len(self.nodes)) for v, _ in network.neighbours[node] if v != above]
            self.nodes.append(node)
            self.parent.append(position)
        self.position = {node: v for v, node in enumerate(self.nodes)}
        self.end = list(range(1, network.size + 1))
        for v in range(network.size - 1, 0, -1):
            self.end[self.parent[v]] = max(self.end[self.parent[v]], self.end[v])
        self.prices = [[prices[client][site] for site in self.nodes] for client in self.nodes]


class _Relaxation:
    """Least opening(R) + ship(R - failed) over the sets R that obey `fixed`.

    A node is open exactly when it is its own server. A forbidden label costs `ceiling`, which is
    more than any real set does.
    """

    def __init__(self, tree: _Tree, fixed: Mapping[int, bool], failed: int | None) -> None:
        network, size = tree.network, len(tree.nodes)
        self.tree, self.failed = tree, failed
        self.fixed = dict(fixed)
        self.below = [list(row) for row in tree.prices]
        for v, node in enumerate(tree.nodes):
            if node == failed or fixed.get(node) is False:
                self.below[v][v] = network.ceiling
            else:
                if fixed.get(node):
                    self.below[v] = [network.ceiling] * size
                self.below[v][v] = network.cost[node]
        if failed is not None and fixed.get(failed):
            self.below[0] = [value + network.cost[failed] for value in self.below[0]]

        sent_up: dict[int, list[int]] = {}
        for v in range(size - 1, 0, -1):
            row, end = self.below[v], tree.end[v]
            own = min(row[v:end])
            sent_up[v] = [*_at_most(row[:v], own), *row[v:end], *_at_most(row[end:], own)]
            self.below[tree.parent[v]] = list(map(add, self.below[tree.parent[v]], sent_up[v]))

        # above[v][a]: the cost outside v's subtree when a serves v's parent.
        self.above: dict[int, list[int]] = {}
        self.whole = [self.below[0]]
        for v in range(1, size):
            row, end = list(map(sub, self.whole[tree.parent[v]], sent_up[v])), tree.end[v]
            self.above[v] = row
            sent = [*row[:v], *_at_most(row[v:end], min(row[:v] + row[end:])), *row[end:]]
            self.whole.append(list(map(add, self.below[v], sent)))
        self.least = min(self.whole[0])

    def least_with(self, site: int, is_open: bool) -> int:
        """The bound when `site`, which is not fixed, is forced open or closed."""
        if site == self.failed:
            return self.least + is_open * self.tree.network.cost[site]
        v = self.tree.position[site]
        row = self.whole[v]
        return row[v] if is_open else min(row[:v] + row[v + 1 :])

    def conflicts(self, budget: int) -> Iterator[tuple[Choice, Choice]]:
        """Neighbours that cannot both be open, or cannot both be closed."""
        tree = self.tree
        for v, above in self.above.items():
            u, below, end = tree.parent[v], self.below[v], tree.end[v]
            ends = (tree.nodes[u], tree.nodes[v])
            if any(node == self.failed or node in self.fixed for node in ends):
                continue
            if below[v] + above[u] > budget:
                yield (ends[0], True), (ends[1], True)
            outside = above[:u] + above[u + 1 : v] + above[end:]
            closed = [below[a] + above[a] for a in range(len(below)) if a not in (u, v)]
            if outside and end > v + 1:
                closed.append(min(below[v + 1 : end]) + min(outside))
            if min(closed, default=budget + 1) > budget:
                yield (ends[0], False), (ends[1], False)


def _at_most(values: Sequence[int], cap: int) -> list[int]:
    return [value if value < cap else cap for value in values]
