from fractions import Fraction

import pytest

from rftfl.solver.approx import backup, search, stage1
from rftfl.verify.reproduction.lemmas import LEMMAS, counterexample_claim, lemma_claim

POSITION = {lemma.id: position for position, lemma in enumerate(LEMMAS)}


@pytest.mark.parametrize("lemma", POSITION)
@pytest.mark.slow
def test_each_lemma_holds(lemma):
    claim = lemma_claim((POSITION[lemma], 1, 150))
    assert (claim.verdict, claim.failures) == ("confirmed", ())


def test_the_false_lemma_is_shown_false():
    claim = counterexample_claim()
    assert claim.verdict == "confirmed"
    assert "pay 4M" in claim.evidence


def at_threshold_times(factor):
    return lambda real: lambda orders, servers, m: real(orders, servers, m * factor)


def demand_times(factor):
    return lambda real: lambda *given: {r: w * factor for r, w in real(*given).items()}


def open_everything_as_backups(_):
    return lambda orders, servers, *_: backup.Backups(
        frozenset(range(orders.network.size)) - set(servers), 0
    )


def open_everything_first(_):
    return lambda orders: stage1.FirstStage(frozenset(range(orders.network.size)), 0, None)


@pytest.mark.parametrize(
    ("lemma", "module", "name", "fault"),
    [
        ("lem:3.1", backup, "bounded_backup", at_threshold_times(Fraction(1, 3))),
        ("lem:3.3", backup, "bounded_backup", at_threshold_times(Fraction(1, 3))),
        ("lem:3.4", backup, "bounded_backup", at_threshold_times(2)),
        ("lem:3.5", backup, "concentrated_backup", open_everything_as_backups),
        ("lem:3.6", backup, "concentrate_demand", demand_times(3)),
        ("lem:2.7", backup, "concentrate_demand", demand_times(0)),
        ("stage1", search, "first_stage", open_everything_first),
        ("lem:4.1", backup, "alpha_bounded_backup", at_threshold_times(Fraction(1, 3))),
        ("lem:4.3", backup, "alpha_bounded_backup", at_threshold_times(Fraction(1, 2))),
        ("lem:4.4/corrected", backup, "alpha_bounded_backup", at_threshold_times(2)),
        ("lem:4.5", backup, "concentrated_backup", open_everything_as_backups),
        *(
            (lemma, search, "concentrated_backup", open_everything_as_backups)
            for lemma in ("ratio-6.5", "lem:4.7", "stage1/weighted", "stage1/exact")
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.slow
def test_each_check_catches_a_fault(monkeypatch, lemma, module, name, fault):
    monkeypatch.setattr(module, name, fault(getattr(module, name)))
    assert lemma_claim((POSITION[lemma], 1, 150)).verdict == "refuted"
