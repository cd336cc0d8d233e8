"""Matrices, workbooks, compressed files and the formats of neighbouring fields."""

import gzip
import io
import re
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pytest

import rftfl
from rftfl.model.formats import containers

from reading import by_ends, read_saved

PATH = {"1-2": 5, "2-3": Fraction(17, 2)}
TRIANGLE = PATH | {"1-3": 9}
EXPLICIT = (
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}"
)


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        (",1,2,3\n1,0,5,9\n2,5,0,8.5\n3,9,8.5,0\n", TRIANGLE),
        ("km;3;1;2\n1;9;0;5\n2;8,5;5;0\n3;0;9;8,5\n", TRIANGLE),
        ('"","X1","X2","X3"\n"1",0,5,9\n"2",5,0,8.5\n"3",9,8.5,0\n', TRIANGLE),
        ("1,2,3\n0,5,9\n5,0,8.5\n9,8.5,0\n", TRIANGLE),
        ("0.0e+00 5 9\n5 0 8.5\n9 8.5 0\n", TRIANGLE),
        (",1,2,3\n1,0\n2,5,0\n3,9,8.5,0\n", TRIANGLE),
        (",1,2,3\n1,0,5,inf\n2,5,0,8.5\n3,inf,8.5,0\n", PATH),
        (",1,2,3\n1,0,5,0\n2,5,0,8.5\n3,0,8.5,0\n", PATH),
        (EXPLICIT.format("FULL_MATRIX", "0 5 9 5 0\n8.5 9 8.5 0"), TRIANGLE),
        (EXPLICIT.format("LOWER_DIAG_ROW", "0 5 0 9 8.5 0\nEOF"), TRIANGLE),
        (EXPLICIT.format("LOWER_COL", "5 9 8.5\nDISPLAY_DATA_SECTION\n1 0 0"), TRIANGLE),
        ("c a path\np sp 3 4\na 1 2 5\na 2 3 8.5\na 2 1 5\na 3 2 8.5\n", PATH),
        ("p edge 3 2\ne 1 2\ne 3 2\n", {"1-2": 1, "2-3": 1}),
        (
            "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 8.5\nEND\nSECTION Terminals\nT 1\nEND",
            PATH,
        ),
        ("*Network x\n*Vertices 3\n*Arcs\n*Edges\n1 2 5 c Blue\n2 3 8.5\n", PATH),
    ],
)
def test_a_format_is_told_by_its_content(tmp_path, text, lengths):
    assert by_ends(read_saved(tmp_path, text)) == lengths
    assert by_ends(read_saved(tmp_path, gzip.compress(text.encode()), "graph.txt.gz")) == lengths


@pytest.mark.parametrize("attribute", ["length", "weight"])
@pytest.mark.parametrize("kind", ["gexf", "pajek", "edgelist", "graphml", "gml"])
@pytest.mark.parametrize("directed", [False, True])
def test_what_networkx_writes(tmp_path, kind, attribute, directed):
    # Its Pajek writer takes only text for any attribute but the weight.
    number = str if (kind, attribute) == ("pajek", "length") else float
    graph = nx.Graph((*ends.split("-"), {attribute: number(float(x))}) for ends, x in PATH.items())
    getattr(nx, f"write_{kind}")(graph.to_directed() if directed else graph, tmp_path / "graph")
    assert by_ends(rftfl.read(tmp_path / "graph")) == PATH


def test_gexf_keeps_long_numbers_and_defaults(tmp_path):
    text = (
        '<gexf><graph><attributes class="node"><attribute id="7" title="cost"><default>3</default>'
        '</attribute></attributes><nodes><node id="0" label="a"><attvalues><attvalue for="7" '
        'value="0.10000000000000000001"/></attvalues></node><node id="1" label="b"/></nodes>'
        '<edges><edge source="0" target="1"/></edges></graph></gexf>'
    )
    costs = dict(read_saved(tmp_path, text).nodes(data="cost"))
    assert costs == {"a": Fraction(10**19 + 1, 10**20), "b": 3}


