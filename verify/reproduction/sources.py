"""The source instances that the tree theorem is tried on."""

import random
from collections.abc import Iterator
from itertools import combinations_with_replacement

from rftfl.reductions.sources.item_problems import planted_source
from rftfl.reductions.sources.problems import ITEM_PROBLEMS, Source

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
        # Every fourth pair has items that no machine word or double can hold.
        top = 10**30 if k % 4 == 3 else 10 ** rng.randint(2, 6)
        half = rng.randint(1, MOST_RANDOM_ITEMS // 2)
        items = [rng.randint(1, top) for _ in range(2 * half)]
        subset = rng.sample(range(2 * half), half)
        for off in (0, rng.choice((-1, 1))):
            yield planted_source(ITEM_PROBLEMS[k % 3], items, subset, off)
