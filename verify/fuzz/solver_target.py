"""A solver against exact optima."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from rftfl.model.chance import Between
from rftfl.model.errors import Refused
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.graphs import node_link
from rftfl.model.instance import Instance
from rftfl.solver.methods import METHODS, programme_of
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.large_cases import SMALL, chains_recipe, large_recipe
from rftfl.verify.fuzz.properties import PROPERTIES, Property
from rftfl.verify.fuzz.shrinking import simpler_instances
from rftfl.verify.fuzz.target import Batch, Outcome, Target
from rftfl.verify.oracles import OracleFault, exact_optimum
from rftfl.verify.subjects.builtin import BuiltinMethod
from rftfl.verify.subjects.reply import LIMITS, Fault, Reply, Subject, check_claims, true_cost

SECONDS_FOR_AN_OPTIMUM = 60
_MOST_DRAWS = 50
REFUSED = (("oracle", "not asked"),)
UNKNOWN = (("oracle", "not needed"),)


class _SaidUnknown(Exception):
    """The subject gave no set, and claimed nothing."""


@dataclass(frozen=True)
class SolverTarget(Target[Instance]):
    """`ratio` is the promise to hold the subject to. Built-in methods state their own.

    With `may_be_outgrown` nobody has said that the subject can take large cases, so it is no
    fault if it runs out of time on one, or refuses it.
    """

    subject: Subject
    ratio: Number | None
    time_limit: float
    space: cases.Space
    may_be_outgrown: bool = False
    memory_limit: float | None = None
    suffix: str = ".json"
    batch_size: int = 25

    def prepare(self) -> None:
        self.subject.prepare()

    def fingerprint(self) -> str:
        return self.subject.fingerprint()

    def large_cases(self, examples: int) -> int:
        share = examples // (12 if cases.CHAINS in self.space.shapes else 20)
        return max(share, min(examples // 8, 25)) if self.space.max_nodes > SMALL else 0

    def explore(self, batch: Batch) -> Iterator[tuple[Instance, Outcome]]:
        """The properties take turns, on a quarter of the cases."""
        for turn, (case, shape) in enumerate(self._draw(batch), batch.number):
            k = turn % (4 * len(PROPERTIES))
            outcome = self.examine(case, PROPERTIES[k : k + 1])
            if batch.growth and self.may_be_outgrown and (why := self._too_large(outcome)):
                outcome = Outcome(outgrown=f"{why} on {len(case.nodes)} nodes")
            if "oracle" in dict(outcome.traits):
                outcome = replace(outcome, traits=(*outcome.traits, ("shape", shape)))
            yield case, outcome

    def examine(self, case: Instance, properties: Sequence[Property] = PROPERTIES) -> Outcome:
        try:
            reply, cost = self._ask(case)
            own = programme_of(reply.method, case.alpha) if reply.method else None
            optimum = exact_optimum(case, own, SECONDS_FOR_AN_OPTIMUM)
            promise = self.ratio or reply.ratio
            if optimum is not None:
                self._check(reply, cost, optimum.cost, promise)
            for rule in properties:
                self._check_property(rule, case, reply, cost)
        except Fault as fault:
            return Outcome(fault)
        except OracleFault as fault:
            return Outcome(Fault("false-optimum", f"rftfl's own method {fault}"))
        except Refused:
            return Outcome(undecided=True, traits=REFUSED)
        except _SaidUnknown:
            return Outcome(undecided=True, traits=UNKNOWN)
        if optimum is None:
            return Outcome(undecided=True)
        ratio = simplest(Fraction(cost, optimum.cost)) if optimum.cost else None if cost else 1
        return Outcome(
            alpha=case.alpha,
            ratio=ratio,
            guarantee=promise,
            traits=self.traits(case, optimum.method),
            unchecked=promise is None and reply.status != "optimal",
        )

    def covers(self, case: Instance) -> bool:
        space = self.space
        shape_fits = case.is_tree or "cyclic" in space.shapes
        return shape_fits and len(case.nodes) <= space.max_nodes and case.alpha <= space.max_alpha

    def simpler(self, case: Instance) -> Iterator[Instance]:
        return simpler_instances(case)

    def to_text(self, case: Instance, finding: dict[str, str] | None = None) -> str:
        return node_link.write(replace(case, extra={"finding": finding} if finding else {}))

    def from_text(self, text: str) -> Instance:
        return replace(node_link.instance_from(text), extra={})

    def arguments(self) -> list[str]:
        ratio = [] if self.ratio is None else ["--ratio", str(self.ratio)]
        memory = [] if self.memory_limit is None else ["--memory-limit", f"{self.memory_limit:g}"]
        return [*self.subject.arguments(), *ratio, *memory, "--time-limit", f"{self.time_limit:g}"]

    def _draw(self, batch: Batch) -> Iterator[cases.Drawn]:
        """A case that does not suit the subject is drawn again, so that none is wasted."""
        between = random.Random(batch.seed).randint
        builtin = self.subject if isinstance(self.subject, BuiltinMethod) else None
        for k in range(1, batch.count + 1):
            for _ in range(_MOST_DRAWS):
                recipe = self._recipe(
                    between, batch, k, builtin.settings.method if builtin else None
                )
                drawn = cases.instance(between, recipe)
                if self._suits(drawn.instance):
                    break
            yield drawn

    def _suits(self, case: Instance) -> bool:
        return not isinstance(self.subject, BuiltinMethod) or self.subject.accepts(case)

    def _recipe(self, between: Between, batch: Batch, k: int, method: str | None) -> cases.Recipe:
        space = self.space
        if batch.growth is None:
            return replace(space, max_nodes=min(space.max_nodes, SMALL)).recipe(between)
        start, end = batch.growth
        growth = start + (end - start) * k / batch.count
        size = round((SMALL + 1) * (space.max_nodes / (SMALL + 1)) ** growth)
        if space.shapes == (cases.CHAINS,) or (cases.CHAINS in space.shapes and k % 2 == 0):
            return chains_recipe(between, space, size, method)
        return large_recipe(between, space, size, method)

    def traits(self, case: Instance, oracle: str) -> tuple[tuple[str, str], ...]:
        return ("nodes", str(len(case.nodes))), ("alpha", str(case.alpha)), ("oracle", oracle)

    def _too_large(self, outcome: Outcome) -> str | None:
        if outcome.traits == UNKNOWN or (outcome.fault and outcome.fault.kind == "hang"):
            return f"it gave no answer in {self.time_limit:g} s"
        return "it refused to run" if outcome.traits == REFUSED else None

    def _ask(self, case: Instance) -> tuple[Reply, Number]:
        reply = self.subject.ask(case, self.time_limit)
        if reply.stopped:
            kind = {limit: kind for kind, limit in LIMITS.items()}.get(reply.stopped, "crash")
            raise Fault(kind, f"it stopped early: {reply.stopped}")
        if reply.open is None and "unknown" in (reply.status, reply.answer):
            raise _SaidUnknown
        return reply, true_cost(case, reply)

    def _check(self, reply: Reply, cost: Number, optimum: Number, promise: Number | None) -> None:
        if cost < optimum:
            raise Fault("false-optimum", f"rftfl's own optimum {optimum} is beaten by {cost}")
        check_claims(reply, cost, optimum)
        if promise is not None and cost > promise * optimum:
            raise Fault("ratio", f"{cost} is more than {promise} times the optimum {optimum}")
        if reply.method and METHODS[reply.method].proves == "ratio" and reply.ratio is None:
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
