import random
import shlex
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given, settings

import rftfl
from rftfl.verify.fuzz import cases
from rftfl.verify.fuzz.properties import PROPERTIES
from rftfl.verify.fuzz.solver_target import SolverTarget
from rftfl.verify.subjects.reply import Reply

import broken_reductions
from commands import EXAMPLES, run


@pytest.mark.parametrize(
    ("solver", "options", "kind", "most_nodes"),
    [
        ("no_backup", {}, "infeasible", 2),
        ("mildest_failure_instead_of_worst", {}, "mispriced", 2),
        ("float_cost", {}, "mispriced", 2),
        ("float_comparison", {"max_nodes": 5, "numbers": ["wide"]}, "not-optimal", 3),
        ("ignores_alpha", {}, "infeasible", 3),
        ("negative_slice", {"ratio": "6.5"}, "ratio", 5),
        ("bound_off_by_one", {}, "false-bound", 4),
        ("opens_everything", {"ratio": 3}, "ratio", 3),
        ("divides_by_a_demand", {}, "crash", 2),
        ("assumes_numbered_nodes", {}, "crash", 2),
        ("worse_on_named_nodes", {}, "relabelling", 3),
        ("dies_on_cycles", {}, "crash", 3),
        ("hangs_with_two_failures", {"time_limit": 0.5}, "hang", 3),
        ("says_nothing", {}, "unreadable", 2),
    ],
)
@pytest.mark.slow
def test_each_faulty_solver_is_caught_and_shrunk(tmp_path, solver, options, kind, most_nodes):
    report = rftfl.fuzz(solver=f"broken_solvers:{solver}", out=tmp_path, **options)
    (finding,) = report.failures
    assert (report.ok, finding.kind) == (False, kind)
    assert len(rftfl.read(finding.file)) <= most_nodes


@pytest.mark.parametrize(
    ("reduction", "kinds"),
    [
        ("BudgetTooLow", {"yes-became-no", "gap-identity"}),
        ("BudgetTooHigh", {"no-became-yes", "gap-identity"}),
        ("WrongWeight", {"yes-became-no", "no-became-yes", "gap-identity"}),
        ("WrongForward", {"bad-forward-witness"}),
        ("WrongBackward", {"bad-backward-witness"}),
        ("NotATree", {"malformed-target"}),
    ],
)
@pytest.mark.slow
def test_each_faulty_reduction_is_caught_and_shrunk(tmp_path, reduction, kinds):
    (finding,) = rftfl.fuzz(reduction=f"broken_reductions:{reduction}", out=tmp_path).failures
    (source,) = rftfl.read_sources(None, finding.file)
    assert finding.kind in kinds
    assert len(source.items) <= 2
    assert max(source.items) <= 3
    assert not rftfl.check(source, getattr(broken_reductions, reduction)()).ok


@pytest.mark.slow
def test_a_fault_that_only_no_instances_show_is_caught():
    class AlwaysYes(broken_reductions.BudgetTooHigh):
        def instance(self, source):
            is_yes = rftfl.solve_source(source).answer == "yes"
            tree = broken_reductions.Sound().instance(source)
            return tree if is_yes else replace(tree, budget=tree.budget + 1)

    assert rftfl.fuzz(reduction=AlwaysYes()).failures[0].kind == "no-became-yes"


@pytest.mark.parametrize(
    "subject",
    [
        {},
        {"method": "local", "stage1": "weighted"},
        {"method": "tree"},
        {"method": "exhaustive", "max_nodes": 6},
        {"reduction": "unit-demand", "max_items": 3},
        {"solver": f"{EXAMPLES / 'my_solver.py'}:solve", "ratio": 1, "max_nodes": 7},
    ],
    ids=lambda subject: " ".join(subject),
)
@pytest.mark.slow
def test_sound_subjects_pass_and_leave_nothing_behind(tmp_path, subject):
    report = rftfl.fuzz(**subject, examples=60, out=tmp_path / "out")
    assert (report.ok, report.examples, report.failures) == (True, 60, ())
    assert not (tmp_path / "out").exists()


@dataclass
class Scripted:
    """Finds the optimum of the first instance that it sees, and then opens everything."""

    calls: int = 0

    def ask(self, instance, time_limit):
        self.calls += 1
        lazy = self.calls > 1
        return Reply(instance.nodes if lazy else rftfl.solve(instance).open, status="optimal")


