"""All the ways to label a tree, as one hypergraph that every later step walks.

A node's label is the pair of distances to its two nearest facilities. Distances stand in for the
facilities themselves, so the many equal leaves of a star make one label. An *item* is a node, some
of its children, a label, and a mask of the two facilities that those children supply. Each of its
*rules* makes it from two earlier items, adding their costs and their loads on the nearest facility.
"""

from typing import NamedTuple

import numpy as np

from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.tree_one_failure.rooted import Tree

# The items without rules. OPENS + v opens the site v, and OPENS + n + v leaves it closed.
ABSENT, NOTHING, OPENS = 0, 1, 2
# The columns of `Hypergraph.items`.
END, COST, LOAD = 0, 1, 2


class Hypergraph(NamedTuple):
    """Item i adds its own COST and LOAD to one of the rules items[i - 1, END]..items[i, END].

    A rule is (left, right). A negative `right` stands for an item whose facility serves nobody
    above it, so that its load is complete and is not passed on. The last item is the whole tree.
    """

    items: Ints
    rules: Ints


@compiled_inner
def first_made_item(tree: Tree) -> int:
    """The first item that has rules."""
    return OPENS + 2 * len(tree.parent)


@compiled
def site_choices(tree: Tree, graph: Hypergraph) -> Ints:
    """Row 0 marks the sites that some rule opens, and row 1 those that some rule leaves closed."""
    choices = np.zeros(2 * len(tree.parent), np.bool_)
    for rule in range(len(graph.rules)):
        if OPENS <= graph.rules[rule, 0] < first_made_item(tree):
            choices[graph.rules[rule, 0] - OPENS] = True
    return choices.reshape(2, len(tree.parent))
