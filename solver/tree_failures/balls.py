"""One node's surroundings, and what they show about any label that it could have.

Nodes are ranked by (distance, edges, number). Crossing an edge keeps that order on each side of
it, and a node ranks after all those on the way to it.
"""

from typing import NamedTuple

from rftfl.solver.shared.compiled import Ints, compiled_inner
from rftfl.solver.tree_failures.arrays import Tree

NODE, VIA, HOPS, NEXT_EDGE = 0, 1, 2, 3
DEMAND, RADIUS, NEAREST, SAVING = 0, 1, 2, 3


class Ball(NamedTuple):
    """Scratch tables, by rank. distance[i, j] joins two ranks, and hole[r, i] is how far rank i
    is from the nearest node of rank r or more. `links` and `values` have the columns above."""

    links: Ints
    values: Ints
    distance: Ints
    hole: Ints


@compiled_inner
def survey(tree: Tree, v: int, size: int, ball: Ball) -> None:
    """Fill in the `size` nodes nearest to v."""
    links, distance, hole = ball.links, ball.distance, ball.hole
    links[0, NODE], links[0, VIA], links[0, HOPS], links[0, NEXT_EDGE] = (
        v,
        -1,
        0,
        tree.first_edge[v],
    )
    distance[0, 0] = 0
    for rank in range(1, size):
        via, best = -1, (tree.never, 0, 0)
        for i in range(rank):
            edge = _unused_edge(tree, links, i)
            if edge >= 0:
                key = (distance[0, i] + tree.length[edge], links[i, HOPS], tree.neighbour[edge])
                if key < best:
                    via, best = i, key
        node, length = best[2], best[0] - distance[0, via]
        links[via, NEXT_EDGE] += 1
        links[rank, NODE], links[rank, VIA] = node, links[via, NODE]
        links[rank, HOPS], links[rank, NEXT_EDGE] = best[1] + 1, tree.first_edge[node]
        for i in range(rank):
            distance[rank, i] = distance[i, rank] = distance[via, i] + length
        distance[rank, rank] = 0
    last = size - 1
    for i in range(size):
        ball.values[DEMAND, i], hole[last, i] = tree.demand[links[i, NODE]], distance[last, i]
    for j in range(size):
        way_out = _unused_edge(tree, links, j)
        for i in range(last if way_out >= 0 else 0):
            hole[last, i] = min(hole[last, i], distance[j, i] + tree.length[way_out])
    for r in range(last - 1, -1, -1):
        for i in range(r):
            hole[r, i] = min(hole[r + 1, i], distance[r, i])


@compiled_inner
def _unused_edge(tree: Tree, links: Ints, i: int) -> int:
    """The shortest edge from rank i that leaves the ball so far, or -1."""
    edge, end = links[i, NEXT_EDGE], tree.first_edge[links[i, NODE] + 1]
    if edge < end and tree.neighbour[edge] == links[i, VIA]:
        edge = links[i, NEXT_EDGE] = edge + 1
    return edge if edge < end else -1


@compiled_inner
def least_loss(ball: Ball, r: int, before: Ints) -> int:
    """What the ranks below r pay more, at least, when none of them is a live facility, if rank i
    had one within before[i]."""
    loss, hole, demand = 0, ball.hole[r], ball.values[DEMAND]
    for i in range(r):
        loss += demand[i] * max(hole[i] - before[i], 0)
    return loss


@compiled_inner
def strands_a_node(ball: Ball, r: int) -> bool:
    """Whether some node is past its RADIUS, if the only facilities below rank r are at NEAREST."""
    stranded, hole = False, ball.hole[r]
    for i in range(r):
        stranded |= min(hole[i], ball.values[NEAREST, i]) > ball.values[RADIUS, i]
    return stranded


@compiled_inner
def opening_pays(tree: Tree, ball: Ball, r: int, alpha: int, lo: int) -> bool:
    """Whether a set with no facility below rank r is improved by opening some there.

    If alpha + 1 sites each save more than all of them cost, one survives and pays. Alpha of them
    are enough if they also cost less than `lo`, since their joint failure leaves the old set whole.
    """
    saving, cheapest = ball.values[SAVING], ball.values[NEAREST]
    for i in range(r):
        saving[i] = least_loss(ball, r, ball.distance[i])
    for taken in range(1, r + 1):
        best = 0
        for i in range(r):
            best = i if saving[i] > saving[best] else best
        saved, cost, place = (
            saving[best],
            tree.cost[ball.links[best, NODE]],
            min(taken, alpha + 2) - 1,
        )
        saving[best] = -1
        while place and cheapest[place - 1] > cost:
            cheapest[place] = cheapest[place - 1]
            place -= 1
        cheapest[place] = cost
        total = 0
        for i in range(min(taken, alpha)):
            total += cheapest[i]
        if taken >= alpha and total < min(saved, lo):
            return True
        if taken > alpha and total + cheapest[alpha] < saved:
            return True
    return False
