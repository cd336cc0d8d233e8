"""Reading time at two sizes, beside networkx's own readers."""

import json
import tempfile
import warnings
from pathlib import Path
from statistics import median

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
            files = [Path(folder, f"{size}.{kind}") for size in SIZES]
            for tree, file in zip(trees, files, strict=True):
                save(tree, file)
            runs = [*((rftfl.read, file) for file in files), (peer, files[-1])]
            rounds = [[timed(*run)[1] for run in runs] for _ in range(5)]
            small, large, theirs = (median(column) for column in zip(*rounds, strict=True))
            row(kind, small, large, large / small, large / theirs)
