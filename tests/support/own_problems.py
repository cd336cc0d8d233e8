"""Users' problems and reductions: sound ones with awkward values, and ones with one fault each."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from itertools import product

import networkx as nx

import rftfl

from commands import EXAMPLES

sys.path.append(str(EXAMPLES))
from vertex_cover import CoverToFacilities, LightHub, VertexCover


class Satisfiability(rftfl.Problem):
    """A source is a list of clauses, drawn as tuples. A witness maps variables to truth values."""

    def draw(self, rng, size):
        literals = [sign * v for v in range(1, 2 + size // 4) for sign in (1, -1)]
        return [tuple(rng.sample(literals, rng.randint(1, 2))) for _ in range(size - 1)]

    def solve(self, source):
        names = variables(source)
        values = product([False, True], repeat=len(names))
        tried = (dict(zip(names, each, strict=True)) for each in values)
        return next((truth for truth in tried if self.is_witness(source, truth)), None)

    def is_witness(self, source, witness):
        assert all(type(clause) is list for clause in source)
        return all(any(witness[abs(x)] == (x > 0) for x in clause) for clause in source)


def variables(clauses):
    return sorted({abs(x) for clause in clauses for x in clause})


@dataclass
class FromSatisfiability(rftfl.Reduction):
    """Set cover as in the example: a site a literal, and a client a clause or a variable."""

    slack: int = 0
    problem = Satisfiability()
    on_trees = False

    def instance(self, source):
        names = variables(source)
        clients = [*source, *([v, -v] for v in names)]
        weight = len(names) + 2
        graph = nx.Graph(budget=len(names) + 2 * weight * len(clients) + self.slack)
        graph.add_node("hub", demand=weight * len(clients), cost=0)
        graph.add_node("spare", demand=0, cost=0)
        graph.add_nodes_from((x for v in names for x in (v, -v)), demand=0, cost=1)
        graph.add_edges_from([("hub", x) for x in graph if x != "hub"], length=1)
        for k, literals in enumerate(clients):
            graph.add_node(f"c{k}", demand=weight, cost=graph.graph["budget"] + 1)
            graph.add_edges_from([(f"c{k}", x) for x in literals], length=1)
        return graph

    def forward(self, source, witness):
        yield from ("hub", "spare")
        yield from (v if value else -v for v, value in witness.items())

    def extract(self, source, facilities):
        return {v: v in facilities for v in variables(source)}


one_literal_too_many = FromSatisfiability(slack=1)


class Even(rftfl.Problem):
    """A source is a number, and a witness its half. Both can be 0."""

    def draw(self, rng, size):
        return rng.randrange(size)

    def solve(self, source):
        return None if source % 2 else source // 2

    def is_witness(self, source, witness):
        return 2 * witness == source


class FromEven(rftfl.Reduction):
    problem = Even()

    def instance(self, source):
        return rftfl.Instance((0, 1), (0, 0), (0, source % 2), ((0, 1, 1),), budget=0)

    def forward(self, source, witness):
        return [0, 1]

    def extract(self, source, facilities):
        return source // 2


def even_with(**methods):
    """The reduction from `Even`, with some of its problem's methods replaced."""
    reduction = FromEven()
    reduction.problem = type("Changed", (Even,), methods)()
    return reduction


def spin(self, *_):
    while True:
        pass


misses_four = even_with(solve=lambda _, n: None if n % 2 or n == 4 else n // 2)
rounds_down = even_with(solve=lambda _, n: n // 2)
says_false = even_with(solve=lambda _, n: n % 2 == 0 and n // 2)
solve_crashes = even_with(solve=lambda _, n: [][n])
solve_exits = even_with(solve=lambda _, n: sys.exit())
solve_dies = even_with(solve=lambda _, n: os._exit(7))
solve_hangs = even_with(solve=spin)
is_witness_crashes = even_with(is_witness=lambda _, n, half: n / half == 2)
only_yes = even_with(draw=lambda _, rng, size: 2 * size)
only_no = even_with(draw=lambda _, rng, size: 2 * size + 1)
draws_a_set = even_with(draw=lambda _, rng, size: {size})
draw_crashes = even_with(draw=lambda _, rng, size: rng.sample(range(size), 3))
simpler_crashes = even_with(solve=lambda _, n: n // 2, simpler=lambda _, n: n[1:])


class Spoils(VertexCover):
    def solve(self, source):
        cover = super().solve(source)
        source["edges"].clear()
        return cover


class SpoilsItsArguments(CoverToFacilities):
    problem = Spoils()

    def instance(self, source):
        graph = super().instance(source)
        source.clear()
        return graph

    def forward(self, source, cover):
        return ["hub", "spare", *(cover.pop() for _ in range(len(cover)))]


class OnTrees(CoverToFacilities):
    on_trees = True


class ForgetsAVertex(CoverToFacilities):
    def extract(self, source, facilities):
        return super().extract(source, facilities)[1:]


class Chatty(LightHub):
    def instance(self, source):
        print("building with", source["n"], "vertices", end="")
        return super().instance(source)


class CrashesInNetworkx(CoverToFacilities):
    def instance(self, source):
        graph = super().instance(source)
        nx.shortest_path(graph, "hub", "nowhere")  # The line to blame.
        return graph
