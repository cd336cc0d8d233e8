import dataclasses
import pickle
from fractions import Fraction

import networkx as nx
import pytest

import rftfl
from rftfl import InputError, Instance

from samples import any_graph

VALID = {"nodes": "abc", "demand": (1, 0, 2), "cost": (0, 1, 1), "edges": ((0, 1, 0), (1, 2, 1))}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"nodes": ("a", "b", "a")}, "node 'a' is listed twice"),
        ({"nodes": (1, "1", 2)}, "listed twice"),
        ({"demand": (1, -1, 1)}, "node 'b': demand is negative"),
        ({"cost": (1, 1)}, "3 nodes but 2 values of cost"),
        ({"edges": ((0, 1, 1), (1, 2, "x"))}, "edge 'b'-'c': length"),
        ({"edges": ((0, 1, 1), (1, 0, 2))}, "listed twice"),
        ({"edges": ((0, 0, 1),)}, "loop"),
        ({"edges": ((0, 3, 1),)}, "node indices"),
        ({"edges": ((0, 1, 1),)}, "disconnected.*'a', 'c'"),
        ({"alpha": 3}, "too few nodes for alpha 3"),
        ({"alpha": 0}, "at least 1"),
        ({"alpha": 1.5}, "whole number"),
        ({"budget": -1}, "budget is negative"),
    ],
)
def test_invalid_instances_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        Instance(**VALID | change)


def test_an_instance_cannot_be_changed():
    origin = {"items": [1, 2]}
    instance = Instance(**VALID, extra={"source": origin})
    origin["items"].append(3)
    assert instance.extra["source"]["items"] == (1, 2)
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.alpha = 2
    with pytest.raises(TypeError):
        instance.extra["source"]["items"] = ()
    assert {pickle.loads(pickle.dumps(instance))} == {instance}


@pytest.mark.parametrize("seed", range(10))
def test_networkx_round_trip(seed):
    graph = any_graph(seed)
    assert nx.utils.graphs_equal(rftfl.from_networkx(graph).to_networkx(), graph)


def test_missing_attributes_are_one_and_floats_are_their_decimals():
    instance = rftfl.from_networkx(nx.Graph([("a", "b", {"length": 0.1})]))
    assert (instance.demand, instance.cost, instance.alpha) == ((1, 1), (1, 1), 1)
    assert instance.edges == ((0, 1, Fraction(1, 10)),)


def test_the_shortest_parallel_edge_wins():
    graph = nx.MultiGraph([(0, 1, {"length": 5}), (1, 0, {"length": 2}), (0, 0, {})])
    with pytest.warns(rftfl.InputNote, match="shortest"):
        assert rftfl.from_networkx(graph).edges == ((0, 1, 2),)


def test_directed_graphs_are_refused():
    with pytest.raises(InputError, match="directed"):
        rftfl.from_networkx(nx.DiGraph([(0, 1)]))
