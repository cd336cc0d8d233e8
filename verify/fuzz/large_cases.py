"""Instances above ten nodes, kept to those whose optimum a second method finds in a moment."""

from dataclasses import replace

from rftfl.model.chance import Between
from rftfl.solver.methods import Kind, likely_choice, oracles, programme_of
from rftfl.verify.fuzz.cases import LONG_NUMBERS, Recipe, Space

SMALL = 10
_TRIES = 40


def large_recipe(between: Between, space: Space, size: int, subject: str | None) -> Recipe:
    """A recipe of this size, or of the largest size in reach. `subject` is a built-in method."""
    short = tuple(kind for kind in space.numbers if kind not in LONG_NUMBERS)
    while size > SMALL:
        for _ in range(_TRIES):
            recipe = space.recipe(between, size)
            for numbers in (space.numbers, short) if short else (space.numbers,):
                for dearness in (recipe.dearness, (1,)):
                    candidate = replace(recipe, numbers=numbers, dearness=dearness)
                    if _has_oracle(candidate, subject):
                        return candidate
        size -= 1 + size // 50
    return space.recipe(between, SMALL)


def _has_oracle(recipe: Recipe, subject: str | None) -> bool:
    is_long = bool(set(recipe.numbers) & set(LONG_NUMBERS))
    kind = Kind(recipe.shape != "cyclic", recipe.alpha, is_long, max(recipe.dearness) > 1)
    if subject == "auto":
        subject = likely_choice(kind.is_tree, recipe.size)
    own = programme_of(subject or "", kind.alpha)
    return any(recipe.size <= reach(kind) for n, reach in oracles(kind.alpha).items() if n != own)
