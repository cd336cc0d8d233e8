"""`--certificate`, from the search through the checker to the file."""

import lzma
import random
from dataclasses import replace
from fractions import Fraction

import pytest

import rftfl
from rftfl.running.limits import Stopped
from rftfl.solver import driver
from rftfl.solver.methods import METHODS, Method
from rftfl.solver.shared.task import Progress
from rftfl.verify import certificate_checker, certificates

import oracle
from commands import EXAMPLES, run
from samples import any_graph, random_graph

VALLEY = EXAMPLES / "valley.json"
OPTIMUM = Fraction(233, 4)


@pytest.mark.parametrize("method", ["auto", "branch", "exhaustive", "z3", "local"])
def test_an_optimum_is_certified_whichever_method_began(method, tmp_path):
    for seed in range(8):
        graph, file = any_graph(seed, (2, 7)), tmp_path / str(seed)
        optimum = oracle.optimum(graph)
        best = rftfl.solve(graph, method=method, certificate=file)
        assert (best.status, best.cost, best.certified) == ("optimal", optimum, True)
        assert method in ("auto", "local", best.method)
        assert rftfl.verify_certificate(graph, file) == rftfl.Verification(
            True, *[optimum] * 2, True
        )


def test_a_yes_and_a_no_are_certified(tmp_path):
    yes, no = tmp_path / "yes.jsonl", tmp_path / "no.xz"
    said = run("decide", VALLEY, "--budget", "58.25", "--certificate", yes, "--json").json
    assert (said["answer"], said["certified"], said["stopped"]) == ("yes", True, None)
    assert run("verify", VALLEY, yes, "--json").json["cost"] == "233/4"
    said = run("decide", VALLEY, "--budget", "58.2", "--certificate", no, "--json").json
    assert (said["answer"], said["certified"], said["decided_by"]) == ("no", True, "tree")
    verdict = run("verify", VALLEY, no, "--json").json
    assert (verdict["lower_bound"], verdict["cost"], verdict["optimal"]) == ("233/4", None, False)
    assert yes.read_bytes()[:40] == lzma.decompress(no.read_bytes())[:40]


@pytest.mark.parametrize("method", ["tree", "branch"])
def test_with_a_gap_the_certificate_proves_the_bound_that_is_reported(method, tmp_path):
    for seed in range(6):
        graph = random_graph(seed, (9, 12), palettes=[range(1, 21)])
        best = rftfl.solve(graph, method=method, gap="0.2", certificate=tmp_path / "c")
        verdict = rftfl.verify_certificate(graph, tmp_path / "c")
        assert (best.certified, best.gap <= Fraction(1, 5)) == (True, True)
        assert (verdict.lower_bound, verdict.cost) == (best.lower_bound, best.cost)


def test_the_checker_reads_a_file_as_the_search_did(tmp_path, capsys):
    assert run("solve", VALLEY, "--alpha", 2, "--certificate", tmp_path / "c").status == 0
    assert certificate_checker.main(VALLEY, tmp_path / "c", "2") == 0
    assert "its set costs 78, and is optimal" in capsys.readouterr().out


def a_no(items, bits):
    rng = random.Random(0)
    values = [rng.getrandbits(bits) for _ in range(items)]
    source = rftfl.Source("subset-sum", values, sum(values[::2]) + 1)
    assert rftfl.solve_source(source).answer == "no"
    return source


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["unit-length", "unit-demand"])
def test_a_no_from_ten_items_of_60_bits_is_certified(variant, tmp_path):
    tree = rftfl.reduce(a_no(10, 60), variant)
    assert rftfl.decide(tree, certificate=tmp_path / "c", time_limit=600).certified
    assert rftfl.verify_certificate(tree, tmp_path / "c").lower_bound > tree.graph["budget"]


def test_at_the_time_limit_the_answer_stands_and_the_file_is_left_alone(tmp_path):
    (file := tmp_path / "c").write_text("mine")
    items = [2 * item for item in range(100, 140)]
    tree = rftfl.reduce(rftfl.Source("subset-sum", items, sum(items[::2]) + 1), "unit-length")
    rftfl.decide(tree, method="tree")
    said = rftfl.decide(tree, method="tree", time_limit=2, certificate=file)
    assert (said.answer, said.certified, said.stopped) == ("no", False, "time limit")
    assert file.read_text() == "mine"


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize("during", ["search", "check"])
@pytest.mark.parametrize(
    ("error", "reason"), [(KeyboardInterrupt, "interrupted"), (Stopped("time limit"), "time limit")]
)
def test_a_stop_at_either_stage_keeps_the_answer(during, error, reason, tmp_path, monkeypatch):
    if during == "search":
        monkeypatch.setitem(METHODS, "branch", Method(failing(error), lambda _: None))
    else:
        monkeypatch.setattr(certificate_checker.Checker, "check_tree", failing(error))
    best = rftfl.solve(rftfl.read(VALLEY), certificate=tmp_path / "c")
    assert (best.status, best.cost, best.certified) == ("optimal", OPTIMUM, False)
    assert (best.stopped, list(tmp_path.iterdir())) == (reason, [])


def test_a_certificate_that_the_checker_rejects_is_never_written(tmp_path, monkeypatch):
    honest = driver.solve_with_evidence

    def cut_short(*arguments):
        solution, evidence = honest(*arguments)
        return solution, evidence._replace(steps=evidence.steps.splitlines(keepends=True)[0])

    monkeypatch.setattr(driver, "solve_with_evidence", cut_short)
    with pytest.raises(RuntimeError, match="left open"):
        rftfl.solve(rftfl.read(VALLEY), certificate=tmp_path / "c")
    assert not list(tmp_path.iterdir())


def test_a_certificate_of_something_else_does_not_certify_the_answer():
    best = rftfl.solve(rftfl.read(VALLEY))
    no = rftfl.decide(rftfl.read(VALLEY), 58)
    verdict = rftfl.Verification(True, OPTIMUM, OPTIMUM, True)
    assert certificates._bears_out(verdict, best)
    assert not certificates._bears_out(replace(verdict, lower_bound=58), best)
    assert not certificates._bears_out(replace(verdict, cost=59), best)
    assert not certificates._bears_out(rftfl.Verification(True, 58), no)


def test_a_false_optimum_of_another_method_is_caught(tmp_path, monkeypatch):
    valley = rftfl.from_networkx(rftfl.read(VALLEY))
    cost = valley.network.units_within(rftfl.cost(valley, valley.nodes).cost)
    lie = Progress(cost, frozenset(range(len(valley.nodes))), cost)
    monkeypatch.setitem(METHODS, "liar", Method(lambda _: iter([lie]), lambda _: None))
    assert rftfl.solve(valley, method="liar").status == "optimal"
    with pytest.raises(RuntimeError, match="a bug"):
        rftfl.solve(valley, method="liar", certificate=tmp_path / "c")


@pytest.mark.parametrize("name", ["-", ".", "missing/c"])
def test_a_place_that_cannot_be_written_is_refused_before_the_search(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(driver, "solve_with_evidence", failing(AssertionError))
    assert run("solve", VALLEY, "--certificate", name).status == 2
