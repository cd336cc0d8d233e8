"""Programs and files from any release keep working."""

import dataclasses
import inspect
from fractions import Fraction

import pytest
import typer

import rftfl
from rftfl.cli import app

from commands import ROOT, run

STORED = ROOT / "tests" / "stored"


def members(thing):
    """The names that a caller can rely on. Those before "*" can be given by position."""
    if dataclasses.is_dataclass(thing):
        return [*(field.name for field in dataclasses.fields(thing)), "*"]
    if isinstance(thing, type):
        return ["*", *(name for name in vars(thing) if not name.startswith("_"))]
    parameters = inspect.signature(thing).parameters.values()
    by_position = [p.name for p in parameters if p.kind == p.POSITIONAL_OR_KEYWORD]
    return [*by_position, "*", *(p.name for p in parameters if p.kind == p.KEYWORD_ONLY)]


def interface():
    found = {
        f"{module.__name__}.{name}": members(getattr(module, name))
        for module in (rftfl, rftfl.paper, rftfl.strategies)
        for name in module.__all__
    }
    for name, command in typer.main.get_command(app).commands.items():
        flags = [o for p in command.params for o in (*p.opts, *p.secondary_opts) if o[0] == "-"]
        found[f"rftfl {name}"] = ["*", *flags]
    return found


def test_the_public_interface_only_grows_and_only_on_purpose():
    lines = (ROOT / "tests" / "rftfl" / "interface.txt").read_text().splitlines()
    released = {name: words.split() for name, words in (line.split(": ") for line in lines)}
    current = interface()
    assert current.keys() == released.keys()
    for name, words in released.items():
        by_position = words[: words.index("*")]
        assert current[name][: len(by_position)] == by_position, name
        assert set(words) <= set(current[name]), name


@pytest.mark.parametrize("kind", ["json", "graphml", "gml", "csv"])
def test_a_stored_reduced_tree_opens_whole(kind):
    tree = rftfl.read(STORED / "1" / f"tree.{kind}")
    assert (tree.graph["budget"], rftfl.solve(tree).cost) == (12, Fraction(2593, 216))
    assert rftfl.extract(tree, ["centre", "anchor", "far1", "far2", "near3"]).items == (3, 5)
    assert rftfl.check(tree).ok


def test_a_stored_set_audits_and_its_seed_still_gives_its_bytes(tmp_path):
    stored = STORED / "1" / "set"
    assert rftfl.audit(stored).ok
    rftfl.generate(tmp_path, families=["near-miss", "random-tree"], size=3, bits=6, count=2)
    for file in stored.iterdir():
        assert (tmp_path / file.name).read_bytes() == file.read_bytes()


@pytest.mark.parametrize(
    ("subject", "kind"),
    [
        (("--solver", "broken_solvers:no_backup"), "infeasible"),
        (("--reduction", "broken_reductions:BudgetTooHigh"), "gap-identity"),
    ],
)
def test_a_stored_corpus_replays(subject, kind):
    report = run("fuzz", *subject, "--out", STORED / "1" / "corpus", "--json").json
    assert (report["replayed"], [finding["kind"] for finding in report["failures"]]) == (1, [kind])
