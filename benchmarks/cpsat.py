"""The peer for graphs with cycles or several failures: a tuned CP-SAT model on one thread.

empty[v, k, F] says that v's k + 1 nearest nodes hold no facility but those of the failure F.
Failures are added as sets turn out to need them, and so are the further nodes of each client.
It cannot share a process with highspy. As a program it is `cpsat.py FILE SECONDS`.
"""

import time
from itertools import combinations

import numpy as np
from ortools.sat.python import cp_model

import rftfl
from rftfl.model.distances import distances_from

from common import Result

SWAP_PARTNERS = 4


class DenseGraph:
    def __init__(self, network):
        self.size, self.alpha = network.size, network.alpha
        self.demand, self.cost = np.array(network.demand), np.array(network.cost)
        self.distance = np.array([distances_from(network, v) for v in range(self.size)])
        self.nearest = np.argsort(self.distance, 1, kind="stable").tolist()

    def scenarios(self, chosen):
        """Every failure of the set, the set's cost in each, and each client's nearest sites."""
        sites = np.array(sorted(chosen))
        used = sites[np.argsort(self.distance[:, sites], 1, kind="stable")[:, : self.alpha + 1]]
        distance = np.take_along_axis(self.distance, used, 1)
        failures = np.array(list(combinations(sites, self.alpha)))
        dead = (used[None, :, : self.alpha, None] == failures[:, None, None, :]).any(3).cumprod(2)
        extra = (dead * (np.diff(distance, axis=1) * self.demand[:, None])).sum((1, 2))
        return failures, self.cost[sites].sum() + self.demand @ distance[:, 0] + extra, used

    def price(self, chosen):
        return int(self.scenarios(chosen)[1].max())

    def descend(self, chosen, deadline):
        """Take the first add, drop or nearby swap that pays, until none does."""
        cost, before = self.price(chosen), None
        while cost != before and time.monotonic() < deadline:
            before = cost
            for v in range(self.size):
                partners = self.nearest[v][1 : SWAP_PARTNERS + 1] if v in chosen else []
                for move in [{v}, *({v, u} for u in partners if u not in chosen)]:
                    trial = chosen ^ move
                    if len(trial) > self.alpha and (tried := self.price(trial)) < cost:
                        chosen, cost = trial, tried
                        break
        return chosen, cost


class Relaxation(cp_model.CpSolverSolutionCallback):
    """The problem with only some failures, and with each client seeing only its nearest nodes."""

    def __init__(self, graph):
        super().__init__()
        self.graph, self.failures, self.depth = graph, set(), [1] * graph.size

    def learn(self, chosen, believed_cost, most_failures):
        failures, costs, used = self.graph.scenarios(chosen)
        worst = np.argsort(-costs)[:most_failures]
        self.failures.update(tuple(failures[k].tolist()) for k in worst if costs[k] > believed_cost)
        for v, nearest in enumerate(self.graph.nearest):
            needed = min(self.graph.size - 1, nearest.index(used[v, -1]) + 2)
            self.depth[v] = max(self.depth[v], needed)

    def solve(self, upper, seconds):
        """CP-SAT's status and bound for the sets below `upper`. Those found are in `found`."""
        graph, self.model, self.empty, self.found = self.graph, cp_model.CpModel(), {}, []
        model = self.model
        self.is_open = [model.new_bool_var("") for _ in range(graph.size)]
        model.add(sum(self.is_open) > graph.alpha)
        worst = model.new_int_var(0, upper, "")
        for failed in self.failures:
            model.add(worst >= sum(self.shipping(v, failed) for v in range(graph.size)))
        total = worst + cp_model.LinearExpr.weighted_sum(self.is_open, graph.cost.tolist())
        model.add(total < upper)
        model.minimize(total)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
        solver.parameters.max_time_in_seconds = max(0.1, seconds)
        return solver.solve(model, self), int(solver.best_objective_bound)

    def shipping(self, v, failed):
        nearest, distance = self.graph.nearest[v], self.graph.distance[v]
        all_closed, passed, terms = 1, (), []
        for k, site in enumerate(nearest[: self.depth[v]]):
            if site in failed:
                passed += (site,)
            else:
                if (v, k, passed) not in self.empty:
                    self.empty[v, k, passed] = self.model.new_bool_var("")
                    self.model.add(self.empty[v, k, passed] >= all_closed - self.is_open[site])
                all_closed = self.empty[v, k, passed]
            step = distance[nearest[k + 1]] - distance[site]
            terms.append(int(self.graph.demand[v] * step) * all_closed)
        return sum(terms)

    def on_solution_callback(self):
        chosen = {v for v, variable in enumerate(self.is_open) if self.value(variable)}
        self.found.append((chosen, self.objective_value))


def optimum(instance, seconds):
    """`proved` is CP-SAT's word. It is not tried where a cost could pass its 62 bits."""
    started, network = time.monotonic(), instance.network
    if network.ceiling >= 2**62:
        return Result(rftfl.cost(instance, instance.nodes).cost, instance.nodes, False)
    graph, descents_end = DenseGraph(network), started + seconds / 4
    start = set(range(0, graph.size, 2)) | set(range(graph.alpha + 1))
    best, upper = graph.descend(start, descents_end)
    relaxation, lower = Relaxation(graph), 0
    relaxation.learn(best, 0, 6)
    while lower < upper and (left := started + seconds - time.monotonic()) > 0:
        status, bound = relaxation.solve(upper, left)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            lower = upper if status == cp_model.INFEASIBLE else lower
            break
        lower = max(lower, bound)
        for chosen, believed_cost in relaxation.found[-3:]:
            relaxation.learn(chosen, believed_cost, 4)
            if graph.price(chosen) < upper:
                best, upper = graph.descend(chosen, descents_end)
                relaxation.learn(best, 0, 3)
    return Result(network.value(upper), instance.names(best), lower >= upper)
