"""The table of constructions, and the way back from a reduced instance to what made it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rftfl.model.errors import InputError, at, choose
from rftfl.model.instance import Instance
from rftfl.reductions import many_failures
from rftfl.reductions.sources.equations import EQUATIONS
from rftfl.reductions.sources.problems import ITEM_PROBLEMS, AnySource
from rftfl.reductions.sources.table import problem_of, source_from_json
from rftfl.reductions.spider import SpiderReduction
from rftfl.reductions.unit_demand import UNIT_DEMAND
from rftfl.reductions.unit_length import UNIT_LENGTH

# The spiders. The cases of the paper's theorem are what a command takes if none is named.
CONSTRUCTIONS = {construction.name: construction for construction in (UNIT_LENGTH, UNIT_DEMAND)}
THEOREM_CASES = (UNIT_LENGTH.name, UNIT_DEMAND.name)

BuiltinReduction = SpiderReduction | many_failures.ManyFailures


class Variant(NamedTuple):
    """`make` takes `integer` and `alpha`. `problems` are the source problems that it accepts."""

    make: Callable[[bool, int | None], BuiltinReduction]
    problems: tuple[str, ...]


def _spider(name: str, integer: bool, alpha: int | None) -> SpiderReduction:
    if alpha not in (None, 1):
        raise InputError(f"{name} has one failure; alpha {alpha} needs --variant many-failures")
    return SpiderReduction(CONSTRUCTIONS[name], integer)


VARIANTS = {
    **{name: Variant(partial(_spider, name), ITEM_PROBLEMS) for name in CONSTRUCTIONS},
    many_failures.NAME: Variant(
        lambda _, alpha: many_failures.ManyFailures(alpha), (*ITEM_PROBLEMS, EQUATIONS)
    ),
}


def reduction_for(
    variant: str, *, integer: bool = False, alpha: int | None = None
) -> BuiltinReduction:
    """The built-in reduction called `variant`, in the fractional or the whole-number form.

    "many-failures" is always whole, and the only one that takes an `alpha` above 1.
    """
    return choose(VARIANTS, variant, "variant").make(integer, alpha)


def reduction_from(
    source: AnySource, variant: str, integer: bool, alpha: int | None
) -> BuiltinReduction:
    """As `reduction_for`, but a source that it does not take is bad input."""
    problem_of(source)
    if source.problem not in choose(VARIANTS, variant, "variant").problems:
        others = " or ".join(default_variants(source))
        raise InputError(f"{variant} does not take {source.problem}; use --variant {others}")
    return reduction_for(variant, integer=integer, alpha=alpha)


def default_variants(source: AnySource) -> list[str]:
    """The theorem's cases if they take the source, and otherwise whichever variants do."""
    taking = [name for name, variant in VARIANTS.items() if source.problem in variant.problems]
    return [name for name in taking if name in THEOREM_CASES] or taking


def origin_of(instance: Instance) -> tuple[AnySource, BuiltinReduction]:
    """The source and the reduction that a reduced instance records."""
    extra = instance.extra
    if "source" not in extra or "variant" not in extra:
        raise InputError('not a reduced instance: there is no "source" and "variant" under "graph"')
    with at("graph.source"):
        source = source_from_json(extra["source"])
    alpha = extra.get("failures") if extra["variant"] == many_failures.NAME else None
    return source, reduction_for(extra["variant"], integer=bool(extra.get("integer")), alpha=alpha)
