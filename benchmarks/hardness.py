"""Where HiGHS, CP-SAT, Z3 and the tree solver stop, and where they go wrong. Needs OR-Tools."""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

import rftfl

from common import row, table, timed

SECONDS = 30
# Time to start and to hand over the best set, on top of the 30 s of search.
GRACE = 5


def highs(graph):
    """HiGHS taken at its word: optimal when its floating-point bound meets its set's cost."""
    found = rftfl.solve(graph, method="milp", time_limit=SECONDS)
    believed = not found.stopped and (found.floating_point_bound or 0) >= found.cost * (1 - 1e-9)
    return {"open": found.open, "status": "optimal" if believed else "feasible"}


CPSAT = shlex.join([sys.executable, str(Path(__file__).with_name("cpsat.py")), "{}", str(SECONDS)])
SOLVERS = {
    "HiGHS": {"solver": highs, "time_limit": SECONDS + GRACE},
    "CP-SAT": {"command": CPSAT, "time_limit": SECONDS + GRACE},
    "Z3": {"method": "z3", "decide": True, "time_limit": SECONDS},
    "Tree": {"method": "tree", "time_limit": SECONDS},
}


def measure(name, solvers, jobs, **plan):
    """One row of solved / wrong. Returns the solvers that solved anything."""
    with tempfile.TemporaryDirectory() as folder:
        made, seconds = timed(rftfl.generate, folder, jobs=jobs, **plan)
        grades = {s: rftfl.grade(folder, jobs=jobs, **SOLVERS[s]) for s in solvers}
    assert not any(g.crashed for g in grades.values()), grades
    cells = (f"{grades[s].solved} / {grades[s].wrong}" if s in grades else "" for s in SOLVERS)
    row(name, made.instances, seconds, *cells)
    return [s for s in solvers if grades[s].solved]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="presets, or `ladder` for growing sizes")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    table("Set", "Instances", "Generated in, s", *SOLVERS)
    for chosen in options.sets:
        if chosen != "ladder":
            measure(f"`{chosen}`", SOLVERS, options.jobs, preset=chosen)
            continue
        going = list(SOLVERS)
        for size in range(8, 44, 4):
            plan = {"families": ["planted", "near-miss"], "size": size, "count": 4}
            if going:
                going = measure(f"{size} items of {size} bits", going, options.jobs, **plan)