@pytest.mark.parametrize("rule", PROPERTIES, ids=lambda rule: rule.name)
def test_each_property_catches_a_solver_that_breaks_it(rule):
    graph = nx.path_graph(5)
    nx.set_node_attributes(graph, 100, "cost")
    case = replace(rftfl.from_networkx(graph), alpha=2)
    target = SolverTarget(Scripted(), None, 1, cases.Space(5, 2, ("path",), ("small",)))
    assert target.examine(case, [rule]).fault.kind == rule.name


@pytest.mark.slow
def test_a_seed_fixes_the_result_whatever_the_number_of_workers():
    options = {"examples": 100, "max_nodes": 10}
    assert rftfl.fuzz(**options) == rftfl.fuzz(**options, jobs=3) != rftfl.fuzz(**options, seed=1)
    options = {"ratio": "1.6", "max_nodes": 10}
    alone = rftfl.fuzz(**options)
    assert alone.examples > 25
    assert alone.failures
    assert alone == rftfl.fuzz(**options, jobs=3)


def test_the_draws_cover_what_is_promised():
    between, space = random.Random(0).randint, cases.Space(10, 3, cases.SHAPES, (*cases.NUMBERS,))
    drawn = [cases.instance(between, space.recipe(between)).instance for _ in range(400)]
    values = {value for case in drawn for value in (*case.demand, *case.cost)}
    assert len(set(drawn)) > 350
    assert {case.alpha for case in drawn} == {1, 2, 3}
    assert {case.is_tree for case in drawn} == {True, False}
    assert 0 in values
    assert max(values) > 10**30
    assert any(value.denominator > 1 for value in values)


@settings(max_examples=40, derandomize=True, database=None, deadline=None)
@given(rftfl.strategies.graphs(shapes=["spider"], min_nodes=6, max_alpha=1, numbers=["small"]))
def test_the_public_strategies_obey_their_options(graph):
    assert nx.is_tree(graph)
    assert sum(degree > 2 for _, degree in graph.degree) == 1
    assert graph.graph["alpha"] == 1


@pytest.mark.slow
def test_the_search_for_a_bad_ratio_nears_the_bound(tmp_path):
    options = {"as_printed": True, "stage1": "exact", "worst": True}
    report = rftfl.fuzz(**options, examples=10_000, out=tmp_path)
    assert Fraction(9, 2) <= report.worst_ratio <= 5
    worst = rftfl.read(tmp_path / "worst.json")
    found = rftfl.solve(worst, method="approx", as_printed=True, stage1="exact")
    assert Fraction(found.cost, rftfl.solve(worst).cost) == report.worst_ratio
    assert (tmp_path / "ratios.svg").read_text().startswith("<?xml")


def test_a_finding_replays_joins_the_corpus_and_reaches_ci(tmp_path):
    out, junit = tmp_path / "a folder", tmp_path / "junit.xml"
    broken = ("fuzz", "--solver", "broken_solvers:no_backup", "--out", out, "--json")
    first = run(*broken, "--junit", junit)
    (finding,) = first.json["failures"]
    assert first.status == 1
    assert ElementTree.parse(junit).find(".//failure").get("type") == "infeasible"
    assert rftfl.read(finding["file"]).graph["finding"]["replay"] == finding["replay"]
    assert run(*shlex.split(finding["replay"])[1:]).status == 1

    again = run(*broken).json
    assert (again["examples"], again["replayed"], len(again["failures"])) == (0, 1, 1)
    mended = run("fuzz", "--out", out, "--examples", 5, "--json", "--junit", junit)
    assert (mended.status, mended.json["replayed"], mended.json["examples"]) == (0, 1, 5)
    assert ElementTree.parse(junit).find("testsuite").get("failures") == "0"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--solver", "no_such_module:f"), "cannot load no_such_module:f"),
        (("--solver", "oracle"), "module:name"),
        (("--solver", "samples:PALETTES"), "not a function"),
        (("--reduction", "oracle:cost"), "not an rftfl.Reduction"),
        (("--command", "no-such-program {}"), "cannot find or run"),
        (("--command", f"{sys.executable} 'x"), "no closing quotation"),
        (("--method", "tree", "--command", "true"), "give one"),
        (("--shapes", "blob"), "unknown shape"),
        (("--ratio", "0.5"), "at least 1"),
        (("--examples", 0), "at least 1"),
    ],
)
def test_a_run_that_cannot_start_is_bad_input_and_no_finding(tmp_path, arguments, message):
    ran = run("fuzz", *arguments, "--out", tmp_path)
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert message in ran.err
