"""Each of the audit's guards, with a forgery that only it stops."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path

import pytest

import rftfl
from rftfl.reductions.sources import solver as source_solver
from rftfl.solver import methods
from rftfl.solver.shared.task import Progress
from rftfl.verify import oracles
from rftfl.verify.sets import audit as auditing

from commands import run
from forgery import FORMATS, KINDS, Forgery, true_files

STORED = Path(__file__).parents[1] / "stored" / "1"


@pytest.fixture(scope="module")
def true_sets(tmp_path_factory):
    sets = {kind: true_files(tmp_path_factory.mktemp(kind), kind) for kind in KINDS}
    return sets | {"two": true_files(tmp_path_factory.mktemp("two"), "witness", count=2)}


@pytest.fixture
def forge(true_sets, tmp_path):
    return lambda kind: Forgery(tmp_path / "set", true_sets[kind])


def only_problem(forgery):
    (problem,) = forgery.problems()
    return problem


@pytest.mark.parametrize("kind", KINDS)
def test_a_true_set_is_clean_with_or_without_its_plan(forge, kind):
    forgery = forge(kind)
    assert forgery.record["basis"] == kind or kind.startswith("system")
    forgery.set()
    certified = int(kind == "certificate")
    assert rftfl.audit(forgery.saved()) == auditing.Audit(True, 1, (), (), (), certified)
    del forgery.manifest["plan"]
    assert forgery.problems() == []


@pytest.mark.parametrize("name", ["first-solver-files", "solver-files"])
def test_the_solver_files_of_each_release_are_clean(name):
    assert {file.suffix[1:] for file in (STORED / name).iterdir()} >= set(FORMATS)
    assert rftfl.audit(STORED / name).problems == ()


def test_the_model_of_a_large_tree_is_still_that_of_the_releases(tmp_path):
    """Another model would fail the audit of every stored set that has trees of this size."""
    options = {"families": ["planted"], "variant": "unit-length", "size": 24, "bits": 4}
    rftfl.generate(tmp_path, **options, count=1, formats=["lp"])
    assert (
        hashlib.sha256((tmp_path / "i0001.lp").read_bytes()).hexdigest()[:16] == "064174e4e5cb7981"
    )


def without(key):
    return lambda f: f.record.pop(key)


def edited(key, change):
    return lambda f: f.record.update({key: change(f.record[key])})


def other_answer(forgery):
    forgery.set(answer={"yes": "no", "no": "yes"}[forgery.record["answer"]])


def as_bools(numbers):
    return [bool(k) if k < 2 else k for k in numbers]


def cheaper_site(forgery):
    closed = next(k for k, v in enumerate(forgery.tree.nodes) if v not in forgery.record["open"])
    forgery.change_tree(cost=[0 if k == closed else c for k, c in enumerate(forgery.tree.cost)])


def source_of_a_system(forgery):
    forgery.record["source"] = {"problem": "equations", "rows": [[1, 2]], "targets": [1]}


# These make a label false, or could, so `grade` must refuse them too.
FALSE_LABELS = [
    ("witness", other_answer, "the answer no contradicts"),
    ("source-solver", other_answer, "the answer yes contradicts"),
    ("witness", edited("budget", lambda budget: budget + 1), "its budget is"),
    ("tree-solver", lambda f: f.set(open=list(f.tree.nodes)), "recorded facilities cost"),
    ("tree-solver", lambda f: f.set(optimum=f.record["optimum"] + 9, answer="no"), "ties cost"),
    ("tree-solver", lambda f: f.set(open=["n1"]), "facilities have no price"),
    ("tree-solver", edited("open", dict.fromkeys), "they are not a list"),
    ("witness", cheaper_site, "not the tree that its source"),
    ("witness", lambda f: f.record["source"].update(target=10**6), "not the tree that its source"),
    ("witness", edited("positions", lambda p: p[::-1]), "not the tree that its source"),
    ("witness", without("source"), "its source: expected an object"),
    ("witness", source_of_a_system, "does not take equations"),
    ("tree-solver", lambda f: f.record.update(source=7), "its source: expected an object"),
    ("witness", lambda f: f.record["source"]["items"].append(2), "positions are malformed"),
    ("witness", edited("positions", lambda p: [k - 8 for k in p]), "positions are malformed"),
    ("witness", edited("positions", lambda p: [p[1], *p[1:]]), "positions are malformed"),
    ("witness", edited("positions", as_bools), '"positions" must be a list of whole'),
    ("witness", without("positions"), '"positions" must be a list of whole'),
    ("witness", edited("subset", as_bools), '"subset" must be a list of whole'),
    ("witness", edited("subset", lambda s: [1 - s[0]]), "does not miss by 0"),
    ("witness", edited("subset", lambda s: [s[0] - 2]), "does not miss by 0"),
    ("witness", edited("subset", lambda s: s + s), "does not miss by 0"),
    ("witness", edited("miss", bool), "its miss: False is not a number"),
    ("witness", lambda f: f.set(subset=[], miss=f.record["source"]["target"]), "does not give"),
    ("witness", Forgery.claim_a_worse_set, "its label proves"),
    ("system-yes", Forgery.claim_a_worse_set, "its label proves"),
    ("source-solver", lambda f: f.set(basis="witness"), "its label proves"),
    ("residues", Forgery.claim_a_worse_set, "its label proves"),
    ("residues", lambda f: f.set(modulus=2), "its label proves"),
    ("system-no", lambda f: f.set(basis="residues", modulus=7), "its label proves"),
    *(
        ("residues", lambda f, modulus=modulus: f.set(modulus=modulus), "its modulus must be")
        for modulus in (-1000, 0, 1, True, 2.5, "11", None)
    ),
    ("system-no", lambda f: f.set(failures=f.record["failures"][1:]), "its failures are not"),
    ("system-no", without("failures"), "its failures are not"),
    ("witness", lambda f: f.set(failures=[["n1"]]), "its failures are not"),
    ("tree-solver", lambda f: f.set(failures=[["n1"]]), "its failures are not"),
]


@pytest.mark.parametrize(("kind", "change", "problem"), FALSE_LABELS)
def test_audit_and_grade_refuse_a_false_label(forge, kind, change, problem):
    change(forgery := forge(kind))
    assert (found := only_problem(forgery)).startswith("i0001.json: ")
    assert problem in found
    with pytest.raises(rftfl.InputError, match=problem):
        rftfl.grade(forgery.folder, solver=lambda _: {"answer": "no"})


def worse_set_by(basis):
    def change(forgery):
        forgery.claim_a_worse_set()
        forgery.set(basis=basis)

    return change


def replaced(name, old, new):
    def change(forgery):
        assert old in forgery.text(name)
        forgery.put(name, forgery.text(name).replace(old, new, 1))

    return change


def planned(**fields):
    return lambda f: f.plan.update(fields)


def without_the_plan(change):
    return lambda f: (f.manifest.pop("plan"), change(f))


def renamed(forgery):
    text = forgery.text("i0001.json").replace("i0001", "i0002")
    forgery.put("i0001.json", text)


def pipe_for(name):
    return lambda f: ((f.folder / name).unlink(), os.mkfifo(f.folder / name))


FALSE_SETS = [
    ("witness", worse_set_by("source-solver"), "its label proves"),
    ("witness", worse_set_by("tree-solver"), "its label proves"),
    ("system-yes", worse_set_by("source-solver"), "its label proves"),
    ("source-solver", Forgery.claim_a_worse_set, "its label proves"),
    ("tree-solver", Forgery.claim_a_worse_set, "its label proves"),
    ("certificate", Forgery.claim_a_worse_set, "its label proves"),
    ("certificate", replaced("i0001.cert", '"bound": "', '"bound": "9'), "a leaf is too weak"),
    ("certificate", lambda f: f.put("i0001.cert", ""), "its certificate is rejected"),
    ("certificate", lambda f: f.drop("i0001.cert"), "i0001.cert has no checksum"),
    ("certificate", pipe_for("i0001.cert"), "it is not a plain file"),
    ("certificate", without("certificate"), "does not go with the certificate"),
    ("tree-solver", lambda f: f.set(certificate="i0001.cert"), "does not go with the certificate"),
    ("tree-solver", lambda f: f.put("i0001.cert", ""), "i0001.cert is not one of its files"),
    ("witness", without("open"), "it records no facilities"),
    ("tree-solver", without("basis"), "does not record a basis"),
    ("witness", edited("grounds", str.upper), "the grounds of that basis"),
    ("witness", edited("nodes", lambda count: count + 1), "it has 8 nodes, not 9"),
    ("tree-solver", renamed, "it holds an instance called 'i0002'"),
    ("witness", replaced("i0001.json", '"length": 1', '"Length": 1'), "i0001.json is not what"),
    ("witness", lambda f: f.put("i0001.json", "{}"), 'expected a list under "nodes"'),
    ("witness", replaced("i0001.lp", ">= 2", ">= 1"), "i0001.lp is not what rftfl writes"),
    ("witness", replaced("i0001.mps", "rhs c1 2", "rhs c1 1"), "i0001.mps is not what"),
    ("witness", replaced("i0001.opb", ">= 2", ">= 1"), "i0001.opb is not what"),
    ("witness", replaced("i0001.opb", "#equal= 0", "#equal= 1"), "i0001.opb is not what"),
    ("witness", replaced("i0001.smt2", ":status sat", ":status unsat"), "i0001.smt2 is not what"),
    ("witness", replaced("i0001.map", '"n1"', '"n2"'), "i0001.map is not what"),
    ("witness", lambda f: f.put("i0001.txt", "x"), "i0001.txt is not one of its files"),
    ("witness", lambda f: f.drop("i0001.map"), "i0001.map has no checksum"),
    ("witness", lambda f: f.drop("i0001.lp"), "its solver files are not in the plan's formats"),
    ("witness", lambda f: (f.folder / "i0001.lp").write_text("End"), "i0001.lp has changed"),
    ("witness", lambda f: (f.folder / "i0001.lp").unlink(), "i0001.lp cannot be read"),
    ("witness", lambda f: (f.folder / "i0001.json").unlink(), "i0001.json cannot be read"),
    ("witness", pipe_for("i0001.json"), "i0001.json cannot be read: it is not a plain file"),
    ("witness", lambda f: (f.folder / "i0099.json").touch(), "i0099.json is not in the manifest"),
    (
        "witness",
        without_the_plan(lambda f: f.record["checksums"].pop("i0001.lp")),
        "i0001.lp is not in the manifest",
    ),
    ("witness", replaced("answers.solu", "\n", "0\n"), "answers.solu does not match"),
    ("witness", lambda f: f.drop("answers.solu"), "answers.solu does not match"),
    ("witness", planned(count=2), "lists 1 instances, and its plan has 2"),
    ("two", planned(count=1), "lists 2 instances, and its plan has 1"),
    ("witness", planned(families=["todd"]), "the plan has i0001.json, todd, unit-length"),
    ("witness", planned(variants=["unit-demand"]), "the plan has i0001.json, planted, unit-demand"),
    ("witness", planned(formats=[]), "not in the plan's formats"),
    ("tree-solver", planned(alpha=2), "its alpha is 1, and the plan's is 2"),
    ("witness", planned(count=True), 'manifest.json: its plan: "count" must be a whole number'),
    ("witness", planned(families=[]), '"families" must be a list of names'),
    ("witness", planned(formats="lp"), '"formats" must be a list of names'),
    ("witness", planned(families=[["planted"]]), "unknown family"),
    ("witness", lambda f: f.manifest.update(plan=[]), "its plan: expected an object"),
]


@pytest.mark.parametrize(("kind", "change", "problem"), FALSE_SETS)
def test_audit_refuses_a_false_set(forge, kind, change, problem):
    change(forgery := forge(kind))
    assert problem in only_problem(forgery)


def test_an_instance_without_a_checksum_is_a_problem(forge):
    (forgery := forge("witness")).record["checksums"].pop("i0001.json")
    assert forgery.problems() == [
        "i0001.json has changed",
        "i0001.json: i0001.json has no checksum",
    ]


def test_an_unknown_basis_is_named(forge):
    (forgery := forge("witness")).record["basis"] = "trust-me"
    assert "unknown basis 'trust-me'" in forgery.problems()[0]


def test_instances_out_of_the_plans_order_are_problems(forge):
    (forgery := forge("two")).manifest["instances"].reverse()
    forgery.put("answers.solu", "".join(forgery.text("answers.solu").splitlines(True)[::-1]))
    assert [problem[:36] for problem in forgery.problems()] == [
        f"i000{k}.json: in its place the plan ha" for k in (2, 1)
    ]


def test_another_instances_model_is_refused(forge):
    (forgery := forge("two")).put("i0001.lp", forgery.text("i0002.lp"))
    ran = run("audit", forgery.saved())
    assert (ran.status, "i0001.lp is not what" in ran.out) == (1, True)


def test_grade_refuses_a_changed_instance(forge):
    forgery = forge("tree-solver")
    (forgery.folder / "i0001.json").write_text(forgery.text("i0001.json") + " ")
    ran = run("grade", forgery.folder)
    assert (ran.status, "has changed" in ran.err) == (2, True)


def test_grade_takes_a_manifest_written_by_hand(forge):
    forgery = forge("witness")
    record = {key: forgery.record[key] for key in ("file", "answer", "budget", "optimum")}
    forgery.manifest = {"instances": [record]}
    assert rftfl.grade(forgery.saved(), solver=lambda _: {"answer": "no"}).wrong == 1


@pytest.mark.parametrize("name", ["../i0001.json", "/i0001.json", "..", ".", "", "a\nb", 7, None])
def test_a_manifest_cannot_point_outside_its_folder(forge, name):
    for change in ({"file": name}, {"checksums": {name: ""}})[: 2 if isinstance(name, str) else 1]:
        (forgery := forge("witness")).record.update(change)
        with pytest.raises(rftfl.InputError, match=r"instances\[0\]: .* not the name of a file"):
            forgery.problems()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f: f.manifest["instances"].append(f.record), "i0001.json is listed twice"),
        (lambda f: f.manifest["instances"].clear(), "it lists no instances"),
        (lambda f: f.manifest["instances"].append(7), "expected an object"),
        (lambda f: f.manifest.update(instances=7), "expected an object"),
        (lambda f: f.manifest.update(format="rftfl-set/2"), "this release reads rftfl-set/1"),
        (lambda f: f.record.update(checksums=[]), "checksums"),
        (lambda f: f.record.update(answer=True), "must be yes or no"),
        (lambda f: f.record.update(optimum=-1), "optimum is negative"),
        (lambda f: f.record.update(budget=True), "budget: True is not a number"),
    ],
)
def test_a_manifest_that_cannot_be_read_is_an_error(forge, change, message):
    change(forgery := forge("witness"))
    with pytest.raises(rftfl.InputError, match=message):
        forgery.problems()


def test_other_files_are_named_and_are_no_problem(forge):
    (forgery := forge("witness")).put("notes.txt", "")
    assert rftfl.audit(forgery.folder) == auditing.Audit(True, 1, (), (), ("notes.txt",))
    assert "notes.txt" in run("audit", forgery.folder).out


@pytest.mark.parametrize("liar", ["bitset", "meet-in-the-middle"])
def test_one_honest_source_solver_exposes_a_false_no(forge, monkeypatch, liar):
    worse_set_by("source-solver")(forgery := forge("witness"))
    chooses_nothing = replace(source_solver.METHODS[liar], closest_subset=lambda *_: [])
    monkeypatch.setitem(source_solver.METHODS, liar, chooses_nothing)
    budget, optimum = forgery.record["budget"], forgery.record["optimum"]
    assert only_problem(forgery).endswith(f"proves a least cost of {budget}, not {optimum}")


def test_a_no_of_unknown_miss_proves_a_miss_of_one_and_no_more(forge, monkeypatch):
    monkeypatch.setattr(source_solver, "best_subset", lambda *_: None)
    forgery = forge("system-no")
    assert forgery.problems() == []
    forgery.claim_a_worse_set()
    assert f"a least cost of {forgery.record['budget'] + 2}," in only_problem(forgery)


def test_a_source_that_one_solver_reaches_is_reported_and_still_solved(forge, monkeypatch):
    monkeypatch.setattr(auditing, "second_opinion", lambda *_: None)
    forgery = forge("source-solver")
    assert rftfl.audit(forgery.folder) == auditing.Audit(True, 1, (), ("i0001.json",), ())
    forgery.claim_a_worse_set()
    found = rftfl.audit(forgery.saved())
    assert (found.ok, found.one_method) == (False, ())


@pytest.mark.parametrize(("size", "alpha"), [(9, 1), (40, 1), (14, 2)])
def test_audit_does_not_ask_the_solver_that_made_a_label(tmp_path, monkeypatch, size, alpha):
    def calls_everything_optimal(task):
        sites = frozenset(range(task.network.size))
        cost = rftfl.model.cost.price(task.network, sites).total
        yield Progress(cost, sites, cost)

    for name in ("tree", methods.programme_of("tree", alpha)):
        broken = replace(methods.METHODS[name], search=calls_everything_optimal)
        monkeypatch.setitem(methods.METHODS, name, broken)
    rftfl.generate(tmp_path, families=["random-tree"], size=size, count=3, alpha=alpha)
    assert len(rftfl.audit(tmp_path).problems) == 3


def test_a_tree_that_one_solver_reaches_is_reported_and_still_solved(forge, monkeypatch):
    monkeypatch.setattr(auditing, "exact_optimum", lambda *_: None)
    forgery = forge("tree-solver")
    ran = run("audit", forgery.folder)
    assert (ran.status, "i0001.json: its label rests on one method" in ran.out) == (0, True)
    forgery.claim_a_worse_set()
    assert "its label proves" in only_problem(forgery)
    monkeypatch.setattr(auditing, "proved_optimum", lambda *_: None)
    assert "no solver could prove" in only_problem(forgery)


def test_a_second_method_that_contradicts_the_judge_is_a_problem(forge, monkeypatch):
    monkeypatch.setattr(oracles, "proved_optimum", lambda *_: 1)
    assert "by the definition the optimum is" in only_problem(forge("tree-solver"))


def test_a_certified_label_is_audited_with_no_solver_at_all(forge, monkeypatch):
    forgery = forge("certificate")
    for name in list(methods.METHODS):
        monkeypatch.setitem(methods.METHODS, name, None)
    assert rftfl.audit(forgery.folder).certified == 1
