import math
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.patches import FancyArrowPatch

import rftfl
from rftfl.drawing.layout import layout
from rftfl.drawing.network import brief, draw_instance

from commands import EXAMPLES, run
from samples import path

SHAPES = {
    "edge": nx.path_graph(2),
    "path": nx.path_graph(500),
    "star": nx.star_graph(300),
    "random": nx.random_labeled_tree(500, seed=0),
    "balanced": nx.balanced_tree(3, 5),
    "spider": nx.convert_node_labels_to_integers(
        rftfl.reduce(rftfl.Source("partition", range(1, 90)), "unit-demand")
    ),
    "large with cycles": nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_no_two_nodes_overlap(shape):
    at = layout(SHAPES[shape])
    assert at.keys() == set(SHAPES[shape])
    assert min(math.dist(a, b) for a, b in combinations(at.values(), 2)) > 0.95


def test_a_long_path_needs_no_recursion():
    assert len(layout(nx.path_graph(5000))) == 5000


def test_the_arrows_follow_the_demand_after_the_worst_failure():
    # Node 0 carries most of the demand, so it fails, and it and node 1 go to node 3.
    graph = path([1, 5, 1], [9, 1, 1, 1], [1, 1, 1, 1])
    figure = draw_instance(rftfl.from_networkx(graph), [0, 3])
    node_at = {point: node for node, point in layout(graph).items()}
    arrows = [p for p in figure.axes[0].patches if isinstance(p, FancyArrowPatch)]
    assert [tuple(node_at[end] for end in a._posA_posB) for a in arrows] == [(0, 1), (1, 2), (2, 3)]
    assert "cost 72 = opening 2 + shipping 2 + backup 68" in [t.get_text() for t in figure.texts]


def test_names_stay_text(tmp_path):
    names = ["<b>&", r"$\nope{$", "\x1b", "東京"]
    rftfl.draw(nx.path_graph(names), tmp_path / "names.svg", names[:2])
    texts = {element.text for element in ElementTree.parse(tmp_path / "names.svg").iter()}
    assert {"<b>&", r"$\nope{$", "\ufffd", "東京"} <= texts


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("PDF", b"%PDF")]
)
def test_formats(tmp_path, suffix, start):
    file = tmp_path / f"valley.{suffix}"
    assert run("draw", EXAMPLES / "valley.json", "--solve", "--alpha", 2, "-o", file).status == 0
    assert file.read_bytes().startswith(start)


def test_an_unknown_format_is_refused(tmp_path):
    ran = run("draw", EXAMPLES / "valley.json", "-o", tmp_path / "valley.bmp")
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])


def test_a_rounded_number_says_so():
    numbers = [Fraction(5, 2), Fraction(3, 106), Fraction(10609, 312), 10**400]
    assert [brief(number) for number in numbers] == ["2.5", "3/106", "≈34.00", "≈1.000e+400"]
