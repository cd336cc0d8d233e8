"""What a solver under test says, and how that is judged."""

import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from decimal import Context
from fractions import Fraction
from typing import Any, Protocol

from rftfl.model.errors import InputError, at, printable, quoted
from rftfl.model.exact import Number, exact
from rftfl.model.instance import Instance, Node
from rftfl.verify.repricing import repriced

Failures = Sequence[Sequence[Node]] | None

# Faults that are not held against a solver: it kept to its stated limits.
EXCUSED = ("imprecise", "unrepresentable")
LIMITS = {"hang": "time limit", "memory": "memory limit"}
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Fault(Exception):
    """Something that a solver or a reduction did wrong, after running for `seconds`."""

    seconds = 0.0

    def __init__(self, kind: str, detail: str) -> None:
        # The detail may quote a solver, and goes into terminals, spreadsheets and XML.
        detail = printable(_COLOUR.sub("", detail))
        super().__init__(kind, detail)
        self.kind, self.detail = kind, detail


@dataclass(frozen=True)
class Reply:
    """All but `open` is optional. `ratio` and `method` are known only for built-in methods.

    The small violations in a floating-point solver's solution make its set seem cheaper by
    `slack`, and it may stop at a `gap`. `is_rounded` says that it could not even hold the model's
    numbers. `objective` is the value that it claims for its model, in the units of a cost, and how
    far that may be off.
    """

    open: tuple[Node, ...] | None
    cost: Number | None = None
    status: str | None = None
    lower_bound: Number | None = None
    answer: str | None = None
    ratio: Number | None = None
    method: str | None = None
    stopped: str | None = None
    slack: Number = 0
    gap: Number = 0
    is_rounded: bool = False
    objective: tuple[Number, Number] | None = None
    seconds: float = 0

    def despite(self, overrun: Fault | None) -> "Reply":
        """The reply of a solver that may have been stopped at a limit."""
        return replace(self, stopped=LIMITS[overrun.kind]) if overrun else self


class Subject(Protocol):
    def prepare(self) -> None:
        """Raise InputError if it cannot be run at all."""

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        """Raise Fault for a crash, a hang or unreadable output.

        The reply or the fault has the subject's own time. `failures` are known to decide the
        optimum, so a model of the instance needs no others.
        """

    def fingerprint(self) -> str:
        """A digest of the files that it names, which changes when one of them is edited."""

    def arguments(self) -> list[str]:
        """The command-line options that name it."""


def timed(answer: Callable[[], Reply]) -> Reply:
    started = time.perf_counter()
    try:
        return replace(answer(), seconds=time.perf_counter() - started)
    except Fault as fault:
        fault.seconds = time.perf_counter() - started
        raise


def as_reply(said: Any) -> Reply:
    """From a mapping with "open", a dataclass with that field, or just the open nodes."""
    if is_dataclass(said):
        said = {field.name: getattr(said, field.name) for field in fields(said)}
    if not isinstance(said, Mapping):
        said = {"open": said}
    opened, status, answer = said.get("open"), said.get("status"), said.get("answer")
    try:
        if opened is None and status != "unknown" and answer not in ("no", "unknown"):
            raise InputError('there is no "open"')
        if isinstance(opened, str | Mapping) or not isinstance(opened, Iterable | None):
            raise InputError(f'"open" must be a list of nodes, not {quoted(opened)}')
        if status not in (None, "optimal", "feasible", "unknown"):
            raise InputError(f'"status" must be optimal, feasible or unknown, not {quoted(status)}')
        if answer not in (None, "yes", "no", "unknown"):
            raise InputError(f'"answer" must be yes, no or unknown, not {quoted(answer)}')
        numbers = []
        for key in ("cost", "lower_bound"):
            with at(f'"{key}"'):
                numbers.append(None if said.get(key) is None else exact(said[key]))
    except InputError as error:
        raise Fault("unreadable", str(error)) from None
    nodes = (
        None if opened is None else tuple(tuple(n) if isinstance(n, list) else n for n in opened)
    )
    return Reply(nodes, numbers[0], status, numbers[1], answer)


def true_cost(instance: Instance, reply: Reply) -> Number:
    """The exact cost of the reply's set, which must be feasible and priced truly."""
    try:
        cost = repriced(instance, reply.open or ())
    except InputError as error:
        kind = "unrepresentable" if reply.is_rounded else "infeasible"
        raise Fault(kind, str(error).removeprefix("infeasible: ")) from None
    if reply.cost not in (None, cost):
        raise Fault("mispriced", f"it says {reply.cost} for a set that costs {cost}")
    return cost


def check_claims(reply: Reply, cost: Number | None, optimum: Number) -> None:
    """`cost` is the true cost of the reply's set. With no set, its numbers are still claims."""
    if cost is None and reply.cost is not None and reply.cost < optimum:
        raise Fault("mispriced", f"it says {reply.cost}, and no set costs less than {optimum}")
    cost = reply.cost if cost is None else cost
    if reply.status == "optimal" and cost is not None and cost > optimum:
        is_close = cost - optimum <= reply.slack + reply.gap * cost
        kind = "unrepresentable" if reply.is_rounded else "imprecise" if is_close else "not-optimal"
        off = f"off by {excess(cost, optimum)}"
        raise Fault(kind, f"it calls {cost} optimal, and the optimum is {optimum}: {off}")
    if reply.objective and not reply.is_rounded:
        # Short of optimal, a model's objective may well be above the cost of its set.
        value, error = reply.objective
        claim = shown(value)
        if value + error + reply.slack < optimum:
            raise Fault("mispriced", f"it says {claim}, and no set costs less than {optimum}")
        if reply.status == "optimal" and (value - error) * (1 - reply.gap) > optimum:
            raise Fault("not-optimal", f"it calls {claim} optimal, and the optimum is {optimum}")
    if reply.lower_bound is not None and reply.lower_bound > optimum:
        detail = f"its lower bound {reply.lower_bound} is above the optimum {optimum}"
        raise Fault("false-bound", detail)


def excess(cost: Number, optimum: Number) -> str:
    """How far a cost is above the optimum.

    >>> excess(1002, 1000)
    '2 (0.2%)'
    """
    over = cost - optimum
    if not optimum:
        return str(over)
    return f"{over} ({rough(Fraction(100 * over, optimum))}%)"


def rough(number: Number, digits: int = 3) -> str:
    """The first digits of a number, which may be beyond the range of a float."""
    context = Context(prec=digits)
    rounded = context.normalize(context.divide(number.numerator, number.denominator))
    return format(rounded, "f" if -5 < rounded.adjusted() < 9 else "e")


def shown(number: Number) -> str:
    """A solver's number in decimals, as it wrote it, and without the noise of its last digits."""
    number = round(Fraction(number), 7)
    is_short = number.denominator > 1 and abs(number) < 10**12
    return f"{float(number):.12g}" if is_short else str(round(number))
