"""The question "is some set within the budget?" as a Z3 formula that grows by scenarios.

A client pays its nearest live site's price, plus the step to the next site for each run of
nearest sites that are all closed. A scenario is therefore one weighted sum of Boolean terms.
Equal terms are collected before Z3 sees them, which is what makes it fast.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import z3

from rftfl.model.network import Network
from rftfl.running.limits import Stopped
from rftfl.solver.smt.probing import Choice, Deductions


class _Sum:
    """constant + the weights of the open sites + the weights of the runs that are closed."""

    def __init__(self) -> None:
        self.constant = 0
        self.if_open: Counter[int] = Counter()
        self.if_closed: Counter[str] = Counter()

    def charge_if_closed(self, site: int, weight: int) -> None:
        self.constant += weight
        self.if_open[site] -= weight

    def at_most(self, budget: int) -> str:
        slack = budget - self.constant - sum(min(w, 0) for w in self.if_open.values())
        terms = [(_literal((site, w > 0)), abs(w)) for site, w in self.if_open.items()]
        terms += self.if_closed.items()
        total = " ".join(f"(ite {term} {weight}.0 0.0)" for term, weight in terms if weight)
        return f"(<= (+ 0.0 {total}) {slack}.0)" if slack >= 0 else "false"


class Formula:
    """Written as SMT-LIB text, which Z3 reads many times faster than Python can build terms."""

    def __init__(
        self, network: Network, prices: Sequence[Sequence[int]], budget: int, known: Deductions
    ) -> None:
        self._costs, self._prices, self._budget = network.cost, prices, budget
        self._fixed = known.fixed
        self._usable = [site for site in range(network.size) if known.fixed.get(site, True)]
        self._runs: dict[tuple[str, int], str] = {}
        self._opposite: dict[int, int] = {}
        self._one_is_open: defaultdict[int, set[int]] = defaultdict(set)
        self._solver = z3.SimpleSolver(ctx=z3.Context())
        self._solver.set("relevancy", 0)

        self._lines = [f"(declare-const open{site} Bool)" for site in range(network.size)]
        sites = " ".join(f"open{site}" for site in range(network.size))
        self._require(f"((_ at-least {network.alpha + 1}) {sites})")
        for choice in known.fixed.items():
            self._require(_literal(choice))
        for (u, is_open), (v, _) in sorted(known.conflicts):
            self._require(f"(not (and {_literal((u, is_open))} {_literal((v, is_open))}))")
            if not is_open:
                self._one_is_open[u].add(v)
                self._one_is_open[v].add(u)
            elif ((u, False), (v, False)) in known.conflicts:
                self._opposite[v] = u

    def add_scenario(self, failed: Collection[int]) -> None:
        """Require the budget to hold when the sites `failed` are down, open or not."""
        total = _Sum()
        for site in self._usable:
            if site in self._fixed:
                total.constant += self._costs[site]
            else:
                total.if_open[site] += self._costs[site]
        alive = [site for site in self._usable if site not in failed]
        for prices in self._prices:
            self._add_client(total, prices, alive)
        for site, other in self._opposite.items():
            total.charge_if_closed(other, total.if_open.pop(site, 0))
        self._require(total.at_most(self._budget))

    def solve(self) -> frozenset[int] | None:
        """Sites that meet the scenarios so far, or None if there are none."""
        self._solver.from_string("\n".join(self._lines))
        self._lines = []
        verdict = self._solver.check()
        if verdict == z3.unsat:
            return None
        if verdict != z3.sat:
            reason = self._solver.reason_unknown()
            if "interrupted" in reason or "canceled" in reason:
                raise KeyboardInterrupt  # Z3 takes over Ctrl-C while it runs.
            raise Stopped(f"Z3 gave up: {reason}")
        model, context = self._solver.model(), self._solver.ctx
        return frozenset(s for s in self._usable if z3.is_true(model[z3.Bool(f"open{s}", context)]))

    def _add_client(self, total: _Sum, prices: Sequence[int], alive: Sequence[int]) -> None:
        paid, run = 0, "true"
        passed: set[int] = set()
        for site in sorted(alive, key=prices.__getitem__):
            step, paid = prices[site] - paid, prices[site]
            if not passed:
                total.constant += step
            elif len(passed) == 1:
                total.charge_if_closed(min(passed), step)
            else:
                total.if_closed[run] += step
            if site in self._fixed or self._one_is_open[site] & passed or paid > self._budget:
                return
            run = self._extended(run, site)
            passed.add(site)

    def _extended(self, run: str, site: int) -> str:
        """A term that is true when all of `run` and `site` are closed."""
        if (run, site) not in self._runs:
            name = self._runs[run, site] = f"closed{len(self._runs)}"
            self._lines.append(f"(declare-const {name} Bool)")
            self._require(f"(or (not {run}) open{site} {name})")
        return self._runs[run, site]

    def _require(self, formula: str) -> None:
        self._lines.append(f"(assert {formula})")


def _literal(choice: Choice) -> str:
    site, is_open = choice
    return f"open{site}" if is_open else f"(not open{site})"
