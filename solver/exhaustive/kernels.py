"""The table of `search` in one int64 array, worked in slices so that a limit can stop it."""

import numpy as np

from rftfl.model.distances import shipping_table
from rftfl.solver.shared.compiled import Ints, compiled, compiled_inner
from rftfl.solver.shared.task import Task

# Both are powers of two, so that the masks of a block share their high bits.
_SLICE, _BLOCK = 1 << 20, 1 << 9


def cheapest_set(task: Task) -> tuple[int, int]:
    network = task.network
    prices = np.array(shipping_table(network), np.int64)
    costs = np.array(network.cost, np.int64)
    half = network.size // 2
    low_prices, low_opening = _half_tables(prices[:, :half], costs[:half], network.ceiling)
    high_prices, high_opening = _half_tables(prices[:, half:], costs[half:], network.ceiling)

    table = np.empty(1 << network.size, np.int64)
    slices = [(start, min(start + _SLICE, len(table))) for start in range(0, len(table), _SLICE)]
    for start, stop in slices:
        task.check_time()
        _ship(table, start, stop, low_prices, high_prices, half)
    for start, stop in slices[::-1] * network.alpha:
        task.check_time()
        _fail_one_more(table, start, stop)
    return min(
        _cheapest(table, start, stop, low_opening, high_opening, half, network.alpha)
        for start, stop in slices
    )


def _half_tables(prices: Ints, costs: Ints, ceiling: int) -> tuple[Ints, Ints]:
    """For every subset of some sites: each client's cheapest price, and the opening cost."""
    cheapest = np.full((1, len(prices)), ceiling, np.int64)
    opening = np.zeros(1, np.int64)
    for column, cost in zip(prices.T, costs, strict=True):
        cheapest = np.concatenate((cheapest, np.minimum(cheapest, column)))
        opening = np.concatenate((opening, opening + cost))
    return cheapest, opening


@compiled
def _ship(table: Ints, start: int, stop: int, low: Ints, high: Ints, half: int) -> None:
    for mask in range(start, stop):
        i, j = mask & ((1 << half) - 1), mask >> half
        total = 0
        for client in range(low.shape[1]):
            total += min(low[i, client], high[j, client])
        table[mask] = total


@compiled
def _fail_one_more(table: Ints, start: int, stop: int) -> None:
    # Downwards, so that the subsets that a block reads still hold the previous round.
    worst = np.empty(min(_BLOCK, stop - start), np.int64)
    for base in range(stop - len(worst), start - 1, -len(worst)):
        block = table[base : base + len(worst)]
        for low in range(len(worst)):  # The three lowest sites, whose runs are too short to help.
            worst[low] = 0
            for bit in (1, 2, 4):
                worst[low] = max(worst[low], block[low & ~bit] if low & bit else 0)
        bit = min(8, len(worst))
        while bit < len(worst):
            for low in range(bit, len(worst), 2 * bit):
                _raise_to(worst[low : low + bit], block[low - bit : low])
            bit *= 2
        while bit <= base:
            if base & bit:
                _raise_to(worst, table[base - bit : base - bit + len(worst)])
            bit *= 2
        for low in range(len(worst)):
            block[low] = worst[low]


@compiled_inner
def _raise_to(worst: Ints, other: Ints) -> None:
    for k in range(len(worst)):
        worst[k] = max(worst[k], other[k])


@compiled
def _cheapest(
    table: Ints, start: int, stop: int, low: Ints, high: Ints, half: int, alpha: int
) -> tuple[int, int]:
    best, best_mask = 2**63 - 1, 0
    for mask in range(start, stop):
        cost = table[mask] + low[mask & ((1 << half) - 1)] + high[mask >> half]
        if cost < best:
            survivors = mask
            for _ in range(alpha):
                survivors &= survivors - 1
            if survivors:
                best, best_mask = cost, mask
    return best, best_mask
