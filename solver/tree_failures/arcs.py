"""Which labels fit across each edge, and the graph that is left when some are dropped.

Stepping down to a child, the parent's facilities are sorted again by their ranks there. Nodes of
the child's subtree that the parent's label did not reach may then push the last ones out.
"""

from rftfl.solver.shared.compiled import Ints, compiled_inner
from rftfl.solver.tree_failures.arrays import CHILD, CODE, Arcs, Labels, NoRoom, Tree
from rftfl.solver.tree_failures.labels import FIRST, HIGH, LOW, Trie

UNRANKED = 2**30
# The rows of the scratch table: each node's rank at the child, the child's ranks that are in its
# subtree, and for each rank at the parent, how many of those it has passed.
_RANK, _INSIDE, _PASSED = 0, 1, 2


@compiled_inner
def list_arcs(
    tree: Tree, labels: Labels, trie: Trie, arcs: Arcs, scratch: Ints, stack: Ints
) -> None:
    """Fill in `arcs.start` and `arcs.table`. `scratch` is 3 by n, and full of UNRANKED.

    `stack` has alpha + 4 rows of alpha + 3: a child's label, the next subtree node to try, and the
    length of the label's longest prefix in the trie. The last row holds the parent's label.
    """
    alpha, used = labels.ranks.shape[1] - 1, 0
    rank, inside, passed, above = scratch[_RANK], scratch[_INSIDE], scratch[_PASSED], stack[-1]
    to_try, in_trie = alpha + 1, alpha + 2
    arcs.start[0] = 0
    for u in range(1, len(tree.parent)):
        v, slot = tree.parent[u], arcs.first_slot[u]
        inside_count = _rank_for_edge(tree, labels, u, scratch)
        for label in range(labels.start[v], labels.start[v + 1]):
            if tree.stop[0]:
                raise TimeoutError
            for k in range(alpha + 1):
                above[k] = rank[labels.ball_node[labels.ball_start[v] + labels.ranks[label, k]]]
                _insert(stack[0], k, above[k], stack[0])
            depth, is_new, stack[0, to_try] = 0, True, passed[labels.ranks[label, alpha]]
            while depth >= 0:
                below = stack[depth]
                if is_new:
                    below[in_trie], child = _look_up(trie, u, below, alpha)
                    if below[in_trie] > alpha:
                        if used == len(arcs.table):
                            raise NoRoom
                        arcs.table[used, CHILD] = child
                        arcs.table[used, CODE] = _code(below, above, alpha)
                        used += 1
                q = below[to_try]
                is_new = q < inside_count and inside[q] < below[min(below[in_trie], alpha)]
                if is_new:
                    _insert(below, alpha, inside[q], stack[depth + 1])
                    below[to_try] = stack[depth + 1, to_try] = q + 1
                depth += 1 if is_new else -1
            slot += 1
            arcs.start[slot] = used
        for place in range(labels.ball_start[u], labels.ball_start[u + 1]):
            rank[labels.ball_node[place]] = UNRANKED


@compiled_inner
def _rank_for_edge(tree: Tree, labels: Labels, u: int, scratch: Ints) -> int:
    """Fill in `scratch` for the edge above u, and count the ranks of u that are in its subtree."""
    v, count, passed = tree.parent[u], 0, 0
    for r in range(labels.ball_start[u + 1] - labels.ball_start[u]):
        node = labels.ball_node[labels.ball_start[u] + r]
        scratch[_RANK, node] = scratch[_INSIDE, count] = r
        count += u <= node < tree.end[u]
    for r in range(labels.ball_start[v + 1] - labels.ball_start[v]):
        passed += u <= labels.ball_node[labels.ball_start[v] + r] < tree.end[u]
        scratch[_PASSED, r] = passed
    return count


@compiled_inner
def _insert(ranks: Ints, count: int, rank: int, out: Ints) -> None:
    """The first `count` of the sorted `ranks`, with one more in its place."""
    place = count
    while place and ranks[place - 1] > rank:
        out[place] = ranks[place - 1]
        place -= 1
    out[place] = rank
    for k in range(place):
        out[k] = ranks[k]


@compiled_inner
def _look_up(trie: Trie, u: int, ranks: Ints, alpha: int) -> tuple[int, int]:
    """How many of the ranks u's trie holds and, if that is all of them, their label."""
    row, depth = trie.root[u], 0
    while depth <= alpha and ranks[depth] < trie.rows[row, HIGH]:
        row = trie.rows[row, FIRST] + ranks[depth] - trie.rows[row, LOW]
        depth += 1
    return depth, row


@compiled_inner
def _code(below: Ints, above: Ints, alpha: int) -> int:
    code = 0
    for i in range(alpha - 1, -1, -1):
        position = alpha
        for j in range(alpha):
            position = j if above[j] == below[i] else position
        code = code * (alpha + 1) + position
    return code


@compiled_inner
def keep_arcs(
    tree: Tree, start: Ints, arcs: Arcs, is_useful: Ints, number: Ints, kept: Arcs
) -> None:
    """Copy the useful arcs of the labels that have a new `number`, which is -1 for the others."""
    slot = used = kept.start[0] = 0
    for u in range(1, len(tree.parent)):
        v = tree.parent[u]
        for k in range(start[v + 1] - start[v]):
            if number[start[v] + k] >= 0:
                old = arcs.first_slot[u] + k
                for arc in range(arcs.start[old], arcs.start[old + 1]):
                    child = number[arcs.table[arc, CHILD]]
                    if is_useful[arc] and child >= 0:
                        kept.table[used, CHILD] = child
                        kept.table[used, CODE] = arcs.table[arc, CODE]
                        used += 1
                slot += 1
                kept.start[slot] = used
