"""The source instances that the tree theorem is tried on."""

import random
from collections.abc import Iterator
from itertools import combinations_with_replacement

from rftfl.reductions.sources.problems import Source

MOST_RANDOM_ITEMS = 12


def every_small_source(max_items: int, max_value: int) -> Iterator[Source]:
    """All multisets within the bounds, as both partition problems and with every target.

    The targets run from 0 to one past the total.
    """
    for count in range(1, max_items + 1):
        for items in combinations_with_replacement(range(1, max_value + 1), count):
            yield Source("partition", items)
            yield Source("balanced-partition", items)
            for target in range(sum(items) + 2):
                yield Source("subset-sum", items, target)


def random_sources(rng: random.Random, pairs: int) -> Iterator[Source]:
    """Instances with a planted witness, each followed by a twin that is off by one."""
    for k in range(pairs):
        problem = ("subset-sum", "partition", "balanced-partition")[k % 3]
        # Every fourth pair has items that no machine word or double can hold.
        top = 10**30 if k % 4 == 3 else 10 ** rng.randint(2, 6)
        half = rng.randint(1, MOST_RANDOM_ITEMS // 2)
        planted = [rng.randint(1, top) for _ in range(half)]
        if problem == "subset-sum":
            items = planted + [rng.randint(1, top) for _ in range(half - rng.randint(0, 1))]
            rng.shuffle(items)
            yield Source(problem, items, sum(planted))
            yield Source(problem, items, sum(planted) + rng.choice((-1, 1)))
        else:
            cuts = [0, *sorted(rng.randint(0, sum(planted)) for _ in range(half - 1)), sum(planted)]
            items = planted + [cuts[i + 1] - cuts[i] for i in range(half)]
            rng.shuffle(items)
            yield Source(problem, items)
            # Two more on one item moves each half by one, and leaves the total even.
            yield Source(problem, [items[0] + 2, *items[1:]])
