"""python run_z3.py FILE.smt2 [PARAMETER=VALUE ...], with the arguments of the program z3."""

import re
import sys
from pathlib import Path

import z3


def main(file: str, *options: str) -> None:
    z3.reset_params()
    for option in options:
        z3.set_param(*option.split("="))
    text, context = Path(file).read_text().partition("(check-sat)")[0], z3.Context()
    has_objective = re.search(r"^\((min|max)imize", text, re.MULTILINE)
    solver = z3.Optimize(ctx=context) if has_objective else z3.SolverFor("QF_LIA", ctx=context)
    solver.from_string(text)
    print(answer := solver.check())
    if answer == z3.sat:
        model = solver.model()
        for name, sort in re.findall(r"\(declare-fun (\w+) \(\) (\w+)", text):
            variable = (z3.Bool if sort == "Bool" else z3.Int)(name, context)
            print(f"({name} {model.eval(variable, model_completion=True).sexpr()})")


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("z3-solver", z3.get_version_string())
    else:
        main(*sys.argv[1:])
