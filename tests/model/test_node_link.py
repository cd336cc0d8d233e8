import json
from fractions import Fraction

import networkx as nx
import pytest

import rftfl

from samples import any_graph, path


def read(tmp_path, text, **options):
    file = tmp_path / "graph.json"
    file.write_text(text)
    return rftfl.read(file, **options)


def document(node='"demand": 1', edge='"length": 1', graph=""):
    return (
        f'{{"graph": {{{graph}}}, "nodes": [{{"id": "a"}}, {{"id": "b", {node}}}],'
        f' "edges": [{{"source": "a", "target": "b", {edge}}}]}}'
    )


@pytest.mark.parametrize(
    "graph", [any_graph(seed) for seed in range(6)] + [path([10**30 + 1], [0.1, 1], [1, 1])]
)
def test_round_trip(tmp_path, graph):
    rftfl.write(graph, tmp_path / "graph.json")
    again = rftfl.from_networkx(rftfl.read(tmp_path / "graph.json"))
    assert again == rftfl.from_networkx(graph)


def test_networkx_opens_the_file_and_tuples_survive(tmp_path):
    rftfl.write(nx.grid_2d_graph(2, 2), tmp_path / "grid.json")
    theirs = nx.node_link_graph(json.loads((tmp_path / "grid.json").read_text()), edges="edges")
    assert nx.utils.edges_equal(theirs.edges, nx.grid_2d_graph(2, 2).edges)
    assert list(rftfl.read(tmp_path / "grid.json")) == list(theirs)


def test_a_decimal_is_exact(tmp_path):
    graph = read(tmp_path, document(node='"demand": 0.1000000000000000000001'))
    assert graph.nodes["b"]["demand"] == Fraction(10**21 + 1, 10**22)


def test_a_quantity_is_a_number_or_an_attribute(tmp_path):
    graph = read(tmp_path, document(edge='"km": 4'), length="km", opening_cost="1/2")
    assert graph.edges["a", "b"]["length"] == 4
    assert graph.nodes["a"]["cost"] == Fraction(1, 2)
    with pytest.raises(rftfl.InputError, match="miles"):
        read(tmp_path, document(), length="miles")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [\n}', "line 2, column 1"),
        ('{"nodes": []}', '"edges"'),
        (
            '{"directed": true, "nodes": [{"id": 1}, {"id": 2}], '
            '"edges": [{"source": 1, "target": 2}]}',
            "directed",
        ),
        (document(node='"demand": NaN'), r"nodes\[1\].*demand.*not a finite"),
        (document(node='"demand": null'), r"nodes\[1\].*demand.*not a number"),
        (document(edge='"length": "1/0"'), r"edges\[0\].*length.*zero"),
        (document(node='"cost": 1, "cost": 2'), "appears twice"),
        (document().replace('"target": "b"', '"target": "c"'), "unknown node 'c'"),
        (document().replace('"id": "b"', '"id": "a"'), r"line 1, nodes\[1\].*twice"),
        (document(graph='"format": "rftfl/2"'), "rftfl/2"),
    ],
)
def test_bad_files_name_the_file_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(rftfl.InputError, match=rf"graph\.json: .*{message}"):
        read(tmp_path, text)
