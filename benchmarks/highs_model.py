"""The tree solver's peer: a tuned HiGHS model for trees with one failure and short whole numbers.

The columns are the sites, the largest load M, and one for each client and pair of facilities that
it could use and fall back on. Local search gives HiGHS a start, and its cost filters the pairs.
"""

import random
import time

import highspy
import numpy as np

from common import Result

# HiGHS has called wrong answers optimal at costs near 10^10.
TRUSTED_COST = 10**8
RESTARTS, SWAP_PARTNERS = 10, 8


class DenseTree:
    """`distance` and `path_demand` are n-by-n: the length of each path, and the demand on it."""

    def __init__(self, instance):
        if not instance.is_tree or instance.alpha != 1:
            raise ValueError("the model needs a tree and one failure")
        numbers = (*instance.demand, *instance.cost, *(edge[2] for edge in instance.edges))
        if any(x.denominator != 1 for x in numbers) or not all(e[2] for e in instance.edges):
            raise ValueError("the model needs whole numbers and positive lengths")
        self.size = len(instance.nodes)
        self.demand = np.array(instance.demand, np.int64)
        self.cost = np.array(instance.cost, np.int64)
        neighbours = [[] for _ in range(self.size)]
        for u, v, length in instance.edges:
            neighbours[u].append((v, length))
            neighbours[v].append((u, length))
        self.order, self.parent = order, parent = [0], {0: None}
        self.distance = distance = np.zeros((self.size, self.size), np.int64)
        self.path_demand = on_path = np.diag(self.demand)
        for u in order:
            for v, length in neighbours[u]:
                if v not in parent:
                    distance[v, order] = distance[order, v] = distance[u, order] + length
                    on_path[v, order] = on_path[order, v] = on_path[u, order] + self.demand[v]
                    parent[v] = u
                    order.append(v)

    def price(self, chosen):
        sites = sorted(chosen)
        distance = self.distance[:, sites]
        first, second = np.partition(distance, 1, axis=1)[:, :2].T
        load = np.zeros(len(sites), np.int64)
        np.add.at(load, distance.argmin(axis=1), self.demand * (second - first))
        return int(self.cost[sites].sum() + self.demand @ first + load.max())

    def costs_without_failures(self):
        """table[v, a]: the least cost, with nothing down, of a set in which a serves v."""

        def message(values, sender, receiver):
            behind = self.distance[sender] < self.distance[receiver]
            return np.where(behind, values, np.minimum(values, values[behind].min()))

        table, sent_up = self.demand[:, None] * self.distance + np.diag(self.cost), {}
        for v in self.order[:0:-1]:
            sent_up[v] = message(table[v], v, self.parent[v])
            table[self.parent[v]] += sent_up[v]
        for v in self.order[1:]:
            table[v] += message(table[self.parent[v]] - sent_up[v], self.parent[v], v)
        return table


def local_search(tree, chosen, deadline):
    """Take the first add, drop or nearby swap that pays, until none does."""
    near = np.argsort(tree.distance, axis=1)[:, 1 : SWAP_PARTNERS + 1].tolist()
    if len(chosen) < 2:
        chosen = chosen | {near[min(chosen)][0]}
    cost, before = tree.price(chosen), None
    while cost != before:
        before = cost
        swaps = [{site, v} for site in sorted(chosen) for v in near[site]]
        for move in [{v} for v in range(tree.size)] + swaps:
            if time.monotonic() > deadline:
                return cost, chosen
            if len(trial := chosen ^ move) >= 2 and (tried := tree.price(trial)) < cost:
                cost, chosen = tried, trial
    return cost, chosen


def warm_start(tree, start, deadline):
    """Local search, restarted after opening a random quarter of the nodes."""
    best, rng = local_search(tree, start, deadline), random.Random(0)
    for _ in range(RESTARTS):
        kicked = best[1] | set(rng.sample(range(tree.size), tree.size // 4))
        best = min(best, local_search(tree, kicked, deadline), key=lambda found: found[0])
    return best


def objective_and_rows(tree, served, upper):
    """A row is (least, most, {column: coefficient}). Column n is M."""
    n = tree.size
    objective = [*tree.cost.tolist(), 1]
    rows = [(2, np.inf, dict.fromkeys(range(n), 1))]
    loads = [{n: -1} for _ in range(n)]
    for v in np.flatnonzero(tree.demand):
        near = np.argsort(tree.distance[v], kind="stable").tolist()
        distance, demand = tree.distance[v].tolist(), int(tree.demand[v])
        first_column, uses = len(objective), {}
        for rank, a in enumerate(near):
            slack, on_path = upper - int(served[v, a]), int(tree.path_demand[v, a])
            for b in near[rank + 1 :]:
                step = distance[b] - distance[a]
                if on_path * step > slack:  # All on the way to a lose this step when it fails.
                    break
                column = len(objective)
                objective.append(demand * distance[a])
                uses.setdefault(a, {a: -1})[column] = uses.setdefault(b, {b: -1})[column] = 1
                if step:
                    loads[a][column] = demand * step
        rows.append((1, 1, dict.fromkeys(range(first_column, len(objective)), 1)))
        # A client uses only open sites, and always its two nearest nodes if they are open.
        rows += [(0 if a in near[:2] else -np.inf, 0, row) for a, row in uses.items()]
    return objective, rows + [(-np.inf, 0, row) for row in loads]


def loaded_highs(objective, rows, size, most_load):
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    for name, setting in options.items():
        highs.setOptionValue(name, setting)
    columns = len(objective)
    most = np.ones(columns)
    most[size] = most_load
    highs.addVars(columns, np.zeros(columns), most)
    highs.changeColsCost(columns, np.arange(columns), np.array(objective, float))
    highs.changeColsIntegrality(size + 1, np.arange(size + 1), np.ones(size + 1, np.uint8))
    lows, highs_of_rows, terms = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, terms)])
    highs.addRows(
        len(rows),
        np.array(lows, float),
        np.array(highs_of_rows, float),
        starts[-1],
        starts[:-1],
        np.array([column for row in terms for column in row]),
        np.array([value for row in terms for value in row.values()], float),
    )
    return highs


def optimum(instance, seconds):
    """The cost is recomputed in integers. `proved` is HiGHS's floating-point word at zero gap."""
    started = time.monotonic()
    tree = DenseTree(instance)
    n, served = tree.size, tree.costs_without_failures()
    floor = int(served.min())
    start = {v for v in range(n) if served[v, v] == floor}
    upper, best = warm_start(tree, start, time.monotonic() + seconds / 10)

    highs = loaded_highs(*objective_and_rows(tree, served, upper), n, upper - floor)
    highs.setSolution(
        n, np.arange(n, dtype=np.int32), np.array([v in best for v in range(n)], float)
    )
    highs.setOptionValue("time_limit", max(0.01, started + seconds - time.monotonic()))
    highs.run()

    if (solution := highs.getSolution()).value_valid:
        found = {v for v, value in enumerate(solution.col_value[:n]) if value > 0.5}
        if len(found) >= 2 and (cost := tree.price(found)) < upper:
            upper, best = cost, found
    finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    bound_meets = abs(upper - highs.getInfo().mip_dual_bound) < 0.5
    return Result(upper, instance.names(best), finished and bound_meets and upper <= TRUSTED_COST)
