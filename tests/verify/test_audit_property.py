"""Change any one field or file of a set: the audit fails, or every label in it is still true."""

import copy
import json
import random
import re
from fractions import Fraction
from functools import cache

import pytest

import rftfl
from rftfl.model.formats.graphs import node_link
from rftfl.verify import judge
from rftfl.verify.sets.labelling import GROUNDS

from forgery import FORMATS, KINDS, Forgery, true_files

GONE = object()
ODD_VALUES = [GONE, None, True, False, 0, 1, 2, -1, -1000, 0.5, "", "1/2", "n1", [], [0], [[]], {}]
NAMES = ["yes", "no", *GROUNDS, "unit-demand", "many-failures", "partition", "../i0001.json"]


def places(value, path=()):
    """The path to every value inside a JSON value, and that value."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key), inner
            yield from places(inner, (*path, key))


def other_values(value):
    yield from ODD_VALUES
    if isinstance(value, int):
        yield from (value + 1, value - 1, -value, 2 * value, value + 0.5, str(value))
    elif isinstance(value, str):
        yield from NAMES
    elif isinstance(value, list):
        yield from (value[1:], value[::-1], value + value[:1])


def put_at(document, path, value):
    for key in path[:-1]:
        document = document[key]
    if value is GONE:
        del document[path[-1]]
    else:
        document[path[-1]] = copy.deepcopy(value)


def changes(files, others):
    """A file's name, and a path into it with a value, or no path and all its text."""
    for name in ("manifest.json", "i0001.json"):
        for path, value in places(json.loads(files[name])):
            yield from ((name, path, other) for other in other_values(value))
    for key in ("certificate", "failures", "modulus", "source", "variant"):
        for value in (*ODD_VALUES[1:], [["n1"]]):
            yield "manifest.json", ("instances", 0, key), value
    for name, text in sorted(files.items()):
        yield from ((name, None, other) for other in (GONE, "", text + text))
        yield from ((name, None, other[name]) for other in others if other.get(name, text) != text)
        numbers = [] if name.endswith(".json") else list(re.finditer(r"\d+", text))
        for at in random.Random(name).sample(numbers, min(len(numbers), 20)):
            yield name, None, f"{text[: at.start()]}{int(at[0]) + 1}{text[at.end() :]}"


def apply(forgery, name, path, value):
    if name == "manifest.json" and path:
        put_at(forgery.manifest, path, value)
    elif path:
        put_at(document := json.loads(forgery.text(name)), path, value)
        forgery.put(name, json.dumps(document))
        if type(value) is int and path[-1] in ("demand", "cost", "length"):
            write_all_again(forgery)
    elif name != "manifest.json":
        forgery.drop(name) if value is GONE else forgery.put(name, value)
    elif isinstance(value, str) and value.count("rftfl-set") == 1:
        forgery.manifest = json.loads(value)


def write_all_again(forgery):
    """So that a changed number is not given away by the layout, or by the solver files."""
    try:
        forgery.change_tree()
    except rftfl.InputError:
        return


@cache
def optimum_of(text):
    tree = node_link.instance_from(text)
    if len(tree.nodes) <= judge.MOST_NODES_TO_SOLVE:
        return judge.optimum(tree)
    return rftfl.solve(tree, method="exhaustive").cost


def is_true(forgery, files):
    (record,) = forgery.manifest["instances"]
    text = forgery.text(record["file"])
    optimum, budget = optimum_of(text), forgery.tree.budget
    label = (Fraction(record["optimum"]), Fraction(record["budget"]), record["answer"])
    models = [name for name in files if not name.endswith((".json", ".solu", ".cert"))]
    return (
        label == (optimum, budget, "yes" if optimum <= budget else "no")
        and forgery.text("answers.solu").split() == ["=opt=", "i0001", str(optimum)]
        and record.get("failures")
        == json.loads(files["manifest.json"])["instances"][0].get("failures")
        and (text != files["i0001.json"] or all(forgery.text(m) == files[m] for m in models))
    )


def passes(forgery):
    try:
        return not forgery.problems()
    except rftfl.InputError:
        return False


@pytest.fixture(scope="module")
def true_sets(tmp_path_factory):
    return {kind: true_files(tmp_path_factory.mktemp(kind), kind) for kind in KINDS}


@pytest.mark.parametrize("tries", [60, pytest.param(800, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", KINDS)
def test_after_any_one_change_the_audit_fails_or_the_label_is_true(
    true_sets, tmp_path, kind, tries
):
    files = true_sets[kind]
    assert passes(Forgery(tmp_path, files))
    every = list(changes(files, true_sets.values()))
    for change in random.Random(kind).sample(every, min(tries, len(every))):
        apply(forgery := Forgery(tmp_path, files), *change)
        assert not passes(forgery) or is_true(forgery, files), change


def test_no_basis_or_modulus_carries_a_yes_that_is_called_a_no(tmp_path):
    """The subset misses by 1, and all else agrees with it, so the lower bound alone is false."""
    rftfl.generate(
        tmp_path,
        families=["planted"],
        variant="unit-length",
        size=2,
        bits=2,
        count=1,
        formats=FORMATS,
    )
    forgery = Forgery(tmp_path, {file.name: file.read_text() for file in tmp_path.iterdir()})
    forgery.claim_a_worse_set()
    assert (forgery.record["miss"], forgery.record["answer"]) == (1, "no")
    for basis in GROUNDS:
        forgery.set(basis=basis)
        for modulus in (*ODD_VALUES[1:], *range(-9, 9)) if basis == "residues" else (None,):
            forgery.record["modulus"] = modulus
            assert not passes(forgery), (basis, modulus)
