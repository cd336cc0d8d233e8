"""python run_cpsat.py FILE.opb [PARAMETER=VALUE ...]

OR-Tools would read an LP or MPS file in doubles. From OPB, CP-SAT gets every digit.
"""

import json
import re
import sys
from importlib.metadata import version
from pathlib import Path

from ortools.sat.python import cp_model

WORDS = {
    "OPTIMAL": "OPTIMUM FOUND",
    "FEASIBLE": "SATISFIABLE",
    "INFEASIBLE": "UNSATISFIABLE",
    "MODEL_INVALID": "UNSUPPORTED",
}


def main(file: str, *options: str) -> None:
    header, *lines = Path(file).read_text().splitlines()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    names = [f"x{j + 1}" for j in range(int(header.split()[2]))]
    variables = {name: model.NewBoolVar(name) for name in names}
    for line in (line for line in lines if not line.startswith("*")):
        terms = re.findall(r"([+-]\d+) (x\d+)", line)
        total = cp_model.LinearExpr.WeightedSum(
            [variables[name] for _, name in terms], [int(factor) for factor, _ in terms]
        )
        if line.startswith("min:"):
            model.Minimize(total)
        else:
            relation, bound = line.split()[-3:-1]
            model.Add(total == int(bound) if relation == "=" else total >= int(bound))
    for option in ("num_workers=1", "absolute_gap_limit=0", *options):
        name, value = option.split("=")
        setattr(solver.parameters, name, json.loads(value))
    status = solver.StatusName(solver.Solve(model))
    print("s", WORDS.get(status, "UNKNOWN"))
    if status in ("OPTIMAL", "FEASIBLE"):
        if abs(objective := solver.ObjectiveValue()) < 2**53:  # It is a double.
            print("o", round(objective))
        print("v", *(name if solver.Value(x) else f"-{name}" for name, x in variables.items()))


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("ortools", version("ortools"))
    else:
        main(*sys.argv[1:])
