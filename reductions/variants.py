"""The table of constructions, and the way back from a reduced instance to what made it."""

from rftfl.model.errors import InputError, at, choose
from rftfl.model.instance import Instance
from rftfl.reductions import many_failures
from rftfl.reductions.sources.equations import Equations
from rftfl.reductions.sources.problems import AnySource, source_from_json
from rftfl.reductions.spider import SpiderReduction
from rftfl.reductions.unit_demand import UNIT_DEMAND
from rftfl.reductions.unit_length import UNIT_LENGTH

# The spiders, which are the two cases of the paper's theorem.
CONSTRUCTIONS = {construction.name: construction for construction in (UNIT_LENGTH, UNIT_DEMAND)}
VARIANTS = (*CONSTRUCTIONS, many_failures.NAME)

BuiltinReduction = SpiderReduction | many_failures.ManyFailures


def reduction_for(
    variant: str, *, integer: bool = False, alpha: int | None = None
) -> BuiltinReduction:
    """The built-in reduction called `variant`, in the fractional or the whole-number form.

    "many-failures" is always whole, and the only one that takes an `alpha` above 1.
    """
    choose(dict.fromkeys(VARIANTS), variant, "variant")
    if variant == many_failures.NAME:
        return many_failures.ManyFailures(alpha)
    if alpha not in (None, 1):
        raise InputError(f"{variant} has one failure; alpha {alpha} needs --variant many-failures")
    return SpiderReduction(CONSTRUCTIONS[variant], integer)


def default_variants(source: AnySource) -> tuple[str, ...]:
    return (many_failures.NAME,) if isinstance(source, Equations) else tuple(CONSTRUCTIONS)


def origin_of(instance: Instance) -> tuple[AnySource, BuiltinReduction]:
    """The source and the reduction that a reduced instance records."""
    extra = instance.extra
    if "source" not in extra or "variant" not in extra:
        raise InputError('not a reduced instance: there is no "source" and "variant" under "graph"')
    with at("graph.source"):
        source = source_from_json(extra["source"])
    alpha = extra.get("failures") if extra["variant"] == many_failures.NAME else None
    return source, reduction_for(extra["variant"], integer=bool(extra.get("integer")), alpha=alpha)
