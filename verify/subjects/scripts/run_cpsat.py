"""python run_cpsat.py FILE.opb

OR-Tools would read an LP or MPS file in doubles. From OPB, CP-SAT gets every digit.
"""

import re
import sys
from pathlib import Path

from ortools.sat.python import cp_model

if __name__ == "__main__":
    header, *lines = Path(sys.argv[1]).read_text().splitlines()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    names = [f"x{j + 1}" for j in range(int(header.split()[2]))]
    variables = {name: model.new_bool_var(name) for name in names}
    for line in (line for line in lines if not line.startswith("*")):
        terms = re.findall(r"([+-]\d+) (x\d+)", line)
        total = cp_model.LinearExpr.weighted_sum(
            [variables[name] for _, name in terms], [int(factor) for factor, _ in terms]
        )
        if line.startswith("min:"):
            model.minimize(total)
        else:
            relation, bound = line.split()[-3:-1]
            model.add(total == int(bound) if relation == "=" else total >= int(bound))
    solver.parameters.num_workers, solver.parameters.absolute_gap_limit = 1, 0
    status = solver.status_name(solver.solve(model))
    words = {"OPTIMAL": "OPTIMUM FOUND", "FEASIBLE": "SATISFIABLE", "INFEASIBLE": "UNSATISFIABLE"}
    print("s", (words | {"MODEL_INVALID": "UNSUPPORTED"}).get(status, "UNKNOWN"))
    if status in ("OPTIMAL", "FEASIBLE"):
        print("v", *(name if solver.value(x) else f"-{name}" for name, x in variables.items()))
