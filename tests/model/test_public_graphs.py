import math
from fractions import Fraction

import networkx as nx
import pytest

import rftfl

from commands import run
from public_data import DATA, needs_data

pytestmark = needs_data
ZOO = sorted(file.stem for file in DATA.glob("topology_zoo/*.gml"))


def test_pmed1_ships_at_its_published_optimum():
    assert (
        run("cost", DATA / "orlib_pmed/pmed1.txt", "--open", "7,13,65,91,99", "--json").json[
            "shipping"
        ]
        == 5819
    )


@pytest.mark.parametrize(
    ("name", "size"), [("pmed2", 100), ("pmed5", 100), ("pmed10", 200), ("pmed40", 900)]
)
def test_pmed_files_are_told_by_their_content(name, size, tmp_path):
    (tmp_path / "graph").write_bytes((DATA / f"orlib_pmed/{name}.txt").read_bytes())
    assert list(rftfl.read(tmp_path / "graph")) == list(range(1, size + 1))


@pytest.mark.parametrize(
    ("name", "size"), [("case33bw", 33), ("case69", 69), ("case85", 85), ("case141", 141)]
)
def test_feeders_solve(name, size):
    folder = DATA / "matpower_feeders" / name
    feeder = rftfl.read(folder / "edges.csv", nodes=folder / "nodes.csv", opening_cost=500)
    best = rftfl.solve(feeder)
    assert (len(feeder), best.status) == (size, "optimal")
    assert name != "case33bw" or best.cost == Fraction("6823.723")


def test_ieee123_opens_with_its_loads():
    options = {"demand": "column3", "opening_cost": 5000, "missing_demand": 0}
    feeder = rftfl.read(
        DATA / "ieee123/line data.csv", nodes=DATA / "ieee123/loads data.csv", **options
    )
    assert (len(feeder), nx.is_tree(feeder)) == (132, True)
    assert (feeder.edges[1, 2]["length"], feeder.nodes[1]["demand"]) == (175, 40)


@pytest.mark.parametrize("name", [name for name in ZOO if name != "Bandcon"])
def test_zoo_twins_are_one_instance(name):
    options = {"length": "geo", "missing_length": 50}
    gml, graphml = (
        rftfl.read(DATA / f"topology_zoo/{name}.{kind}", **options) for kind in ("gml", "graphml")
    )
    assert nx.utils.graphs_equal(gml, graphml)
    assert rftfl.solve(gml, method="local") == rftfl.solve(graphml, method="local")


@pytest.mark.parametrize("kind", ["gml", "graphml"])
def test_the_zoos_traps(kind):
    refused = run("solve", DATA / f"topology_zoo/Bandcon.{kind}")
    assert (refused.status, refused.err.count("\n")) == (2, 1)
    assert "disconnected: it has 2 parts" in refused.err
    assert "the shortest wins" in run("solve", DATA / f"topology_zoo/Azrena.{kind}").err


def test_tsplib_gives_eil51s_published_tour_length():
    graph = rftfl.read(DATA / "tsplib/eil51.tsp")
    tour = (
        "1 22 8 26 31 28 3 36 35 20 2 29 21 16 50 34 30 9 49 10 39 33 45 15 44 42 40 19 41 13 25 "
    )
    tour += "14 24 43 7 23 48 6 27 51 46 12 47 18 4 17 37 5 38 11 32 1"
    assert nx.path_weight(graph, [int(city) for city in tour.split()], "length") == 426
    assert [len(rftfl.read(DATA / f"tsplib/{name}.tsp")) for name in ("att48", "berlin52")] == [
        48,
        52,
    ]


def shortest_tour(graph):
    """Held and Karp's programme."""
    start, *others = graph
    paths = {(frozenset([v]), v): graph[start][v]["length"] for v in others}
    for _ in others[1:]:
        longer = {}
        for (seen, u), length in paths.items():
            for v in set(others) - seen:
                key, more = (seen | {v}, v), length + graph[u][v]["length"]
                longer[key] = min(longer.get(key, more), more)
        paths = longer
    return min(length + graph[v][start]["length"] for (_, v), length in paths.items())


@pytest.mark.parametrize(
    ("name", "tour"), [("burma14", 3323), pytest.param("gr17", 2085, marks=pytest.mark.slow)]
)
def test_geo_and_explicit_give_the_published_tours(name, tour):
    assert shortest_tour(rftfl.read(DATA / f"tsplib/{name}.tsp")) == tour


def test_tsp225_has_the_lengths_of_tsplibs_own_formula():
    lines = (DATA / "tsplib/tsp225.tsp").read_text().split("NODE_COORD_SECTION")[1].splitlines()
    points = {int(v): (float(x), float(y)) for v, x, y in (s.split() for s in lines if "." in s)}
    for u, v, length in rftfl.read(DATA / "tsplib/tsp225.tsp").edges(data="length"):
        dx, dy = (a - b for a, b in zip(points[u], points[v], strict=True))
        assert length == int(math.sqrt(dx * dx + dy * dy) + 0.5)


def test_real_tables():
    falls = rftfl.read(DATA / "tables/SiouxFalls_net.csv", length="a0")
    assert (len(falls), len(falls.edges), falls.edges[1, 2]["length"]) == (24, 38, 6)
    london = rftfl.read(DATA / "tables/london.connections.csv", length="time")
    assert (len(london), london.edges[11, 212]["length"]) == (302, 2)
    assert rftfl.read_sources(None, DATA / "tables/ks_4_0") == [
        rftfl.Source("subset-sum", [4, 5, 8, 3], 11)
    ]
