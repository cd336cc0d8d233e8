"""What the leg-by-leg argument takes for granted of a table's shape, each as a checked step."""

import re
from collections.abc import Iterator, Sequence

from rftfl.reductions.spider import ANCHOR, FAR, NEAR, Construction, Part
from rftfl.verify.proof.obligation import Lemma, inspected


def table_assumptions(table: Construction) -> Iterator[Lemma]:
    for name, statement, faults in (
        ("names", "no two nodes get the same name, however many legs there are", _names),
        ("hub", "the hub is a tree around the centre, and does not depend on any item", _hub),
        ("legs", "each leg hangs from the centre by one edge, and has a near and a far", _legs),
        ("always-open", "the centre and the anchor are always open, and nothing in a leg", _open),
        ("terms", "reduce uses every term of the table, and the budget is an integer", _terms),
    ):
        yield inspected(f"{table.name}/{name}", statement, next(faults(table), None))


def _names(table: Construction) -> Iterator[str]:
    names = [part.name for part in (*table.hub, *table.leg)]
    for name in names:
        if names.count(name) > 1:
            yield f"{name} names two rows"
        for part in table.leg:
            if re.fullmatch(re.escape(part.name) + r"\d+", name):
                yield f"{name} could also be the {part.name} of some leg"


def _hub(table: Construction) -> Iterator[str]:
    if not table.hub or table.hub[0].parent is not None:
        yield "its first row, the centre, must hang from nothing"
    yield from _loose_rows(table.hub)
    for part in table.hub:
        if part.length.item or part.demand.item:
            yield f"{part.name} depends on an item"


def _legs(table: Construction) -> Iterator[str]:
    for end in (NEAR, FAR):
        if end not in [part.name for part in table.leg]:
            yield f"there is no {end}"
    if table.leg and table.leg[0].parent not in [part.name for part in table.hub[:1]]:
        yield f"{table.leg[0].name} hangs from {table.leg[0].parent}, which is not the centre"
    yield from _loose_rows(table.leg)


def _open(table: Construction) -> Iterator[str]:
    hub = [part.name for part in table.hub]
    if ANCHOR not in hub[1:]:
        yield "the hub has no anchor apart from its centre"
    for name in (*hub[:1], ANCHOR):
        if name not in table.always_open:
            yield f"{name} is not always open"
    for name in table.always_open:
        if name not in hub or table.always_open.count(name) > 1:
            yield f"{name} is listed twice, or is not in the hub"


def _terms(table: Construction) -> Iterator[str]:
    for what, form in (("budget", table.budget), ("size", table.size)):
        if form.item or form.target:
            yield f"the {what} has a term in an item or the target, which reduce would drop"
        if form.constant.denominator != 1 or form.n.denominator != 1:
            yield f"the {what} is not an integer for every n"
    for centre in table.hub[:1]:
        if centre.length != Part(centre.name, None).length:
            yield f"{centre.name} has no edge above it, so reduce would drop its length"


def _loose_rows(rows: Sequence[Part]) -> Iterator[str]:
    """Each row after the first must hang from an earlier one."""
    for k, part in enumerate(rows[1:], 1):
        if part.parent not in [earlier.name for earlier in rows[:k]]:
            yield f"{part.name} hangs from {part.parent}, which is not an earlier row of its part"
