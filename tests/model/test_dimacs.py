"""CNF and WCNF, against the definition and as other people's solvers read them."""

import itertools
import json
import random
import subprocess
from fractions import Fraction

import networkx as nx
import pytest
import z3

import rftfl
from rftfl.model.formats.solver_files import dimacs, programme
from rftfl.model.formats.solver_files.linear import Column, Model, Row

import oracle
from other_solvers import needs
from samples import any_graph, random_graph


def is_satisfiable(text, assumptions=()):
    """Z3 reads DIMACS only from a header onwards, and takes no count on trust."""
    header, *clauses = (line for line in text.splitlines() if not line.startswith("c"))
    variables, count = map(int, header.removeprefix("p cnf ").split())
    assert count == len(clauses)
    for clause in clauses:
        *literals, end = map(int, clause.split())
        assert end == 0
        assert len({abs(x) for x in literals}) == len(literals) > 0
        assert all(0 < abs(x) <= variables for x in literals)
    clauses += [f"{x} 0" for x in assumptions]
    solver = z3.SolverFor("QF_FD")
    solver.from_string("\n".join((f"p cnf {variables} {len(clauses)}", *clauses, "")))
    return solver.check() == z3.sat


@pytest.mark.parametrize("bits", [1, 3, 70])
def test_a_row_allows_exactly_the_values_that_meet_it(bits):
    rng, seen = random.Random(bits), set()
    for _ in range(12):
        terms = {j: rng.choice((-1, 1)) * rng.randint(1, 2**bits) for j in range(4)}
        bound = sum(a for a in terms.values() if rng.random() < 0.5) + rng.randint(-1, 1)
        relation = rng.choice(["<=", "=", ">="])
        model = Model([Column()] * 4, [Row(terms, bound, relation)])
        text = "\n".join(dimacs.cnf_lines(model, (), 0))
        for values in itertools.product((0, 1), repeat=4):
            total = sum(a * values[j] for j, a in terms.items())
            meets = {"<=": total <= bound, "=": total == bound, ">=": total >= bound}[relation]
            assumed = [j if x else -j for j, x in enumerate(values, 1)]
            assert is_satisfiable(text, assumed) == meets, (terms, relation, bound, values)
            seen.add(meets)
    assert seen == {True, False}


@pytest.mark.parametrize("terms_preferred", [10**6, 0])
def test_cnf_is_satisfiable_at_the_optimum_and_not_below(tmp_path, monkeypatch, terms_preferred):
    monkeypatch.setattr(programme, "_SCENARIO_TERMS_PREFERRED", terms_preferred)
    for seed in range(4):
        graph = any_graph(seed, (2, 4))
        optimum = oracle.optimum(graph)
        for budget in {optimum, max(optimum - Fraction(1, 1000), 0)}:
            graph.graph["budget"] = budget
            rftfl.write(graph, tmp_path / "model.cnf")
            assert is_satisfiable((tmp_path / "model.cnf").read_text()) == (budget == optimum)


@needs("cadical")
@pytest.mark.parametrize(("off", "status"), [(0, 10), (1, 20)])
def test_cnf_keeps_every_digit(tmp_path, off, status):
    source = rftfl.Source("subset-sum", [10**30, 10**30 + 2], 10**30 + off)
    rftfl.write(rftfl.reduce(source, "unit-length"), file := tmp_path / "tree.cnf")
    assert subprocess.run(["cadical", "--strict", "-q", "-n", file]).returncode == status


@needs("clasp")
def test_wcnf_has_the_optimum_and_the_map_names_its_set(tmp_path):
    for seed in range(6):
        graph = random_graph(seed, (3, 6), cycles=seed % 2, palettes=[[1, 2, Fraction(7, 3), 40]])
        rftfl.write(graph, file := tmp_path / "model.wcnf")
        assert not any(line.startswith("p") for line in file.read_text().splitlines())
        older = dimacs.older_wcnf(file.read_text())
        lines = subprocess.run("clasp", input=older, text=True, capture_output=True).stdout
        assert "s OPTIMUM FOUND" in lines
        said = [line.split() for line in lines.splitlines()]
        values = {abs(int(x)): int(x) > 0 for words in said if words[0] == "v" for x in words[1:]}
        names = json.loads((tmp_path / "model.wcnf.map").read_text())
        opened = [node for name, node in names["open"].items() if values[int(name[1:])]]
        weight = [int(words[1]) for words in said if words[0] == "o"][-1]
        cost = Fraction(weight, names["objective_scale"])
        assert cost == oracle.optimum(graph) == oracle.cost(graph, opened)


def test_weights_that_no_maxsat_solver_need_hold_get_a_note(tmp_path):
    tree = rftfl.reduce(rftfl.Source("subset-sum", [10**30, 10**30 + 2], 10**30), "unit-length")
    with pytest.warns(rftfl.InputNote, match="2\\^63"):
        rftfl.write(tree, tmp_path / "tree.wcnf")


def test_refusals_write_nothing(tmp_path, monkeypatch):
    with pytest.raises(rftfl.InputError, match="CNF states a decision"):
        rftfl.write(nx.path_graph(3), tmp_path / "a.cnf")
    monkeypatch.setattr(dimacs, "MAX_CLAUSES", 50)
    with pytest.raises(rftfl.InputError, match="limit of 50 clauses"):
        rftfl.write(nx.path_graph(5), tmp_path / "a.wcnf")
    assert list(tmp_path.iterdir()) == []
