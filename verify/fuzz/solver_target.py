"""A solver against exact optima."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.graphs import node_link
from rftfl.model.instance import Instance
from rftfl.solver.driver import INTERRUPTED, Settings, solve
from rftfl.verify.fuzz import strategies
from rftfl.verify.fuzz.properties import PROPERTIES, Property
from rftfl.verify.fuzz.sampling import sample
from rftfl.verify.fuzz.shrinking import simpler_instances
from rftfl.verify.fuzz.target import Outcome
from rftfl.verify.subjects.reply import Fault, Reply, Subject, check_claims, true_cost

SMALL = 10
_MOST_FOR_EXHAUSTIVE = 16
_SECONDS_FOR_AN_OPTIMUM = 120


@dataclass(frozen=True)
class SolverTarget:
    """`ratio` is the promise to hold the subject to. Built-in methods state their own."""

    subject: Subject
    ratio: Number | None
    time_limit: float
    max_nodes: int
    max_alpha: int
    shapes: tuple[str, ...]
    numbers: tuple[str, ...]
    suffix: str = ".json"
    batch_size: int = 25

    def prepare(self) -> None:
        self.subject.prepare()
        self._draw(1, "", 0)

    def explore(self, count: int, seed: str, batch: int) -> Iterator[tuple[Instance, Outcome]]:
        """The properties take turns on a quarter of the cases, and all run on a large one."""
        for turn, case in enumerate(self._draw(count, seed, batch), batch):
            k = turn % (4 * len(PROPERTIES))
            yield (
                case,
                self.examine(
                    case, PROPERTIES if len(case.nodes) > SMALL else PROPERTIES[k : k + 1]
                ),
            )

    def _draw(self, count: int, seed: str, batch: int) -> list[Instance]:
        """Small cases of every kind, and one larger tree with one failure."""
        trees = tuple(shape for shape in self.shapes if shape in strategies.TREE_SHAPES)
        # Numbers past 64 bits would make the optimum of a large tree slow to find.
        narrow = tuple(name for name in self.numbers if name != "wide")
        large = []
        if self.max_nodes > SMALL and trees and narrow and count > 1:
            most = self.max_nodes if batch % 4 == 3 else min(self.max_nodes, 4 * SMALL)
            large = sample(strategies.instances(SMALL + 1, most, 1, trees, narrow), 1, seed)
        most = min(self.max_nodes, SMALL)
        small = strategies.instances(2, most, self.max_alpha, self.shapes, self.numbers)
        return sample(small, count - len(large), seed) + large

    def examine(self, case: Instance, properties: Sequence[Property] = PROPERTIES) -> Outcome:
        try:
            reply, cost = self._ask(case)
            optimum = exact_optimum(case, other_than=reply.method)
            promise = self.ratio or reply.ratio
            if optimum is not None:
                self._check(reply, cost, optimum, promise)
            for rule in properties:
                self._check_property(rule, case, reply, cost)
        except Fault as fault:
            return Outcome(fault)
        except Refused:
            return Outcome(undecided=True)
        ratio = simplest(Fraction(cost, optimum)) if optimum else 1 if cost == 0 else None
        return Outcome(None, optimum is None, case.alpha, ratio, promise)

    def covers(self, case: Instance) -> bool:
        shape_fits = case.is_tree or "cyclic" in self.shapes
        return shape_fits and len(case.nodes) <= self.max_nodes and case.alpha <= self.max_alpha

    def simpler(self, case: Instance) -> Iterator[Instance]:
        return simpler_instances(case)

    def to_text(self, case: Instance, finding: dict[str, str] | None = None) -> str:
        return node_link.write(replace(case, extra={"finding": finding} if finding else {}))

    def from_text(self, text: str) -> Instance:
        return replace(node_link.instance_from(text), extra={})

    def arguments(self) -> list[str]:
        ratio = [] if self.ratio is None else ["--ratio", str(self.ratio)]
        return [*self.subject.arguments(), *ratio, "--time-limit", f"{self.time_limit:g}"]

    def _ask(self, case: Instance) -> tuple[Reply, Number]:
        self.subject.warm_up()
        reply = self.subject.ask(case, self.time_limit)
        if reply.stopped:
            kind = "hang" if reply.stopped == "time limit" else "crash"
            raise Fault(kind, f"it stopped early: {reply.stopped}")
        return reply, true_cost(case, reply)

    def _check(self, reply: Reply, cost: Number, optimum: Number, promise: Number | None) -> None:
        if cost < optimum:
            raise Fault("false-optimum", f"rftfl's own optimum {optimum} is beaten by {cost}")
        check_claims(reply, cost, optimum)
        if promise is not None and cost > promise * optimum:
            raise Fault("ratio", f"{cost} is more than {promise} times the optimum {optimum}")
        if reply.method in ("approx", "local") and reply.ratio is None:
            raise Fault("uncertified", "its first stage could not be certified")

    def _check_property(self, rule: Property, case: Instance, reply: Reply, cost: Number) -> None:
        """Built-in methods are deterministic and unit-free. Of others, only optima are compared."""
        needs_optima = rule.exact_only or reply.method is None
        if (needs_optima and reply.status != "optimal") or (changed := rule.change(case)) is None:
            return
        try:
            second, new_cost = self._ask(changed)
        except Fault as fault:
            raise Fault(fault.kind, f"{rule.description}: {fault.detail}") from None
        if (second.status == "optimal" or not needs_optima) and not rule.holds(cost, new_cost):
            raise Fault(rule.name, f"its cost is {cost}, but {new_cost} {rule.description}")


def exact_optimum(case: Instance, other_than: str | None = None) -> Number | None:
    """By a method other than the one under test, where a second one is in reach."""
    small = len(case.nodes) <= _MOST_FOR_EXHAUSTIVE
    methods = ["exhaustive"] * small + ["tree"] * (case.is_tree and case.alpha == 1)
    methods += ["z3"] if small else ["auto"]
    method = next((m for m in methods if m not in (other_than, "auto")), methods[0])
    found = solve(case, Settings(method, None if small else _SECONDS_FOR_AN_OPTIMUM))
    if found.stopped == INTERRUPTED:
        raise KeyboardInterrupt
    return found.cost if found.status == "optimal" else None
