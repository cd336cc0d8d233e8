"""The exact optimum, by a method other than the one whose answer is in question."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.model.instance import Instance
from rftfl.solver.driver import INTERRUPTED, Settings, solve
from rftfl.solver.methods import oracles
from rftfl.verify import judge
from rftfl.verify.contraction import contracted

# Up to this size the judge second-guesses every optimum, in under a millisecond or so.
MOST_NODES_TO_SECOND_GUESS = 5
_MOST_FOR_EXHAUSTIVE_FIRST = 10
_MOST_PLACES = 5


class OracleFault(Exception):
    """One of rftfl's exact methods contradicts the judge."""


class Optimum(NamedTuple):
    cost: Number
    method: str


def exact_optimum(instance: Instance, other_than: str | None, seconds: float) -> Optimum | None:
    """None if no exact method but `other_than` proves it. Each gets up to `seconds`."""
    for method in _candidates(instance):
        if method == other_than:
            continue
        if method == "judge":
            return Optimum(simplest(judge.optimum(instance)), method)
        if method == "contraction":
            if len((small := contracted(instance)).nodes) <= judge.MOST_NODES_TO_SOLVE:
                return Optimum(simplest(judge.optimum(small)), method)
            continue
        with suppress(Refused):
            if (cost := proved_optimum(instance, Settings(method, seconds))) is not None:
                if len(instance.nodes) <= MOST_NODES_TO_SECOND_GUESS:
                    second_guess(instance, cost, method)
                return Optimum(cost, method)
    return None


def proved_optimum(instance: Instance, settings: Settings) -> Number | None:
    found = solve(instance, settings)
    if found.stopped == INTERRUPTED:
        raise KeyboardInterrupt
    return found.cost if found.status == "optimal" else None


def second_guess(instance: Instance, optimum: Number, method: str) -> None:
    if (true := judge.optimum(instance)) != optimum:
        raise OracleFault(f"{method} says {optimum}, but by the definition the optimum is {true}")


def _candidates(instance: Instance) -> Iterator[str]:
    """The exact methods, quickest first. One that does not cover the instance refuses it."""
    if len(instance.nodes) <= _MOST_FOR_EXHAUSTIVE_FIRST:
        yield from ("exhaustive", "judge")
    elif sum(not length for *_, length in instance.edges) >= len(instance.nodes) - _MOST_PLACES:
        yield "contraction"
    yield from oracles(instance.alpha)
