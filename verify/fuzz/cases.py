"""Hypothesis strategies for instances and source problems."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from hypothesis import strategies as st

from rftfl.model.errors import InputError, choose
from rftfl.model.exact import Number
from rftfl.model.instance import Instance
from rftfl.reductions.sources.problems import PROBLEMS, Source
from rftfl.reductions.variants import CONSTRUCTIONS, reduction_for

NUMBERS: dict[str, st.SearchStrategy[Number]] = {
    "ties": st.sampled_from([1, 0, 1, 2]),
    "small": st.integers(0, 20),
    "fractions": st.builds(Fraction, st.integers(0, 24), st.sampled_from([1, 2, 3, 10])),
    "wide": st.builds(
        lambda digit, power, off: digit * 10**power + off,
        st.integers(0, 3),
        st.sampled_from([0, 3, 9, 17, 30]),
        st.integers(0, 2),
    ),
}

# The parent of node v, given a small parameter k. None leaves it to chance.
_TREES: dict[str, Callable[[int, int], int] | None] = {
    "path": lambda v, k: v - 1,
    "star": lambda v, k: 0,
    "spider": lambda v, k: max(v - k - 1, 0),
    "caterpillar": lambda v, k: (v - 1) // k * k,
    "balanced": lambda v, k: (v - 1) // k,
    "random": None,
}
TREE_SHAPES = (*_TREES, "reduced")
SHAPES = (*TREE_SHAPES, "cyclic")


@st.composite
def sources(
    draw: st.DrawFn, max_items: int = 5, problems: Sequence[str] = tuple(PROBLEMS)
) -> Source:
    """Planted yes-instances, their off-by-one twins, and arbitrary ones."""
    problem = draw(st.sampled_from(problems))
    item = st.integers(1, draw(st.sampled_from([4, 12, 1000, 10**30])))
    items = [draw(item) for _ in range(draw(st.integers(1, max_items)))]
    chosen = sum(value for value in items if draw(st.booleans()))
    off = draw(st.sampled_from([0, 1, 0, -1, None]))
    if problem == "subset-sum":
        target = draw(st.integers(0, sum(items) + 2)) if off is None else max(chosen + off, 0)
        return Source(problem, items, target)
    if off is not None and len(items) < max_items:
        items.append(abs(sum(items) - 2 * chosen + 2 * off))
    return Source(problem, items)


@st.composite
def instances(
    draw: st.DrawFn,
    min_nodes: int = 2,
    max_nodes: int = 10,
    max_alpha: int = 3,
    shapes: Sequence[str] = SHAPES,
    numbers: Sequence[str] = tuple(NUMBERS),
) -> Instance:
    """Instances of the named shapes, with the named kinds of numbers. Nodes are 0..n-1."""
    for name in shapes:
        choose(dict.fromkeys(SHAPES), name, "shape")
    kinds = st.sampled_from([choose(NUMBERS, name, "kind of numbers") for name in numbers])
    if not 2 <= min_nodes <= max_nodes or max_alpha < 1:
        raise InputError("sizes start at 2 nodes, and alpha at 1")
    shape, size = draw(st.sampled_from(shapes)), draw(st.integers(min_nodes, max_nodes))
    if shape == "reduced" and (tree := _reduced(draw, max_nodes, numbers)):
        return tree
    pairs = _pairs(draw, shape, size)
    demand, cost, length = draw(kinds), draw(kinds), draw(kinds)
    dearness = draw(st.sampled_from([1, 1, 5, 25]))
    return Instance(
        nodes=tuple(range(size)),
        demand=tuple(draw(demand) for _ in range(size)),
        cost=tuple(dearness * draw(cost) for _ in range(size)),
        edges=tuple((u, v, draw(length)) for u, v in pairs),
        alpha=min(draw(st.sampled_from([1, *range(1, max_alpha + 1)])), size - 1),
    )


def _pairs(draw: st.DrawFn, shape: str, size: int) -> list[tuple[int, int]]:
    parent, k = _TREES.get(shape), draw(st.integers(2, 3))
    pairs = {(parent(v, k) if parent else draw(st.integers(0, v - 1)), v) for v in range(1, size)}
    for _ in range(draw(st.integers(1, size)) if shape == "cyclic" else 0):
        v = draw(st.integers(1, size - 1))
        pairs.add((draw(st.integers(0, v - 1)), v))
    return sorted(pairs)


def _reduced(draw: st.DrawFn, max_nodes: int, numbers: Sequence[str]) -> Instance | None:
    """A reduced tree with nothing that tells it is one, if one fits."""
    fitting = [c for c in CONSTRUCTIONS.values() if c.size.at(1) <= max_nodes]
    if not fitting:
        return None
    construction = draw(st.sampled_from(fitting))
    source = draw(sources(min((max_nodes - len(construction.hub)) // len(construction.leg), 8)))
    if "wide" not in numbers and max(source.items) > 10**6:
        return None
    integer = "fractions" not in numbers or draw(st.booleans())
    tree = reduction_for(construction.name, integer=integer).instance(source)
    return replace(tree, nodes=tuple(range(len(tree.nodes))), budget=None, name="", extra={})
