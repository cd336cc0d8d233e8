"""The presets narrow and extreme, and the promise that a seed's instances never change."""

import hashlib
import json
import re

import pytest

import rftfl

from other_solvers import optimum_of_highs

PINS = {
    "smoke": "8fc85ffabd581f55",
    "easy": "b9fbc64b5208d777",
    "medium": "c8a5b683b18036eb",
    "hard": "564676a0d86295db",
    "narrow": "dcd7d6a70f22feb4",
    "extreme": "52481598572a3819",
}


def records(folder):
    return json.loads((folder / "manifest.json").read_text())["instances"]


@pytest.mark.parametrize(
    "preset",
    [
        "smoke",
        "extreme",
        *(pytest.param(p, marks=pytest.mark.slow) for p in ("easy", "medium", "hard", "narrow")),
    ],
)
def test_a_seeds_instance_files_never_change(preset, tmp_path):
    """The first four are pinned to what the first release wrote."""
    rftfl.generate(tmp_path, preset=preset)
    content = b"".join(file.read_bytes() for file in sorted(tmp_path.glob("i*.json")))
    assert hashlib.sha256(content).hexdigest()[:16] == PINS[preset]


def test_narrow_has_short_numbers_and_its_files_say_what_they_hold(tmp_path):
    rftfl.generate(tmp_path, preset="narrow", count=1, formats=["lp"])
    assert records(tmp_path)[0]["nodes"] == 291
    for name in ("i0001.json", "i0001.lp"):
        assert max(map(int, re.findall(r"\d+", (tmp_path / name).read_text()))) < 2**31
    assert "Only 6 failures" in (tmp_path / "i0001.lp").read_text()


@pytest.fixture
def small(tmp_path):
    rftfl.generate(tmp_path, preset="narrow", alpha=2, size=5, count=4, formats=["mps"])
    return tmp_path


def test_the_few_failures_give_the_optimum_of_them_all(small):
    assert {record["answer"] for record in records(small)} == {"yes", "no"}
    for record in records(small):
        best = rftfl.solve(rftfl.read(small / record["file"]), method="tree")
        found = optimum_of_highs((small / record["file"]).with_suffix(".mps"))[0]
        assert (best.status, best.cost, found) == ("optimal", record["optimum"], record["optimum"])
    assert rftfl.grade(small, with_="z3").solved == 4


def test_audit_confirms_systems_and_catches_false_failures(small):
    assert rftfl.audit(small).ok
    manifest = json.loads((small / "manifest.json").read_text())
    manifest["instances"][0]["failures"].pop()
    (small / "manifest.json").write_text(json.dumps(manifest))
    assert rftfl.audit(small).problems == ("i0001.json: its failures are not those of the proof",)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"bits": 9}, "0..99"), ({"families": ["todd"]}, "planted"), ({"alpha": 1}, "2 or more")],
)
def test_what_systems_do_not_take_is_refused(tmp_path, options, message):
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.generate(tmp_path, preset="narrow", **options)
