"""The hub and a few legs of a spider, with their costs as Z3 terms or as SymPy expressions.

Both are read off the construction's table. link.py checks that `reduce` reads it the same way.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import sympy
import z3

from rftfl.reductions.spider import Construction, Linear, leg_node

# The number of items, e times one item, e times the target, and e times the sum of the items.
N, ITEM, TARGET, TOTAL = sympy.symbols("n x t X")
OPENING_COST = 1
# A point that meets the hypotheses, used only to guess which facility is nearest.
_SAMPLE = {N: 1, ITEM: sympy.Rational(1, 1000), TARGET: sympy.Rational(1, 1000)}


@dataclass(frozen=True)
class _Node:
    demand: sympy.Expr
    edges_to_centre: Mapping[str, sympy.Expr]


class SymbolicSpider:
    """The hub and some legs. Whatever else is open lies at some distance beyond the centre."""

    def __init__(self, construction: Construction, items: Sequence[sympy.Expr], n: Any = N) -> None:
        self.nodes: dict[str, _Node] = {}
        self.neighbours: dict[str, list[str]] = {}
        self.hub = [part.name for part in construction.hub]
        self.centre = self.hub[0]
        self.legs = [[leg_node(p.name, k) for p in construction.leg] for k in range(len(items))]
        for position, item in ((None, 0), *enumerate(items)):
            for name, parent, part in construction.placed(position):
                length, demand = (
                    _symbolic(q).at(n, item, TARGET) for q in (part.length, part.demand)
                )
                above = {**self.nodes[parent].edges_to_centre, name: length} if parent else {}
                self.nodes[name] = _Node(demand, above)
                self.neighbours[name] = [parent] if parent else []
                if parent:
                    self.neighbours[parent].append(name)

    def depth(self, node: str) -> sympy.Expr:
        return sympy.Add(*self.nodes[node].edges_to_centre.values())

    def distance(self, u: str, v: str) -> sympy.Expr:
        first, second = self.nodes[u].edges_to_centre, self.nodes[v].edges_to_centre
        return sympy.Add(*({**first, **second}[edge] for edge in first.keys() ^ second.keys()))

    def cost(
        self, nodes: Iterable[str], is_open: Mapping[str, Any], beyond: Any, down: str | None = None
    ) -> z3.ArithRef:
        """Opening plus shipping of `nodes`, served by their own open sites or from `beyond`.

        `is_open` holds a Z3 condition for each site, and `beyond` is a SymPy expression.
        """
        sites = {node: z3.BoolVal(False) if node == down else is_open[node] for node in nodes}
        opening = [z3.If(is_open[node], z3.RealVal(OPENING_COST), z3.RealVal(0)) for node in sites]
        return z3.Sum(opening + [self._shipping(client, sites, beyond) for client in sites])

    def _shipping(self, client: str, alive: Mapping[str, Any], beyond: Any) -> z3.ArithRef:
        """Walk outwards: the first live site on each branch, and the cheapest of the branches."""
        demand = self.nodes[client].demand
        from_beyond = to_z3(demand * (self.depth(client) + beyond))

        def onwards(node: str, previous: str | None) -> z3.ArithRef:
            ahead = [v for v in self.neighbours[node] if v != previous]
            branches = [onwards(v, node) for v in ahead if v in alive]
            if node == self.centre or not ahead or len(branches) < len(ahead):
                branches.append(from_beyond)
            cheapest = reduce(lambda a, b: z3.If(a <= b, a, b), branches)
            here = to_z3(demand * self.distance(client, node))
            return z3.If(alive[node], here, cheapest)

        return onwards(client, None)

    def guessed_cost(
        self, nodes: Iterable[str], opened: Collection[str], beyond: Any, down: str | None = None
    ) -> sympy.Expr:
        """The closed form of `cost` for one set. It is a guess until Z3 proves the two equal."""
        total = sympy.Integer(OPENING_COST * len(opened))
        for client in nodes:
            routes = [self.distance(client, site) for site in opened if site != down]
            total += self.nodes[client].demand * least_of([*routes, self.depth(client) + beyond])
        return sympy.expand(total)


def least_of(expressions: Iterable[sympy.Expr]) -> sympy.Expr:
    return min(expressions, key=lambda expression: expression.subs(_SAMPLE))


def symbolic_budget(construction: Construction, n: Any = N) -> sympy.Expr:
    return _symbolic(construction.budget).at(n, ITEM, TARGET)


@cache
def to_z3(expression: Any) -> z3.ArithRef:
    """A polynomial with rational coefficients as a Z3 term over the reals."""
    terms = []
    for term in sympy.Add.make_args(sympy.expand(expression)):
        coefficient, monomial = term.as_coeff_Mul(rational=True)
        factors = [z3.Q(coefficient.p, coefficient.q)] if coefficient != 1 or monomial == 1 else []
        for symbol, power in monomial.as_powers_dict().items():
            factors += [] if symbol == 1 else [z3.Real(symbol.name)] * int(power)
        terms.append(z3.Product(factors) if len(factors) > 1 else factors[0])
    return z3.Sum(terms) if len(terms) > 1 else terms[0]


def _symbolic(form: Linear) -> Linear:
    values = (Fraction(getattr(form, field.name)) for field in fields(form))
    return Linear(*(sympy.Rational(value.numerator, value.denominator) for value in values))
