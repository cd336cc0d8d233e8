"""Whatever table `prove` accepts must be true by brute force."""

from dataclasses import replace
from fractions import Fraction

import pytest

from rftfl import Source
from rftfl.reductions import many_failures
from rftfl.reductions.spider import Linear, Part, SpiderReduction
from rftfl.reductions.unit_demand import UNIT_DEMAND
from rftfl.reductions.variants import CONSTRUCTIONS
from rftfl.solver.driver import Settings, solve
from rftfl.verify.proof import many_failures as many_failures_proof
from rftfl.verify.proof.obligation import Obligation, discharge
from rftfl.verify.proof.run import construction_steps

import oracle

SOURCES = [Source("subset-sum", items, 3) for items in ([3], [2], [1, 2], [5, 9], [1, 1, 4])]


def is_proved(steps):
    return all((discharge(s, 60) if isinstance(s, Obligation) else s).ok for s in steps)


def is_true(table):
    reduction = SpiderReduction(table)
    for source in SOURCES:
        tree = reduction.instance(source)
        claimed = tree.budget + reduction.gap(source) * oracle.least_miss(source.items, 3)
        if not tree.is_tree or solve(tree, Settings("exhaustive")).cost != claimed:
            return False
    return True


def reshaped(table):
    """Each row hung from each other node, renamed or dropped, and each other canonical hub."""
    names = [part.name for part in (*table.hub, *table.leg)]
    for side in ("hub", "leg"):
        parts = getattr(table, side)
        for k, part in enumerate(parts):
            changes = {f"under {p}": (replace(part, parent=p),) for p in (*names, None)}
            changes |= {f"called {n}": (replace(part, name=n),) for n in ("near1", "centre")}
            changes |= {"dropped": (), "by item": (replace(part, length=Linear(1, item=1)),)}
            for how, rows in changes.items():
                if rows != (part,):
                    yield (
                        f"{part.name} {how}",
                        replace(table, **{side: parts[:k] + rows + parts[k + 1 :]}),
                    )
    for name in names:
        toggled = tuple(n for n in names if (n in table.always_open) != (n == name))
        yield f"{name} toggled", replace(table, always_open=toggled)


@pytest.mark.slow
@pytest.mark.parametrize("table", CONSTRUCTIONS.values(), ids=CONSTRUCTIONS)
def test_no_reshaped_table_is_proved_unless_it_is_true(table):
    assert is_true(table)
    verdicts = {name: is_proved(construction_steps(m, 0)) for name, m in reshaped(table)}
    mutants = dict(reshaped(table))
    assert [name for name in mutants if verdicts[name] and not is_true(mutants[name])] == []
    assert sum(not proved for proved in verdicts.values()) > 40


def test_legs_that_hang_beside_the_centre_are_refuted():
    hub = (*UNIT_DEMAND.hub, Part("joint", "centre", length=Linear(Fraction(1, 64))))
    stem, *rest = UNIT_DEMAND.leg
    table = replace(UNIT_DEMAND, hub=hub, leg=(replace(stem, parent="joint"), *rest))
    refuted = [step for step in construction_steps(table, 1) if not step.ok]
    assert [(step.name, step.verdict) for step in refuted] == [("unit-demand/legs", "refuted")]


@pytest.mark.parametrize(
    ("part", "row", "change"),
    [
        ("hub", 0, lambda row: row._replace(demand=row.demand + 1)),
        ("hub", 1, lambda row: row._replace(cost=1)),
        ("hub", 2, lambda row: row._replace(parent="spare1")),
        ("hub", 4, lambda row: row._replace(length=row.length + 1)),
        ("leg", 0, lambda row: row._replace(cost=1)),
        ("leg", 0, lambda row: row._replace(parent="spare1")),
        ("leg", 1, lambda row: row._replace(demand=2 * row.demand)),
        ("leg", 2, lambda row: row._replace(cost=row.cost - 2)),
        ("leg", 3, lambda row: row._replace(length=3)),
    ],
)
def test_a_changed_row_breaks_the_proof_for_many_failures(monkeypatch, part, row, change):
    assert is_proved(many_failures_proof.Argument(2).steps())
    sound = getattr(many_failures.Tables, part)

    def changed(*arguments):
        return [change(r) if k == row else r for k, r in enumerate(sound(*arguments))]

    monkeypatch.setattr(many_failures.Tables, part, changed)
    assert not is_proved(many_failures_proof.Argument(2).steps())
