"""Draw from a strategy so that the seed alone fixes the examples.

Hypothesis's own generator mixes in constants from whichever modules a process has imported, so
two workers could draw different examples from one seed. This backend uses the seed and no more.
"""

import random
from contextvars import ContextVar
from typing import Any, TypeVar

import hypothesis
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider
from hypothesis.strategies import SearchStrategy

T = TypeVar("T")

_generator: ContextVar[random.Random] = ContextVar("generator")


class SeededProvider(PrimitiveProvider):
    """Uniform booleans and bounded integers, which is all that rftfl's strategies ask for."""

    def draw_boolean(self, p: float = 0.5) -> bool:
        return _generator.get().random() < p

    def draw_integer(self, min_value: Any = None, max_value: Any = None, **_: Any) -> int:
        return _generator.get().randint(min_value, max_value)

    def _unused(self, *_: Any, **__: Any) -> Any:
        raise TypeError("only booleans and bounded integers can be drawn")

    draw_float = draw_string = draw_bytes = _unused


AVAILABLE_PROVIDERS["rftfl"] = f"{__name__}.SeededProvider"


def sample(strategy: SearchStrategy[T], count: int, seed: str) -> list[T]:
    drawn: list[T] = []

    @hypothesis.seed(0)
    @hypothesis.settings(
        backend="rftfl",
        max_examples=count + 1,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(value: T) -> None:
        drawn.append(value)

    _generator.set(random.Random(seed))
    collect()
    return drawn[-count:] if count else []  # The first is always the simplest example.
