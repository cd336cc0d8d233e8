"""Instances above ten nodes, kept to those whose optimum a second method finds in a moment."""

from dataclasses import replace

from rftfl.model.chance import Between, one_of
from rftfl.solver.methods import Kind, likely_choice, oracles, programme_of
from rftfl.verify.fuzz.cases import CHAINS, LONG_NUMBERS, Recipe, Space

SMALL = 10
_TRIES = 40
_LONG_CHAIN = 100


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


def chains_recipe(between: Between, space: Space, size: int, subject: str | None) -> Recipe:
    """Their optimum is known at any size, so only the subject's own reach holds them back."""
    if space.max_nodes >= _LONG_CHAIN:
        longest = min(space.max_nodes, 3 * _LONG_CHAIN)
        size = max(size, between(2 * longest // 3, longest))
    alpha = min(one_of(between, (1, 1, 1, 1, 2, 4)), space.max_alpha)
    recipe = Recipe(CHAINS, size, alpha, space.numbers)
    if reach := oracles(alpha).get(_programme(recipe, subject)):
        size = min(size, max(reach(_kind(recipe)), SMALL + 1))
    return replace(recipe, size=size)


def _has_oracle(recipe: Recipe, subject: str | None) -> bool:
    kind, own = _kind(recipe), _programme(recipe, subject)
    return any(recipe.size <= reach(kind) for n, reach in oracles(kind.alpha).items() if n != own)


def _kind(recipe: Recipe) -> Kind:
    is_long, is_dear = bool(set(recipe.numbers) & set(LONG_NUMBERS)), max(recipe.dearness) > 1
    return Kind(recipe.shape != "cyclic", recipe.alpha, is_long, is_dear, recipe.shape == CHAINS)


def _programme(recipe: Recipe, subject: str | None) -> str:
    if subject == "auto":
        subject = likely_choice(recipe.shape != "cyclic", recipe.size)
    return programme_of(subject or "", recipe.alpha)