@pytest.mark.parametrize(
    ("text", "flag", "options", "lengths"),
    [
        ("0,5,7\n6,0,2\n7,2,0\n", "--undirected", {"undirected": True}, [5, 7, 2]),
        ("p sp 2 1\na 1 2 4\n", "--undirected", {"undirected": True}, [4]),
        ("0,1,1\n1,0,0\n1,0,0\n", "--input-format", {"input_format": "adjacency"}, [1, 1]),
        ("0,1,1\n1,0,0\n1,0,0\n", "--input-format", {"input_format": "matrix"}, [1, 1, 0]),
        (
            '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b" directed="1"/>'
            "</graph></graphml>",
            "--undirected",
            {"undirected": True},
            [1],
        ),
    ],
)
def test_a_doubt_names_its_flag(tmp_path, text, flag, options, lengths):
    with pytest.raises(rftfl.InputError, match=flag):
        read_saved(tmp_path, text)
    assert list(by_ends(read_saved(tmp_path, text, **options)).values()) == lengths


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("function mpc = case2\nmpc.baseMVA = 100;\n", "MATPOWER"),
        ('graph roads {\n a -- b [label="4"];\n}\n', "DOT"),
        ("digraph{a->b}", "DOT"),
        ("((a:1,b:2):3,c:4);\n", "Newick"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\n~ a b\n1 2 ;\n", "TNTP"),
        ("2 1\n9 5.\n9 7.\n3\n1. 2.\n", "cap file"),
        (",depot,plant\nx,3,4\ny,4,5\nz,5,9\n", "rectangular matrix"),
        ("p max 2 1\na 1 2 3\n", "DIMACS 'max'"),
        ("p sp 3 2000001\n", "more than the limit"),
        ("*Vertices 1000001\n", "more than the limit"),
        ("SECTION Graph\nNodes 3\nEdges 3\nE 1 2 1\nE 2 3 1\n", "3 edges are announced but 2"),
        (EXPLICIT.format("UPPER_ROW", "1 2"), "has 3 numbers, and 2 follow"),
        (EXPLICIT.replace("3", "1501"), "more than the limit"),
        ("a b {'length': __import__('os').getpid()}\n", "line 1: length"),
        (gzip.compress(b"a,b,1\n", mtime=0)[:-6], "damaged"),
    ],
)
def test_what_is_not_read_is_named(tmp_path, text, name):
    with pytest.raises(rftfl.InputError, match=name):
        read_saved(tmp_path, text)


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_a_workbook(tmp_path):
    roads = [["Roads"], [], [None, "From", "To", "km"], [None, 1, 2, 5], [None, 2, 3, 8.5]]
    assert by_ends(read_saved(tmp_path, workbook(Roads=roads), "one.xlsx")) == PATH
    towns = [["Town", "Demand"], [1, 0.1], [2, 1234], [3, 2]]
    with pytest.raises(rftfl.InputError, match=r"'Roads', 'Towns'.*FILE.xlsx#Roads"):
        read_saved(tmp_path, workbook(Roads=roads, Towns=towns), "two.xlsx")
    graph = rftfl.read(tmp_path / "two.xlsx#Roads", nodes=tmp_path / "two.xlsx#Towns")
    assert list(dict(graph.nodes(data="demand")).values()) == [Fraction(1, 10), 1234, 2]
    (source,) = rftfl.read_sources("partition", tmp_path / "two.xlsx#Towns")
    assert source.items == (Fraction(1, 10), 1234, 2)


@pytest.mark.parametrize(
    "content", [gzip.compress(b"a,b,1\n" * 9999), workbook(a=[[1, 2]])], ids=["gzip", "xlsx"]
)
def test_the_size_limit_holds_once_unpacked(tmp_path, monkeypatch, content):
    monkeypatch.setattr(containers, "MAX_BYTES", 9000)
    with pytest.raises(rftfl.InputError, match="unpacked, it is larger"):
        read_saved(tmp_path, content)


def test_tsplib_rounds_in_doubles(tmp_path):
    # Exactly 2.5 apart, and a hair less in doubles.
    text = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 1.6 0\n2 4.1 0\n"
    assert (4.1 - 1.6 < 2.5, by_ends(read_saved(tmp_path, text))) == (True, {"1-2": 2})


@pytest.mark.parametrize("kind", ["graphml", "gml"])
def test_any_name_comes_back(tmp_path, kind):
    graph = nx.path_graph(["New York", " pad ", "a\x85b\x96", "line\rend", 3])
    rftfl.write(graph, file := tmp_path / f"graph.{kind}")
    assert list(rftfl.read(file)) == list(graph)
    if kind == "graphml":
        ids = [node.get("id") for node in ElementTree.parse(file).iterfind(".//{*}node")]
        assert [bool(re.fullmatch(r"[\w.:-]+", name)) for name in ids] == [True] * 5


def test_alpha_outside_the_graph_is_read_unless_it_conflicts(tmp_path):
    text = '{"Alpha": 2, %s "nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "edges": [%s]}'
    edges = '{"source": 1, "target": 2}, {"Source": 3, "Target": 2}'
    assert read_saved(tmp_path, text % ("", edges)).graph["alpha"] == 2
    with pytest.raises(rftfl.InputError, match="differ"):
        read_saved(tmp_path, text % ('"graph": {"alpha": 1},', edges))
