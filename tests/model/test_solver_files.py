import json
import re
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl.model.formats.solver_files import programme

import oracle
from other_solvers import answer_of_cvc5, answer_of_z3, optimum_of_highs, optimum_of_scip
from samples import any_graph, path, random_graph

OPTIMISERS = [
    ("lp", optimum_of_highs),
    ("mps", optimum_of_highs),
    ("lp", optimum_of_scip),
    ("mps", optimum_of_scip),
    ("opb", optimum_of_scip),
]


@pytest.fixture(params=["scenarios", "flow"])
def graphs(request, monkeypatch):
    if request.param == "scenarios":
        return [any_graph(seed, (2, 6)) for seed in range(15)]
    monkeypatch.setattr(programme, "_SCENARIO_TERMS_PREFERRED", 0)
    return [random_graph(seed, (2, 6), cycles=seed % 3) for seed in range(15)]


@pytest.mark.parametrize(("kind", "optimise"), OPTIMISERS)
@pytest.mark.slow
def test_real_solvers_reach_the_optimum_and_the_map_names_it(tmp_path, graphs, kind, optimise):
    for graph in graphs:
        rftfl.write(graph, tmp_path / f"model.{kind}")
        names = json.loads((tmp_path / f"model.{kind}.map").read_text())
        objective, ones = optimise(tmp_path / f"model.{kind}")
        opened = [node for variable, node in names["open"].items() if variable in ones]
        value = Fraction(objective, names["objective_scale"])
        assert value == oracle.optimum(graph) == oracle.cost(graph, opened)


@pytest.mark.parametrize("answer_of", [answer_of_z3, answer_of_cvc5])
@pytest.mark.slow
def test_real_solvers_decide_at_and_just_below_the_optimum(tmp_path, graphs, answer_of):
    for graph in graphs:
        optimum = oracle.optimum(graph)
        for budget in {optimum, max(optimum - Fraction(1, 1000), 0)}:
            graph.graph["budget"] = budget
            rftfl.write(graph, tmp_path / "model.smt2")
            assert answer_of(tmp_path / "model.smt2") == ("sat" if budget == optimum else "unsat")


@pytest.mark.parametrize(("off", "status"), [(0, "sat"), (1, "unsat")])
def test_a_reduced_tree_has_its_status_and_every_digit(tmp_path, off, status):
    source = rftfl.Source("subset-sum", [10**30, 10**30 + 2], 10**30 + off)
    tree, file = rftfl.reduce(source, "unit-length"), tmp_path / "tree.smt2"
    rftfl.write(tree, file)
    assert f"(set-info :status {status})" in file.read_text()
    assert answer_of_z3(file) == answer_of_cvc5(file) == status
    tree.nodes["anchor"]["demand"] += 1
    rftfl.write(tree, file)
    assert "(set-info :status unknown)" in file.read_text()
    with pytest.warns(rftfl.InputNote, match="double cannot hold"):
        rftfl.write(tree, tmp_path / "tree.lp")
    assert re.search(r"\d{31}", (tmp_path / "tree.lp").read_text())


def test_a_partial_model_passes_strict_parsing(tmp_path):
    options = {"alpha": 2, "size": 3, "count": 1, "families": ["planted"]}
    rftfl.generate(tmp_path, preset="narrow", **options, formats=["smt2"])
    assert answer_of_cvc5(tmp_path / "i0001.smt2") == "sat"


def test_opb_follows_the_competitions_grammar_and_lp_its_line_limit(tmp_path):
    graph = random_graph(1, (30, 30), palettes=[range(1, 10**6)])
    rftfl.write(graph, tmp_path / "model.opb")
    header, *lines = (tmp_path / "model.opb").read_text().splitlines()
    objective, *rows = (line for line in lines if not line.startswith("*"))
    used = {int(j) for j in re.findall(r"x(\d+)", "".join(rows))}
    equations = sum(" = " in row for row in rows)
    sums = [sum(map(int, re.findall(r"(?<![x\d])\d+", line))) for line in (objective, *rows)]
    counts = f"#variable= {len(used)} #constraint= {len(rows)} #equal= {equations}"
    assert header == f"* {counts} intsize= {max(sums).bit_length()}"
    assert used == set(range(1, len(used) + 1))
    assert re.fullmatch(r"min: ([+-]\d+ x\d+ )+;", objective)
    assert all(re.fullmatch(r"([+-]\d+ x\d+ )+>?= -?\d+ ;", row) for row in rows)
    rftfl.write(graph, tmp_path / "model.lp")
    assert max(map(len, (tmp_path / "model.lp").read_text().splitlines())) <= 255


@pytest.mark.parametrize("kind", ["smt2", "lp", "mps", "opb", "cnf", "wcnf"])
def test_no_name_reaches_a_solvers_file(tmp_path, kind):
    nasty = "|)(assert false)\nEnd"
    graph = nx.relabel_nodes(path([1], [1, 1], [1, 1]), {0: nasty})
    graph.graph.update(name=nasty, budget=3)
    rftfl.write(graph, tmp_path / f"model.{kind}")
    assert "assert false" not in (tmp_path / f"model.{kind}").read_text()
    assert json.loads((tmp_path / f"model.{kind}.map").read_text())["open"]["x1"] == nasty


@pytest.mark.parametrize(
    ("graph", "file", "message"),
    [
        (nx.path_graph(3), "a.smt2", "needs a budget"),
        (nx.path_graph(3000), "a.lp", "limit"),
        (nx.path_graph(3), "a.docx", "unknown file extension"),
    ],
)
def test_refusals_write_nothing(tmp_path, graph, file, message):
    with pytest.raises(rftfl.InputError, match=message):
        rftfl.write(graph, tmp_path / file)
    assert list(tmp_path.iterdir()) == []
