"""Whatever is in a file, a reader gives a result or rftfl's own error."""

import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import rftfl
from rftfl.model.formats.graphs import WRITERS

TREE = rftfl.from_networkx(rftfl.reduce(rftfl.Source("partition", [1]), "unit-length"))
GRAPHS = {kind: write(TREE) for kind, write in WRITERS.items()} | {
    "pmed": "3 5 1\n1 2 3\n2 3 4\n1 3 9\n3 1 2\n2 1 1\n",
    "tsplib": "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF",
    "text": "Title\n# from to km\na b 1,5\nb c 2\n",
    "matrix": ",a,b,c\na,0,4,\nb,4,0,7\nc,,7,0\n",
    "index": ",Link,From City,To City,km\n,,,,[km]\n0,1,a,b,4\n1,2,b,c,7\n2,3,c,d,1\nTotal,,,,12\n",
    "explicit": "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    "EDGE_WEIGHT_SECTION\n1 2\n3\n",
    "dimacs": "c x\np sp 2 2\na 1 2 4\na 2 1 4\n",
    "steinlib": "33D32945 STP\nSECTION Graph\nNodes 2\nEdges 1\nE 1 2 4\nEND\n",
    "pajek": '*Vertices 3\n1 "a b"\n*Edges\n1 2 4\n*Edgeslist\n2 3\n',
    "networkx": "a b {'length': 4}\nb c {'length': np.float64(7.5)}\n",
    "gexf": '<gexf><graph><attributes class="node"><attribute id="0" title="cost"><default>2'
    '</default></attribute></attributes><node id="a"><attvalue for="0" value="1"/></node>'
    '<node id="b"/><edge source="a" target="b" weight="3"/></graph></gexf>',
    "semicolons": 'sep=;\nfrom;to;length\na;b;"1,5"\nb;c;2.000\n',
}
SOURCES = [
    "8\n[3, 5, 7]\n[3, 5]\n",
    "2\n8\n\n3 3\n5 5\n",
    'name;weight\na;"1,5"\nb;2\n',
    '{"items": [1, 2], "target": 3, "problem": "subset-sum"}\n{"weights": ["1/2"]}\n',
    '"","x","note"\n"1",3,a\n"2",5,b\n"3",8,c\n',
    "2 9\n3 4\n5 6\n",
    "Items\n1 234\n5\n6,5; 7\n",
]
PIECES = [
    *'"\\[]{}<>/,;:#&.-\n\t 019e\x00\xff²',
    "1e999999999",
    "NaN",
    "null",
    "true",
    "[]",
    "{}",
    "&#0;",
    "\\ud800",
]

quick = settings(
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        piece = draw(st.sampled_from(["", *PIECES]) | st.text(max_size=2))
        text = text[:start] + piece + text[start + draw(st.integers(0, 12)) :]
    return text.encode(draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "latin-1"])), "replace")


@pytest.mark.parametrize("kind", GRAPHS)
@quick
@given(data=st.data())
@pytest.mark.slow
def test_graph_readers(tmp_path, kind, data):
    (tmp_path / "graph").write_bytes(data.draw(damaged(GRAPHS[kind])))
    with contextlib.suppress(rftfl.InputError):
        graph = rftfl.read(tmp_path / "graph")
        rftfl.write(graph, tmp_path / "again.json")
        assert rftfl.cost(rftfl.read(tmp_path / "again.json"), graph) == rftfl.cost(graph, graph)


@pytest.mark.parametrize("text", SOURCES)
@quick
@given(data=st.data())
def test_source_readers(tmp_path, text, data):
    (tmp_path / "items").write_bytes(data.draw(damaged(text) | st.binary(max_size=20)))
    with contextlib.suppress(rftfl.InputError):
        assert all(
            min(source.items) >= 0 for source in rftfl.read_sources(None, tmp_path / "items")
        )
