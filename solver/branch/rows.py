"""The rows of the relaxation, each of which knows what it stands for in a certificate.

The columns are y(r) for each site, t(v) for what each client pays with nothing down, the worst
loss M, and a dear column that lets the facts be broken, so that the LP is never infeasible.
"""

from typing import NamedTuple

import numpy as np

from rftfl.solver.branch import kernels
from rftfl.solver.branch.kernels import TINY, Floats
from rftfl.solver.branch.nearby import Nearby
from rftfl.solver.shared.compiled import Ints


class Fact(NamedTuple):
    """Of `sites`, at least `k` are open if `sign` is 1, and at most `k` if it is -1."""

    sites: Ints
    sign: int
    k: int

    @property
    def settles(self) -> bool:
        """Whether it opens all its sites, or closes them all."""
        return self.k == (len(self.sites) if self.sign > 0 else 0)


class Split(NamedTuple):
    """Either at most `k` of `sites` are open, or more are."""

    sites: Ints
    k: int

    @property
    def facts(self) -> tuple[Fact, Fact]:
        return Fact(self.sites, -1, self.k), Fact(self.sites, 1, self.k + 1)


class Failure(NamedTuple):
    """The `singles` and the sites of the facts at the depths `facts` are `down`.

    Each of `clients` then looks as far as its entry in `ranks`.
    """

    facts: list[int]
    singles: list[int]
    down: Ints
    clients: Ints
    ranks: Ints


class Row(NamedTuple):
    """The sum of `values` times `columns` is at least `lower`.

    It is the row of a `client` that looks as far as `rank`, or else that of a fact or a failure.
    """

    lower: float
    columns: Ints
    values: Floats
    client: int = -1
    rank: int = 0
    source: Fact | Failure | None = None


def fact_row(size: int, fact: Fact) -> Row:
    values = np.full(len(fact.sites) + 1, float(fact.sign))
    values[-1] = 1
    return Row(fact.sign * fact.k, np.append(fact.sites, 2 * size + 1), values, source=fact)


def client_rows(nearby: Nearby, clients: Ints, ranks: Ints) -> list[Row]:
    """t(v) is at least the price at v's rank, less what each open site that is nearer saves."""
    lowers, ends = nearby.prices[clients, ranks], np.cumsum(ranks + 1)
    starts = ends - ranks - 1
    row = np.repeat(np.arange(len(clients)), ranks + 1)
    places = clients[row], np.arange(len(row)) - starts[row]
    columns, values = nearby.sites[places], lowers[row] - nearby.prices[places]
    columns[ends - 1], values[ends - 1] = nearby.size + clients, 1
    fields = (array.tolist() for array in (lowers, starts, ends, clients, ranks))
    return [
        Row(lower, columns[start:end], values[start:end], client, rank)
        for lower, start, end, client, rank in zip(*fields, strict=True)
        if lower > TINY
    ]


def savings(nearby: Nearby, clients: Ints, ranks: Ints) -> Floats:
    """What each site would save clients that pay the prices at these ranks."""
    saved = np.zeros(nearby.size)
    nearby.kernel(kernels.add_savings)(saved, nearby.sites, nearby.prices, clients, ranks)
    return saved


def failure_row(nearby: Nearby, failure: Failure) -> Row:
    """M and the hurt clients' t cover what these pay in the failure: the sum of their rows."""
    size, clients = nearby.size, failure.clients
    saved = savings(nearby, clients, failure.ranks)
    saved[failure.down] = 0
    (helpers,) = (saved > TINY).nonzero()
    columns = np.concatenate([helpers, size + clients, [2 * size]])
    values = np.ones(len(columns))
    values[: len(helpers)] = saved[helpers]
    return Row(nearby.prices[clients, failure.ranks].sum(), columns, values, source=failure)
