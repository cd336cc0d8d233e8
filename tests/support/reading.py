"""Reading a file that a test has just written."""

import networkx as nx

import rftfl


def read_saved(folder, content, name="graph.txt", nodes=None, **options):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    if nodes is not None:
        options["nodes"] = folder / "nodes.csv"
        options["nodes"].write_text(nodes)
    return rftfl.read(folder / name, **options)


def by_ends(graph):
    """The lengths, by the sorted names of the edges' ends."""
    lengths = nx.get_edge_attributes(graph, "length")
    return {"-".join(sorted(map(str, ends))): length for ends, length in lengths.items()}
