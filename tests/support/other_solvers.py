"""Other people's solvers, reading rftfl's files."""

import shutil
from importlib.util import find_spec

import cvc5
import highspy
import pyscipopt
import pytest
import z3

needs_cpsat = pytest.mark.skipif(not find_spec("ortools"), reason="OR-Tools is not installed")


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def answer_of_cvc5(file):
    solver = cvc5.Solver()
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(file))
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()


def answer_of_z3(file):
    solver = z3.Solver()
    solver.from_file(str(file))
    return str(solver.check())


def optimum_of_highs(file):
    """The objective, and the names of the variables that are 1."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(file)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    return round(highs.getObjectiveValue()), {name for name, x in values if round(x) == 1}


def optimum_of_scip(file):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(file))
    model.optimize()
    assert model.getStatus() == "optimal"
    return round(model.getObjVal()), {
        v.name for v in model.getVars() if round(model.getVal(v)) == 1
    }
