"""What contestants get from a secret set must not give its answers away."""

import json
import re

import pytest

import rftfl
from rftfl.model.formats.solver_files.export import SOLVER_FORMATS
from rftfl.verify.sets import generation

from commands import run
from forgery import Forgery

SMALL = {"families": ["planted", "near-miss"], "variant": "unit-length", "size": 3, "count": 2}


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def seed_of(folder):
    return int(json.loads((folder / "manifest.json").read_text())["plan"]["seed"])


@pytest.fixture(scope="module")
def secret(tmp_path_factory):
    folder = tmp_path_factory.mktemp("secret")
    rftfl.generate(folder, **SMALL, bits=6, secret=True, formats=list(SOLVER_FORMATS))
    return folder


def test_only_the_manifest_has_the_seed_and_no_solver_file_has_an_answer(secret):
    assert (seed := seed_of(secret)) > 2**128
    files = contents(secret)
    assert [name for name, data in files.items() if str(seed) in data] == ["manifest.json"]
    assert {name for name in files if name[0] != "i"} == {"manifest.json", "answers.solu"}
    statuses = re.findall(r":status (\w+)", "".join(files.values()))
    assert statuses == ["unknown"] * 2


def test_each_run_differs_and_the_seed_gives_the_instances_again(secret, tmp_path):
    rftfl.generate(tmp_path / "other", **SMALL, bits=6, secret=True)
    rftfl.generate(tmp_path / "again", **SMALL, bits=6, seed=seed_of(secret))
    assert seed_of(tmp_path / "other") != seed_of(secret)
    assert contents(tmp_path / "again")["i0001.json"] == contents(secret)["i0001.json"]


def test_it_audits_with_or_without_its_plan_and_grades(secret, tmp_path):
    assert rftfl.audit(secret).problems == ()
    assert rftfl.grade(secret, method="exhaustive").solved == 2
    forgery = Forgery(tmp_path / "set", contents(secret))
    del forgery.manifest["plan"]
    assert forgery.problems() == []


def test_the_audit_finds_an_answer_in_a_set_that_is_called_secret(tmp_path):
    rftfl.generate(tmp_path / "open", **SMALL, formats=["smt2"])
    forgery = Forgery(tmp_path / "set", contents(tmp_path / "open"))
    forgery.manifest["plan"]["secret"] = True
    assert ["smt2 is not what rftfl writes" in p for p in forgery.problems()] == [True, True]


def test_an_interrupted_run_leaves_no_answers(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(generation, "_write_files", interrupt)
    with pytest.raises(KeyboardInterrupt):
        rftfl.generate(tmp_path, **SMALL, secret=True)
    assert contents(tmp_path) == {}


def test_the_command_says_when_it_is_needed_and_what_to_hand_out(tmp_path):
    options = ("generate", "--preset", "extreme", "--size", 3, "--count", 1, "--out")
    assert "use --secret" in run(*options, tmp_path / "open").err
    ran = run(*options, tmp_path / "set", "--secret", "--json")
    assert "i*.json" in ran.err
    assert str(seed_of(tmp_path / "set")) not in ran.out + ran.err
    refused = run(*options, tmp_path / "both", "--secret", "--seed", 4)
    assert (refused.status, (tmp_path / "both").exists()) == (2, False)
    with pytest.warns(rftfl.InputNote, match="todd, so those are no secret"):
        rftfl.generate(tmp_path / "todd", families=["todd"], count=1, secret=True)
