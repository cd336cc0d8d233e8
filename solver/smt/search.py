"""Decide and optimise with Z3, adding failure scenarios only as models turn out to need them."""

from collections.abc import Iterator, Sequence

from rftfl.model.cost import price
from rftfl.model.distances import shipping_table
from rftfl.solver.shared.task import Progress, Task
from rftfl.solver.smt.probing import Deductions, probe


def search(task: Task) -> Iterator[Progress]:
    network = task.network
    prices = shipping_table(network)
    scenarios: list[frozenset[int]] = []
    if task.budget is not None:
        yield from _decide(task, prices, min(task.budget, network.ceiling - 1), scenarios)
        return
    # An optimum is proved by a final unsat. Z3's own optimiser is not relied on.
    lower, halve = 0, task.start is None
    upper = network.ceiling if task.start is None else price(network, task.start).total
    while lower < (cutoff := upper if upper == network.ceiling else task.cutoff(upper)):
        budget = (lower + cutoff - 1) // 2 if halve else cutoff - 1
        for progress in _decide(task, prices, budget, scenarios):
            lower = max(lower, progress.lower)
            upper = upper if progress.sites is None else min(upper, progress.cost)
            yield progress
        # Halving alone would take a step for every bit, so each no is followed by a direct try.
        halve = lower <= budget


def _decide(
    task: Task, prices: Sequence[Sequence[int]], budget: int, scenarios: list[frozenset[int]]
) -> Iterator[Progress]:
    """End with a set within the budget or a bound above it. `scenarios` is extended."""
    from rftfl.solver.smt.encoding import Formula

    network = task.network
    known = probe(network, prices, budget) if task.probing and network.is_tree else Deductions()
    yield Progress(min(known.lower, budget + 1), by="probing")
    if known.lower > budget:
        return
    formula = Formula(network, prices, budget, known)
    for failed in dict.fromkeys([*(frozenset([r]) for r in known.costly_failures), *scenarios]):
        formula.add_scenario(failed)
    while (sites := formula.solve()) is not None:
        priced = price(network, sites)
        yield Progress(0, sites, priced.total)
        if priced.total <= budget:
            return
        scenarios.append(priced.failed)
        formula.add_scenario(priced.failed)
    yield Progress(budget + 1)
