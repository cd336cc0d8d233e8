"""python run_scip.py MODEL SOLUTION"""

import sys

import pyscipopt

if __name__ == "__main__":
    model = pyscipopt.Model()
    model.readProblem(sys.argv[1])
    model.setParams({"limits/gap": 0.0, "limits/absgap": 0.0})
    model.optimize()
    if model.getNSols():
        model.writeBestSol(sys.argv[2])
