"""The gap and the memory limit, which every method obeys, and `cpsat`."""

import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl.solver.cpsat import search as cpsat

from commands import EXAMPLES, run
from other_solvers import needs_cpsat
from public_data import DATA, needs_data
from samples import random_graph


@pytest.mark.parametrize(
    "method",
    [
        "z3",
        "tree",
        "tree-failures",
        "exhaustive",
        "branch",
        "auto",
        pytest.param("cpsat", marks=needs_cpsat),
    ],
)
def test_a_gap_is_certified(method):
    for seed in range(12):
        graph, gap = random_graph(seed, (8, 10)), Fraction(1 + seed % 4, 10)
        best, optimum = rftfl.solve(graph, method=method, gap=gap), rftfl.solve(graph).cost
        assert (1 - gap) * best.cost <= best.lower_bound <= optimum <= best.cost
        assert best.stopped == (None if best.status == "optimal" else "gap limit")


def test_local_search_stops_at_the_gap():
    valley = rftfl.read(EXAMPLES / "valley.json")
    early = rftfl.solve(valley, method="local", gap="0.5")
    assert (early.stopped, early.cost) == ("gap limit", rftfl.solve(valley, method="approx").cost)


@pytest.mark.parametrize("gap", ["-0.1", "5", "a bit"])
def test_a_bad_gap_is_refused(gap):
    ran = run("solve", EXAMPLES / "valley.json", "--gap", gap)
    assert (ran.status, "gap" in ran.err) == (2, True)


@pytest.mark.parametrize(
    "method", ["z3", "milp", pytest.param("cpsat", marks=needs_cpsat), "branch", "approx"]
)
def test_every_method_holds_the_memory_limit(method):
    graph = nx.path_graph(900)
    nx.set_node_attributes(graph, 10**5, "cost")
    best = rftfl.solve(graph, method=method, memory_limit=10, time_limit=120)
    assert (best.status, best.stopped) == ("feasible", "memory limit")


@needs_cpsat
def test_cpsat_equals_exhaustive_on_cycles_with_short_and_long_numbers():
    for seed in range(40):
        palettes = [[range(21), [0, 1, 2]], [[1, 2, 10**6, 10**6 + 1, 3 * 10**6]]][seed % 2]
        graph = random_graph(seed, (11, 14), cycles=5, alpha=1 + seed % 3, palettes=palettes)
        best = rftfl.solve(graph, method="cpsat")
        assert (best.status, best.cost) == ("optimal", rftfl.solve(graph, method="exhaustive").cost)


@needs_cpsat
@pytest.mark.parametrize(
    ("beside", "method", "used"),
    [("highspy", "cpsat", "cpsat"), ("ortools.sat.python.cp_model", "auto", "branch")],
)
@pytest.mark.slow
def test_a_hundred_nodes_with_chords_are_proved_beside_the_other_library(beside, method, used):
    code = f"import {beside}, rftfl, samples; graph = samples.random_graph("
    code += "2, (100, 100), cycles=25, palettes=[range(1, 21)]);"
    code += f"best = rftfl.solve(graph, method='{method}', time_limit=300);"
    code += "print(best.status, best.method)"
    support = EXAMPLES.parent / "tests" / "support"
    ran = subprocess.run([sys.executable, "-c", code], cwd=support, capture_output=True, text=True)
    assert ran.stdout.split() == ["optimal", used], ran.stderr


@needs_cpsat
def test_cpsat_refuses_numbers_that_do_not_fit():
    with pytest.raises(rftfl.Refused, match="too many for CP-SAT"):
        rftfl.solve(random_graph(0, (9, 9), palettes=[[10**30, 10**30 + 1]]), method="cpsat")


def test_without_the_extra_it_says_how_to_get_it_and_auto_goes_on(monkeypatch):
    monkeypatch.setattr(cpsat, "is_installed", lambda: False)
    with pytest.raises(rftfl.Refused, match=r"pip install '\.\[cpsat\]'"):
        rftfl.solve(nx.cycle_graph(5), method="cpsat")
    assert rftfl.solve(nx.cycle_graph(30)).status == "optimal"


@needs_data
def test_every_connected_network_of_the_topology_zoo_is_proved():
    files = [file for file in DATA.glob("topology_zoo/*.graphml") if file.stem != "Bandcon"]
    statuses = [rftfl.solve(rftfl.read(file, length=1, opening_cost=5)).status for file in files]
    assert statuses == ["optimal"] * 11
