"""What a client pays, as a sum over runs of closed sites. Every model of the problem uses it.

A client pays its nearest live site's price, plus the step to the next price for each run of
nearest sites that are all closed. Equal runs share one variable, whichever client or failure asks.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

V = TypeVar("V")


class Runs(Generic[V]):
    """`define(shorter, sites)` makes the variable of a run: one that must be true if `sites` are
    all closed and the variable `shorter`, unless that is None, is true."""

    def __init__(self, define: Callable[[V | None, list[int]], V]) -> None:
        self._define = define
        self._variables: dict[int, V] = {}

    def steps(self, offers: Iterable[tuple[int, int]]) -> Iterator[tuple[V | None, int]]:
        """From (price, site), cheapest first, to (run, what it adds). None is always paid.

        The client pays no more than the last price, whether that site is open or not.
        """
        paid, members, run, passed = 0, 0, None, list[int]()
        for price, site in offers:
            if price > paid:
                if passed:
                    if members not in self._variables:
                        self._variables[members] = self._define(run, passed)
                    run, passed = self._variables[members], []
                yield run, price - paid
                paid = price
            members |= 1 << site
            passed.append(site)
