"""Random instances. All their chance comes from one function, `between`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from rftfl.model.chance import Between, one_of, tree_edges
from rftfl.model.errors import InputError, choose
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.reductions.sources.item_problems import drawn_source
from rftfl.reductions.sources.problems import ITEM_PROBLEMS
from rftfl.reductions.variants import CONSTRUCTIONS, THEOREM_CASES, reduction_for
from rftfl.verify.judge import MOST_NODES_TO_SOLVE

Palette = Callable[[], Number]


def _wide(between: Between) -> Palette:
    return lambda: between(0, 3) * 10 ** one_of(between, (0, 3, 9, 17, 30)) + between(0, 2)


def _decimals(between: Between) -> Palette:
    """Numbers that tie once they are rounded: tiny ones, or whole ones with a tiny part."""
    step, most_whole = Fraction(1, 10 ** one_of(between, (8, 11, 14, 18, 30))), between(0, 2)
    return lambda: between(min(most_whole, 1), most_whole) + between(0, 9) * step


NUMBERS: dict[str, Callable[[Between], Palette]] = {
    "ties": lambda between: lambda: one_of(between, (1, 0, 1, 2)),
    "small": lambda between: lambda: between(0, 20),
    "fractions": lambda between: lambda: Fraction(between(0, 24), one_of(between, (1, 2, 3, 10))),
    "wide": _wide,
    "decimals": _decimals,
}
# These can take a cost past 64 bits.
LONG_NUMBERS = ("wide", "decimals")

# The parent of node v, given a small parameter k. None leaves it to chance.
_TREES: dict[str, Callable[[int, int], int] | None] = {
    "path": lambda v, k: v - 1,
    "star": lambda v, k: 0,
    "spider": lambda v, k: max(v - k - 1, 0),
    "caterpillar": lambda v, k: (v - 1) // k * k,
    "balanced": lambda v, k: (v - 1) // k,
    "random": None,
}
CHAINS = "chains"
TREE_SHAPES = (*_TREES, "reduced", CHAINS)
SHAPES = (*TREE_SHAPES, "cyclic")


class Drawn(NamedTuple):
    instance: Instance
    shape: str


@dataclass(frozen=True)
class Recipe:
    """One kind of instance. Its opening costs are multiplied by one of `dearness`."""

    shape: str
    size: int
    alpha: int
    numbers: Sequence[str]
    dearness: Sequence[int] = (1, 1, 5, 25)


@dataclass(frozen=True)
class Space:
    """The instances that may be drawn."""

    max_nodes: int
    max_alpha: int
    shapes: tuple[str, ...]
    numbers: tuple[str, ...]
    min_nodes: int = 2

    def __post_init__(self) -> None:
        for names, known, what in (
            (self.shapes, dict.fromkeys(SHAPES), "shape"),
            (self.numbers, dict.fromkeys(NUMBERS), "kind of numbers"),
        ):
            for name in names or [""]:
                choose(known, name, what)
        if not 2 <= self.min_nodes <= self.max_nodes or self.max_alpha < 1:
            raise InputError("sizes start at 2 nodes, and alpha at 1")

    def recipe(self, between: Between, size: int | None = None) -> Recipe:
        """A third have cycles, if any may. Few failures are the commonest, and few nodes rare.

        Chains are for large cases, which ask for them, unless no other shape is allowed.
        """
        shapes = [shape for shape in self.shapes if shape != CHAINS] or [CHAINS]
        if "cyclic" in shapes:
            shapes += ["cyclic"] * (len(shapes) // 3)
        if size is None:
            size = between(self.min_nodes, self.max_nodes)
            if size < 5 and between(0, 1):
                size = between(size, self.max_nodes)
        most_alpha = min(one_of(between, (1, 2, 3, self.max_alpha)), self.max_alpha, size - 1)
        return Recipe(one_of(between, shapes), size, between(1, most_alpha), self.numbers)


def instance(between: Between, recipe: Recipe) -> Drawn:
    """Nodes are 0..n-1. Where the shape does not fit the size, it is a random tree."""
    shape, size = recipe.shape, recipe.size
    if shape == CHAINS:
        return Drawn(_chains(between, recipe), shape)
    if shape == "reduced" and (tree := _reduced(between, recipe)):
        return Drawn(tree, shape)
    if shape == "reduced" or (shape == "cyclic" and size == 2):
        shape = "random"
    pairs = _pairs(between, shape, size)
    kinds = [one_of(between, recipe.numbers) for _ in range(3)]
    # One kind throughout keeps opening and shipping of a size, so that every number matters.
    kinds = kinds[:1] * 3 if between(0, 1) else kinds
    demand, cost, length = (NUMBERS[kind](between) for kind in kinds)
    dearness = one_of(between, recipe.dearness)
    drawn = Instance(
        nodes=tuple(range(size)),
        demand=tuple(demand() for _ in range(size)),
        cost=tuple(dearness * cost() for _ in range(size)),
        edges=tuple((u, v, length()) for u, v in pairs),
        alpha=recipe.alpha,
    )
    return Drawn(drawn, shape)


def _pairs(between: Between, shape: str, size: int) -> list[tuple[int, int]]:
    parent, k = _TREES.get(shape), between(2, 3)
    pairs = {(parent(v, k), v) for v in range(1, size)} if parent else {*tree_edges(between, size)}
    if shape == "cyclic":
        free = [(u, v) for v in range(size) for u in range(v) if (u, v) not in pairs]
        pairs.update(one_of(between, free) for _ in range(between(1, size)))
    return sorted(pairs)


def _chains(between: Between, recipe: Recipe) -> Instance:
    """A few places, each a chain of zero-length edges, so that the judge can solve it contracted.

    Among `wide` numbers, a few are instead raised to about a machine word, or far past it.
    """
    size, most_places = recipe.size, MOST_NODES_TO_SOLVE // (recipe.alpha + 1)
    starts = {between(1, size - 1) for _ in range(between(1, max(most_places - 1, 1)))}
    kind = one_of(between, recipe.numbers)
    is_raised = "wide" in recipe.numbers and between(0, 3) > 0
    number = NUMBERS["small" if is_raised else kind](between)
    demand: list[Number] = [0] * size
    for v in (0, *sorted(starts), between(0, size - 1)):
        demand[v] = number()
    least_cost = number()
    cost = [least_cost + number() for _ in range(size)]
    length: Palette = number if between(0, 1) else lambda: 1
    edges = [
        (one_of(between, (v - 1, v - 1, between(0, v - 1))), v, length())
        if v in starts
        else (v - 1, v, 0)
        for v in range(1, size)
    ]
    if is_raised:
        bits = one_of(between, (between(54, 66), between(54, 110)))
        v, raised = one_of(between, (0, *sorted(starts))), between(2**bits, 2 ** (bits + 1))
        demand[v] += raised
        if not between(0, 3):
            cost = [each * raised // 64 + between(0, 9) for each in cost]
        if v and not between(0, 3):
            edges[v - 1] = (edges[v - 1][0], v, between(1, raised))
    return Instance(tuple(range(size)), tuple(demand), tuple(cost), tuple(edges), recipe.alpha)


def _reduced(between: Between, recipe: Recipe) -> Instance | None:
    """A reduced tree of at most the recipe's size, with nothing that tells it is one."""
    fitting = [c for name in THEOREM_CASES if (c := CONSTRUCTIONS[name]).size.at(1) <= recipe.size]
    if not fitting:
        return None
    construction = one_of(between, fitting)
    legs = min((recipe.size - len(construction.hub)) // len(construction.leg), 8)
    origin = drawn_source(between, legs, ITEM_PROBLEMS, False)
    if "wide" not in recipe.numbers and max(origin.items) > 10**6:
        return None
    integer = "fractions" not in recipe.numbers or bool(between(0, 1))
    tree = reduction_for(construction.name, integer=integer).instance(origin)
    return replace(tree, nodes=tuple(range(len(tree.nodes))), budget=None, name="", extra={})
