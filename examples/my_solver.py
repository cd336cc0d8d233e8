"""A small exact solver to take after, as a function and as a program.

rftfl fuzz --solver examples/my_solver.py:solve --ratio 1
rftfl fuzz --command 'python3 examples/my_solver.py {}' --ratio 1
"""

import json
import sys
from fractions import Fraction
from itertools import combinations, product


def solve(graph):
    """For --solver: a networkx graph in, with exact numbers."""
    edges = graph.edges(data="length")
    return cheapest(dict(graph.nodes(data=True)), edges, graph.graph["alpha"])


def main(file):
    """For --command: an instance file in, and one JSON object out."""
    with open(file) as text:
        document = json.load(text, parse_float=Fraction)
    nodes = {
        node["id"]: {key: Fraction(node[key]) for key in ("demand", "cost")}
        for node in document["nodes"]
    }
    edges = [(e["source"], e["target"], Fraction(e["length"])) for e in document["edges"]]
    print(json.dumps(cheapest(nodes, edges, document["graph"]["alpha"]), default=str))


def cheapest(nodes, edges, alpha):
    distance = dict.fromkeys(product(nodes, nodes), sum(length for _, _, length in edges))
    distance |= {(v, v): 0 for v in nodes}
    for u, v, length in edges:
        distance[u, v] = distance[v, u] = length
    for via, u, v in product(nodes, repeat=3):
        distance[u, v] = min(distance[u, v], distance[u, via] + distance[via, v])

    sets = [sites for size in range(len(nodes)) for sites in combinations(nodes, size + 1)]
    shipping = {
        alive: sum(nodes[v]["demand"] * min(distance[v, r] for r in alive) for v in nodes)
        for alive in sets
    }

    def cost(sites):
        worst = max(shipping[alive] for alive in combinations(sites, len(sites) - alpha))
        return sum(nodes[r]["cost"] for r in sites) + worst

    best = min((sites for sites in sets if len(sites) > alpha), key=cost)
    return {"open": list(best), "cost": cost(best), "status": "optimal"}


if __name__ == "__main__":
    main(sys.argv[1])
