"""The table of constructions, and the way back from a reduced instance to what made it."""

from rftfl.model.errors import InputError, at, choose
from rftfl.model.instance import Instance
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.spider import SpiderReduction
from rftfl.reductions.unit_demand import UNIT_DEMAND
from rftfl.reductions.unit_length import UNIT_LENGTH

CONSTRUCTIONS = {construction.name: construction for construction in (UNIT_LENGTH, UNIT_DEMAND)}


def reduction_for(variant: str, *, integer: bool = False) -> SpiderReduction:
    """The built-in reduction called `variant`, in the fractional or the whole-number form."""
    return SpiderReduction(choose(CONSTRUCTIONS, variant, "variant"), integer)


def origin_of(instance: Instance) -> tuple[Source, SpiderReduction]:
    """The source and the reduction that a reduced instance records."""
    if "source" not in instance.extra or "variant" not in instance.extra:
        raise InputError('not a reduced instance: there is no "source" and "variant" under "graph"')
    with at("graph.source"):
        source = Source.from_json(instance.extra["source"])
    integer = bool(instance.extra.get("integer"))
    return source, reduction_for(instance.extra["variant"], integer=integer)
