"""Reading time at two sizes, beside networkx's own readers."""

import json
import tempfile
import warnings
from pathlib import Path

import networkx as nx

import rftfl

from common import CHEAP, random_tree, row, table, timed

SIZES = (10_000, 100_000)
PEERS = {
    "json": lambda file: nx.node_link_graph(json.loads(file.read_text()), edges="edges"),
    "graphml": nx.read_graphml,
    "gml": nx.read_gml,
    "txt": nx.read_weighted_edgelist,
}


def save(tree, file):
    if file.suffix == ".txt":
        file.write_text("".join(f"{u} {v} {length}\n" for u, v, length in tree.edges))
    else:
        rftfl.write(tree, file)


if __name__ == "__main__":
    warnings.simplefilter("ignore", rftfl.InputNote)
    table("Format", *(f"{size:,} nodes, s" for size in SIZES), "Growth", "Ratio to networkx")
    trees = [random_tree(size, CHEAP, 0) for size in SIZES]
    with tempfile.TemporaryDirectory() as folder:
        for kind, peer in PEERS.items():
            file, times = Path(folder, f"tree.{kind}"), []
            for tree in trees:
                save(tree, file)
                times.append(min(timed(rftfl.read, file)[1] for _ in range(3)))
            theirs = min(timed(peer, file)[1] for _ in range(3))
            row(kind, *times, times[1] / times[0], times[1] / theirs)
