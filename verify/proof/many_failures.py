"""The identity of `many-failures` for m rows, for every number of variables and all values.

The steps read the tables that `reduce` builds from, with Z3's reals in place of the numbers: w is
one leg's column, A the sums of the rows, and b the targets. docs/many-failures.md follows them.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

import z3

from rftfl.model.exact import Number
from rftfl.reductions import many_failures
from rftfl.reductions.many_failures import CENTRE, NAME, Row
from rftfl.reductions.sources.equations import tilts
from rftfl.reductions.spider import FAR, NEAR, leg_node
from rftfl.verify.proof.link import CanonicalSets, ProvedTree, TreeEdge, TreeNode
from rftfl.verify.proof.link_sources import System
from rftfl.verify.proof.obligation import Lemma, Obligation, inspected, obligation

_NEAR, _FAR = leg_node(NEAR, 0), leg_node(FAR, 0)
_GAP = 2


class Argument:
    def __init__(self, m: int) -> None:
        self.m, self.name = m, f"{NAME}/{m}"
        self.w, self.sums, self.b = (z3.RealVector(name, m) for name in ("w", "A", "b"))
        self.n = z3.Real("n")
        self.tables = many_failures.Tables(self.sums, self.b, self.n)
        self.hub, self.leg = list(self.tables.hub()), list(self.tables.leg(0, self.w))
        self.given = [self.n >= 1, *(target >= 0 for target in self.b)]
        self.given += [z3.And(w >= 0, w <= a) for w, a in zip(self.w, self.sums, strict=True)]
        # The centre and the spares come first, and failure j leaves the j-th of them nearest.
        self.spares, self.anchors = self.hub[: m + 1], self.hub[m + 1 :]
        self.beyond = [0, *(spare.length for spare in self.spares[1:])]

    def steps(self) -> Iterator[Obligation | Lemma]:
        statement = "the hub is a star of free sites, and a leg a path from the centre to near, far"
        yield (shape := inspected(f"{self.name}/shape", statement, self._shape_fault()))
        if shape.ok:
            yield from self._lower_bound()
            yield from self._upper_bound()

    def tree_of(self, system: System) -> ProvedTree:
        """The tree that the steps are about: their hub, and a copy of their leg for each column."""
        common = [(self.n, len(system.rows[0])), *zip(self.b, system.targets, strict=True)]
        common += zip(self.sums, map(sum, system.rows), strict=True)
        hub = {row.name: row.name for row in self.hub}
        nodes, edges, ends = [], [], {}
        parts = [(self.hub, hub, common)]
        for k, column in enumerate(zip(*system.rows, strict=True)):
            names = {row.name: re.sub("1", str(k + 1), row.name, count=1) for row in self.leg}
            parts.append((self.leg, hub | names, [*common, *zip(self.w, column, strict=True)]))
            ends[k] = (names[_NEAR], names[_FAR])
        for rows, names, values in parts:
            value = _evaluator(values)
            for row in rows:
                nodes.append(TreeNode(names[row.name], value(row.demand), value(row.cost)))
                if row.parent:
                    edges.append(TreeEdge(names[row.parent], names[row.name], value(row.length)))
        budget = _evaluator(common)(self.tables.budget)
        return ProvedTree(nodes, edges, budget, _GAP, self.m, CanonicalSets(list(hub), ends))

    def deciding_failures(self) -> list[list[str]]:
        failures = map(self._failure, range(self.m + 1))
        return [[name for name, is_down in each.items() if is_down] for each in failures]

    def _shape_fault(self) -> str | None:
        names = [row.name for row in (*self.hub, *self.leg, *self.tables.leg(1, self.w))]
        path = [CENTRE, *(row.name for row in self.leg)]
        canonical = many_failures.hub_sites(self.m)
        faults = {
            "two nodes share a name": len(set(names)) < len(names),
            "the hub is not the centre, m spares and m anchors": len(self.anchors) != self.m
            or (self.hub[0].name, self.hub[0].parent) != (CENTRE, None),
            "a hub node does not hang from the centre": {r.parent for r in self.hub[1:]}
            != {CENTRE},
            "a canonical set is not given the whole hub": canonical != [r.name for r in self.hub],
            "a leg is not a path from the centre": [row.parent for row in self.leg] != path[:-1],
            "a leg does not end in near and far": path[-2:] != [_NEAR, _FAR],
            "a length of a leg or a spare depends on the system": not all(
                type(row.length) is int for row in (*self.spares, *self.leg)
            ),
        }
        return next((fault for fault, is_so in faults.items() if is_so), None)

    def _lower_bound(self) -> Iterator[Obligation]:
        """No set costs less than P + 2 miss, and only canonical sets can be within P."""
        tables, budget = self.tables, self.tables.budget
        depths = [*self.beyond, sum(row.length for row in self.leg[:-1])]
        yield self._step(
            "numbers",
            "the hub is free, no number is negative, and spare j is the j-th nearest hub site, and "
            "no further than any anchor or near",
            z3.And(
                *(row.cost == 0 for row in self.hub),
                *(z3.And(r.demand >= 0, r.cost >= 0) for r in (*self.hub, *self.leg)),
                *(row.length > 0 for row in (*self.hub[1:], *self.leg)),
                depths == sorted(depths),
                *(anchor.length >= self.beyond[-1] for anchor in self.anchors),
            ),
        )
        errors = z3.RealVector("v", self.m)
        yield self._step(
            "tilts",
            "some tilt of v is at least 0, and none is above 0 just when v = 0",
            z3.And(
                z3.Or([tilt >= 0 for tilt in tilts(errors)]),
                z3.And([t <= 0 for t in tilts(errors)]) == z3.And(True, *(v == 0 for v in errors)),
            ),
        )
        all_near = [budget + _GAP * tilt for tilt in tilts([-target for target in self.b])]
        yield self._step(
            "clients",
            "opening a client costs more than the set with every leg near",
            z3.And([row.cost > cost for row in self.leg[:-2] for cost in all_near]),
        )
        yield self._step(
            "odd-legs",
            "in each failure j, a leg with both ends open, or neither, costs more than with near",
            z3.And(
                [
                    _leg_cost(self.leg, ends, ends, beyond) > self._canonical(self.leg, _NEAR, j)
                    for j, beyond in enumerate(self.beyond)
                    for ends in ((), (_NEAR, _FAR))
                ]
            ),
        )
        # `far_legs` of the n legs are far, and their columns add up to `chosen`.
        far_legs, chosen = z3.Real("f"), z3.RealVector("y", self.m)
        near_columns = [total - y for total, y in zip(self.sums, chosen, strict=True)]
        missed = tilts([y - target for y, target in zip(chosen, self.b, strict=True)])
        linear, totals = [], []
        for j, tilt in enumerate(missed):
            linear += [
                self._canonical(self.leg, end, j) == self._legs(end, j, 1, self.w)
                for end in (_NEAR, _FAR)
            ]
            legs = self._legs(_NEAR, j, self.n - far_legs, near_columns)
            legs += self._legs(_FAR, j, far_legs, chosen)
            totals.append(self._hub_cost(self._failure(j)) + legs == tables.budget + _GAP * tilt)
        yield self._step("linear", "a canonical leg's cost is linear in its column", z3.And(linear))
        yield self._step(
            "failures", "in failure j a canonical set costs P + 2 tilt_j(W x - b)", z3.And(totals)
        )

    def _upper_bound(self) -> Iterator[Obligation]:
        """No other failure of a canonical set is worse than the worst of those m + 1."""
        heavy = self.hub[0].demand
        yield self._step(
            "lost-legs",
            "losing a leg's facility adds at most H, the centre's demand",
            z3.And(
                [
                    _leg_cost(self.leg, [end], [], beyond)
                    <= self._canonical(self.leg, end, j) + heavy
                    for j, beyond in enumerate(self.beyond)
                    for end in (_NEAR, _FAR)
                ]
            ),
        )
        down = {row.name: z3.Bool(f"down_{row.name}") for row in self.hub}
        bounds = []
        for j, spare in enumerate(self.spares):
            first = {row.name: row is not spare for row in self.spares[: j + 1]}
            failed = [z3.BoolVal(v) if isinstance(v, bool) else v for v in (down | first).values()]
            count, charged = (
                z3.Sum([z3.If(f, x, z3.RealVal(0)) for f in failed])
                for x in (_real(1), _real(heavy))
            )
            worst = self._hub_cost(down | first) + self.m * heavy - charged
            bounds.append(z3.Implies(count <= self.m, worst <= self._hub_cost(self._failure(j))))
        yield self._step(
            "other-failures",
            "if spare j is the first to survive, the hub, with H for each failure elsewhere, costs "
            "no more than in failure j",
            z3.And(bounds),
        )

    def _failure(self, j: int) -> dict[str, bool]:
        failed = [row.name for row in (*self.spares[:j], *self.anchors[j:])]
        return {row.name: row.name in failed for row in self.hub}

    def _hub_cost(self, down: Mapping[str, Any]) -> Any:
        """Shipping, where some spare is known to survive, and those before it to be down."""
        beyond = next(
            d for r, d in zip(self.spares, self.beyond, strict=True) if down[r.name] is False
        )
        trips = [beyond, *(row.length + beyond for row in self.hub[1:])]
        return z3.Sum(
            [
                z3.If(down[row.name], _real(row.demand * trip), z3.RealVal(0))
                for row, trip in zip(self.hub, trips, strict=True)
            ]
        )

    def _canonical(self, leg: Sequence[Row], end: str, j: int) -> Any:
        return _leg_cost(leg, [end], [end], self.beyond[j])

    def _legs(self, end: str, j: int, count: Any, column_sums: Sequence[Any]) -> Any:
        """The cost of `count` legs in failure j, by the linear form read off unit columns."""
        units = [[int(i == k) for i in range(self.m)] for k in range(-1, self.m)]
        base, *more = (self._canonical(list(self.tables.leg(0, u)), end, j) for u in units)
        slopes = zip(more, column_sums, strict=True)
        return count * base + sum((cost - base) * total for cost, total in slopes)

    def _step(self, name: str, statement: str, goal: Any) -> Obligation:
        return obligation(f"{self.name}/{name}", statement, self.given, goal)


def _leg_cost(
    leg: Sequence[Row], opened: Collection[str], alive: Collection[str], beyond: int
) -> Any:
    """Opening plus shipping, with the nearest outside facility `beyond` the centre."""
    depths = dict(zip((row.name for row in leg), accumulate(r.length for r in leg), strict=True))
    total = sum(row.cost for row in leg if row.name in opened)
    for row in leg:
        here = depths[row.name]
        total += row.demand * min([here + beyond, *(abs(here - depths[site]) for site in alive)])
    return total


def _evaluator(values: Sequence[tuple[Any, int]]) -> Callable[[Any], Number]:
    model = z3.Model()
    for variable, number in values:
        model.update_value(variable, z3.RealVal(number))
    return lambda term: term if isinstance(term, int) else model.eval(term).as_fraction()


def _real(value: Any) -> Any:
    return z3.RealVal(value) if isinstance(value, int) else value
