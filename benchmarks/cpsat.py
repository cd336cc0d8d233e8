"""CP-SAT as an outside solver, on one thread: `cpsat.py FILE SECONDS`.

It is a program of its own because OR-Tools and HiGHS cannot share a process. The model is the one
that `--method milp` gives HiGHS: runs of closed sites, with failures added as they are needed.
"""

import json
import sys
import time
from collections import Counter

from ortools.sat.python import cp_model

import rftfl
from rftfl.model.cost import price
from rftfl.model.distances import shipping_table


def best_sites(network, deadline):
    """The best set found, and whether CP-SAT calls it optimal."""
    prices, nodes = shipping_table(network), range(network.size)
    best = frozenset(nodes)
    upper, failed = price(network, best).total, price(network, best).failed
    if network.ceiling >= 2**62:
        return best, False  # Past the integers that CP-SAT accepts.
    model, runs, closed = cp_model.CpModel(), {}, []
    is_open = [model.new_bool_var("") for _ in nodes]
    worst = model.new_int_var(0, upper, "")
    model.add(sum(is_open) > network.alpha)
    model.minimize(cp_model.LinearExpr.weighted_sum(is_open, network.cost) + worst)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.absolute_gap_limit = 0
    while time.monotonic() < deadline:
        steps = Counter()
        for row in prices:
            paid, run, farthest = 0, None, max(row)
            for site in sorted(set(nodes) - failed, key=row.__getitem__):
                steps[run] += row[site] - paid
                paid = row[site]
                if paid == farthest:
                    break
                if (run, site) not in runs:
                    runs[run, site] = len(closed)
                    closed.append(model.new_bool_var(""))
                    model.add(closed[-1] + is_open[site] >= (1 if run is None else closed[run]))
                run = runs[run, site]
        constant = steps.pop(None)
        model.add(
            worst >= constant + sum(step * closed[run] for run, step in steps.items() if step)
        )
        solver.parameters.max_time_in_seconds = max(deadline - time.monotonic(), 0)
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            break
        sites = frozenset(v for v in nodes if solver.value(is_open[v]))
        priced = price(network, sites)
        if priced.total < upper:
            best, upper = sites, priced.total
        if status == cp_model.OPTIMAL and priced.opening + solver.value(worst) >= upper:
            return best, True
        failed = priced.failed
    return best, False


if __name__ == "__main__":
    deadline = time.monotonic() + float(sys.argv[2])
    instance = rftfl.from_networkx(rftfl.read(sys.argv[1]))
    sites, proved = best_sites(instance.network, deadline)
    print(
        json.dumps({"open": instance.names(sites), "status": "optimal" if proved else "feasible"})
    )
