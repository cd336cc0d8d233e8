"""The cross-check: the whole identity at a fixed number of items, with no step left to prose."""

from collections.abc import Iterator
from functools import reduce

import sympy
import z3

from rftfl.reductions.spider import FAR, Construction, leg_node
from rftfl.verify.proof.obligation import Obligation, obligation
from rftfl.verify.proof.spider_every_size import is_canonical_leg, is_exactly, scaled_hypotheses
from rftfl.verify.proof.symbolic_spider import TARGET, SymbolicSpider, symbolic_budget, to_z3


def fixed_size_steps(construction: Construction, count: int) -> Iterator[Obligation]:
    items = sympy.symbols(f"x1:{count + 1}")
    spider = SymbolicSpider(construction, items, count)
    is_open = {node: z3.Bool(f"open_{node}") for node in spider.nodes}
    given = [to_z3(item) > 0 for item in items] + scaled_hypotheses(construction, sum(items))
    canonical = z3.And(
        is_exactly(is_open, spider.hub, construction.always_open),
        *(is_canonical_leg(is_open, leg, k) for k, leg in enumerate(spider.legs)),
    )
    # Nothing lies beyond the whole tree: no route is as long as all its depths together.
    nowhere = 2 * sum(spider.depth(node) for node in spider.nodes)
    without = {down: spider.cost(spider.nodes, is_open, nowhere, down) for down in spider.nodes}
    budget, target = to_z3(symbolic_budget(construction, count)), to_z3(TARGET)
    far_sum = sum(
        z3.If(is_open[leg_node(FAR, k)], to_z3(item), z3.RealVal(0)) for k, item in enumerate(items)
    )
    worst = reduce(lambda a, b: z3.If(a > b, a, b), without.values())
    name = f"{construction.name}/whole-{count}"
    size = "with 1 item" if count == 1 else f"with {count} items"
    yield obligation(
        f"{name}-canonical",
        f"{size}, every canonical set costs P + |y - t|",
        [*given, canonical],
        worst == budget + z3.If(far_sum > target, far_sum - target, target - far_sum),
    )
    yield obligation(
        f"{name}-other",
        f"{size}, every other set costs more than P + t",
        [*given, z3.Not(canonical)],
        z3.Or([without[down] > budget + target for down in construction.always_open]),
    )
