"""The labels that an optimum in a window can have. Each node's are the leaves of a trie of ranks.

A label says that every other nearer node is closed, and the rules of `balls` bound how large such
a hole can be. Free sites are taken to be open, which never hurts.
"""

from typing import NamedTuple

from rftfl.solver.shared.compiled import Ints, compiled_inner, wide
from rftfl.solver.tree_failures.arrays import Labels, LossWindow, NoRoom, Tree
from rftfl.solver.tree_failures.balls import (
    NEAREST,
    NODE,
    RADIUS,
    Ball,
    least_loss,
    opening_pays,
    strands_a_node,
    survey,
)

# A row of the trie: the next rank is from LOW to HIGH - 1, and leads to the rows or, at the last
# level, the labels from FIRST on. The ranks so far are in the columns from PREFIX on.
FIRST, LOW, HIGH, PREFIX = 0, 1, 2, 3


class Nearest(NamedTuple):
    """What is known of each node's nearest facility.

    Its rank is below ranks[v], and its distance at most radius[v]. With rank r, the set costs at
    least least_cost[first[v] + r] with nothing down. ball_size[v] is how large a ball to try first.
    """

    ranks: Ints
    radius: Ints
    first: Ints
    least_cost: Ints
    ball_size: Ints


class Trie(NamedTuple):
    root: Ints
    rows: Ints


@compiled_inner
def limit_nearest(tree: Tree, alpha: int, window: LossWindow, nearest: Nearest, ball: Ball) -> None:
    """Lower `nearest.ranks`, and fill in the radii."""
    nodes = len(tree.parent)
    for v in range(nodes):
        size = min(nearest.ball_size[v], nearest.ranks[v] + 1)
        while True:
            _survey(tree, v, size, ball)
            high = min(size - 1, _past_free_site(tree, ball, 0, size))
            low = 1 if opening_pays(tree, ball, high, alpha, window.lo) else high
            if low < size - 1 or size > nearest.ranks[v]:
                break
            size = min(_larger(size, nodes), nearest.ranks[v] + 1)
        while low < high:
            middle = (low + high) // 2
            if opening_pays(tree, ball, middle, alpha, window.lo):
                high = middle
            else:
                low = middle + 1
        while high and nearest.least_cost[nearest.first[v] + high - 1] + window.lo >= window.cutoff:
            high -= 1
        nearest.ranks[v], nearest.radius[v] = high, ball.distance[0, high - 1] if high else -1


@compiled_inner
def list_labels(
    tree: Tree, window: LossWindow, nearest: Nearest, ball: Ball, trie: Trie, labels: Labels
) -> None:
    """Fill in `trie` and `labels`. The width of `labels.ranks` is alpha + 1."""
    nodes, alpha = len(tree.parent), labels.ranks.shape[1] - 1
    trie.root[0] = labels.start[0] = labels.ball_start[0] = 0
    for v in range(nodes):
        size = min(max(nearest.ball_size[v], nearest.ranks[v] + alpha + 1), nodes)
        while True:
            needed = _list_for_node(tree, v, size, window, nearest, ball, trie, labels)
            if needed >= 0:
                break
            size = nearest.ball_size[v] = _larger(size, nodes)
        start = labels.ball_start[v]
        if start + needed > len(labels.ball_node):
            raise NoRoom
        for rank in range(needed):
            labels.ball_node[start + rank] = ball.links[rank, NODE]
            labels.ball_distance[start + rank] = ball.distance[0, rank]
        labels.ball_start[v + 1] = start + needed


@compiled_inner
def _list_for_node(
    tree: Tree,
    v: int,
    size: int,
    window: LossWindow,
    nearest: Nearest,
    ball: Ball,
    trie: Trie,
    labels: Labels,
) -> int:
    """Grow v's trie level by level. Returns how many ranks it uses, or -1 if `size` is too few."""
    _survey(tree, v, size, ball)
    for i in range(size):
        ball.values[RADIUS, i] = nearest.radius[ball.links[i, NODE]]
    rows, alpha = trie.rows, labels.ranks.shape[1] - 1
    row, end, count, needed = trie.root[v], trie.root[v] + 1, labels.start[v], 0
    if end > len(rows):
        raise NoRoom
    for level in range(alpha + 1):
        level_end = end
        while row < level_end:
            if tree.stop[0]:
                raise TimeoutError
            low, high = 0, nearest.ranks[v]
            if level:
                prefix = rows[row, PREFIX : PREFIX + level]
                floor = nearest.least_cost[nearest.first[v] + prefix[0]]
                low, top = prefix[level - 1] + 1, size - alpha + level
                high = _end_of_ranks(tree, ball, prefix, alpha, top, floor, window)
                if high == top and size < len(tree.parent):
                    return -1
            first = end if level < alpha else count
            if first + high - low > (len(rows) if level < alpha else len(labels.ranks)):
                raise NoRoom
            rows[row, FIRST], rows[row, LOW], rows[row, HIGH] = first, low, high
            if level < alpha:
                end = _extend(rows[row], level, rows[:, PREFIX:])
            else:
                count, needed = _extend(rows[row], level, labels.ranks), max(needed, high)
            row += 1
    trie.root[v + 1], labels.start[v + 1] = end, count
    return needed


@compiled_inner
def _end_of_ranks(
    tree: Tree, ball: Ball, prefix: Ints, alpha: int, top: int, floor: int, window: LossWindow
) -> int:
    """The first rank, up to `top`, that is too far to follow `prefix` in a set that costs at least
    `floor` with nothing down. The further it is, the more the failure of all before it adds."""
    level, opening, nearest = len(prefix), 0, ball.values[NEAREST]
    for i in range(top + alpha - level):
        nearest[i] = ball.distance[prefix[0], i]
    for k in range(level):
        opening += tree.cost[ball.links[prefix[k], NODE]]
        for i in range(top + alpha - level if k else 0):
            nearest[i] = min(nearest[i], ball.distance[prefix[k], i])
    room, low = min(window.hi, window.cutoff - 1 - max(floor, opening)), prefix[level - 1] + 1
    high = _past_free_site(tree, ball, low, top) if room >= window.lo else low
    while low < high:
        r = (low + high) // 2
        if least_loss(ball, r + alpha - level, nearest) > room or strands_a_node(ball, r):
            high = r
        else:
            low = r + 1
    return high


@compiled_inner
def _extend(row: Ints, level: int, out: Ints) -> int:
    """Write a trie row's prefix with each of its next ranks, and return where they end."""
    at: int = wide(row[FIRST])
    for rank in range(row[LOW], row[HIGH]):
        for k in range(level):
            out[at, k] = row[PREFIX + k]
        out[at, level] = rank
        at += 1
    return at


@compiled_inner
def _past_free_site(tree: Tree, ball: Ball, low: int, top: int) -> int:
    for rank in range(low, top):
        if tree.cost[ball.links[rank, NODE]] == 0:
            return rank + 1
    return top


@compiled_inner
def _larger(size: int, nodes: int) -> int:
    return min(size + size // 2 + 1, nodes)


@compiled_inner
def _survey(tree: Tree, v: int, size: int, ball: Ball) -> None:
    if tree.stop[0]:
        raise TimeoutError
    if size > len(ball.links):
        raise MemoryError
    survey(tree, v, size, ball)
