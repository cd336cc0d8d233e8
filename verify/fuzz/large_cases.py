"""Instances above ten nodes, kept to those whose optimum a second method finds in a moment."""

from dataclasses import replace

from rftfl.solver.cpsat.search import is_installed
from rftfl.solver.exhaustive.search import MAX_NODES
from rftfl.solver.methods import programme_of
from rftfl.verify.fuzz.cases import LONG_NUMBERS, Between, Recipe, Space

SMALL = 10
_TRIES = 40
_MOST_WITH_DEAR_SITES = {"cpsat": 14, "tree-failures": 40}


def large_recipe(between: Between, space: Space, size: int, subject: str | None) -> Recipe:
    """A recipe of this size, or of the largest size in reach. `subject` is a built-in method."""
    short = tuple(kind for kind in space.numbers if kind not in LONG_NUMBERS)
    while size > SMALL:
        for _ in range(_TRIES):
            recipe = space.recipe(between, size)
            for numbers in (space.numbers, short) if short else (space.numbers,):
                if oracle := _oracle(replace(recipe, numbers=numbers), subject):
                    is_cheap = size > _MOST_WITH_DEAR_SITES.get(oracle, size)
                    dearness = (1,) if is_cheap else recipe.dearness
                    return replace(recipe, numbers=numbers, dearness=dearness)
        size -= 1 + size // 50
    return space.recipe(between, SMALL)


def _oracle(recipe: Recipe, subject: str | None) -> str | None:
    is_tree, alpha = recipe.shape != "cyclic", recipe.alpha
    is_long = bool(set(recipe.numbers) & set(LONG_NUMBERS))
    most_nodes = {
        "tree": (40 if is_long else 100_000) * (is_tree and alpha == 1),
        "exhaustive": 13 if is_long else 21,
        "tree-failures": {1: 300, 2: 100, 3: 100}.get(alpha, 0) * (is_tree and not is_long),
        "cpsat": {1: 60, 2: 26}.get(alpha, 14) * (is_installed() and not is_long),
    }
    if subject == "auto":
        subject = "tree" if is_tree else "exhaustive" if recipe.size <= MAX_NODES else "cpsat"
    most_nodes.pop(programme_of(subject or "", alpha), None)
    return next((name for name, most in most_nodes.items() if recipe.size <= most), None)
