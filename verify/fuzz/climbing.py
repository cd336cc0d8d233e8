"""The search for a bad ratio: simulated annealing over small trees."""

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from rftfl.model.chance import tree_edges
from rftfl.model.instance import Instance
from rftfl.verify.fuzz.solver_target import SolverTarget
from rftfl.verify.fuzz.target import Batch, Outcome

_LARGEST = 10**7
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.1, 0.005


@dataclass(frozen=True)
class ClimbingTarget(SolverTarget):
    """Each batch is one walk. Its every step is checked like any other case."""

    batch_size: int = 1250

    def large_cases(self, examples: int) -> int:
        return 0

    def explore(self, batch: Batch) -> Iterator[tuple[Instance, Outcome]]:
        rng, space = random.Random(batch.seed), self.space
        alpha = min(1 + batch.number % space.max_alpha, space.max_nodes - 1)
        size = min(alpha + rng.randint(3, 4), space.max_nodes)
        return climb(lambda tree: self.examine(tree, ()), rng, batch.count, size, alpha)


def climb(
    examine: Callable[[Instance], Outcome], rng: random.Random, steps: int, size: int, alpha: int
) -> Iterator[tuple[Instance, Outcome]]:
    """Every tree tried on one walk, with its outcome. It starts from random numbers.

    Each walk keeps its own set of clients. Left free, nearly all walks end on the same low peak.
    """
    clients = rng.sample(range(size), min(rng.choice((1, 1, 2, 3, size)), size))
    demands = [_fresh(rng, "demand") for _ in range(size)]
    current = Instance(
        nodes=tuple(range(size)),
        demand=tuple(demand if v in clients else 0 for v, demand in enumerate(demands)),
        cost=tuple(_fresh(rng, "cost") for _ in range(size)),
        edges=tuple((u, v, _fresh(rng, "length")) for u, v in tree_edges(rng.randint, size)),
        alpha=alpha,
    )
    height = 0.0
    for step in range(steps):
        candidate = _mutated(current, rng)
        while rng.random() < 0.5:
            candidate = _mutated(candidate, rng)
        outcome = examine(candidate)
        yield candidate, outcome
        cooling = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** (step / steps)
        allowed_fall = -_FIRST_TEMPERATURE * cooling * math.log(1 - rng.random())
        reached = float(min(outcome.ratio or 0, _LARGEST))
        if reached >= height - allowed_fall * (height - 1):
            current, height = candidate, reached


def _fresh(rng: random.Random, quantity: str) -> int:
    """Opening costs range from nothing to far more than any shipping."""
    return rng.randint(1, 10 ** rng.choice((0, 1, 2, 4, 6, 7) if quantity == "cost" else (2, 3)))


def _mutated(tree: Instance, rng: random.Random) -> Instance:
    """Hang one node elsewhere, or change one number: a little, a lot, or to be like another."""
    parents = [u for u, _, _ in tree.edges]
    numbers = {
        "demand": [int(x) for x in tree.demand],
        "cost": [int(x) for x in tree.cost],
        "length": [int(x) for _, _, x in tree.edges],
    }
    if rng.random() < 0.1:
        k = rng.randrange(len(parents))
        parents[k] = rng.randint(0, k)
    else:
        quantity = rng.choice(("demand", "cost", "cost", "length", "length"))
        values, way = numbers[quantity], rng.random()
        k = rng.choice([k for k, value in enumerate(values) if value])
        if way < 0.25:
            value = _fresh(rng, quantity)
        elif way < 0.4:
            value = rng.choice(values) + rng.randint(-1, 1)
        else:
            reach = values[k] // rng.choice((1, 3, 10, 50)) + 1
            value = values[k] + rng.randint(-reach, reach)
        values[k] = min(max(value, 1), _LARGEST)
    edges = tuple(zip(parents, range(1, len(tree.nodes)), numbers["length"], strict=True))
    return replace(tree, demand=tuple(numbers["demand"]), cost=tuple(numbers["cost"]), edges=edges)
