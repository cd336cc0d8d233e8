"""The replies of SMT, pseudo-Boolean and MIP solvers, as they write them."""

import re
from typing import Literal, NamedTuple, get_args

from rftfl.model.errors import quoted
from rftfl.verify.subjects.reply import Fault

NoOptimum = Literal["infeasible", "unbounded", "infeasible or unbounded"]
Status = Literal["optimal", "feasible", "unknown", "unsupported", NoOptimum]
NO_OPTIMUM = get_args(NoOptimum)


class Said(NamedTuple):
    """`ones` are the j for which the variable xj is 1."""

    status: Status
    ones: frozenset[int] = frozenset()


_SMT: dict[str, Status] = {"sat": "feasible", "unsat": "infeasible", "unknown": "unknown"}
_COMPETITION: dict[str, Status] = {
    "OPTIMUM FOUND": "optimal",
    "SATISFIABLE": "feasible",
    "UNSATISFIABLE": "infeasible",
    "UNKNOWN": "unknown",
    "UNSUPPORTED": "unsupported",
}
# In a solution file: HiGHS and CBC, GLPK, SCIP, CPLEX. Then in a log: SCIP, Gurobi, GLPK.
_MIP_STATUS: dict[Status, tuple[str, str]] = {
    "infeasible or unbounded": (
        r"^(?:Primal|solution status:) infeasible or unbounded",
        r"problem is solved \[infeasible or unbounded\]|^Model is infeasible or unbounded"
        r"|HAS NO DUAL FEASIBLE SOLUTION",
    ),
    "unbounded": (
        r"^Unbounded|^solution status: unbounded",
        r"problem is solved \[unbounded\]|^Model is unbounded|^LP HAS UNBOUNDED PRIMAL",
    ),
    "infeasible": (
        r"^(?:Integer i|I)nfeasible|^Status: +INTEGER EMPTY|^solution status: infeasible",
        r"problem is solved \[infeasible\]|^Model is infeasible",
    ),
    "unknown": (
        r"no integer solution|^Status(?: unknown|: +INTEGER UNDEFINED)|no solution available",
        r"(?!)",
    ),
    "optimal": (
        r'^Optimal|^Status: +INTEGER OPTIMAL|^solution status: optimal|String="integer optimal',
        r"problem is solved \[optimal solution found\]|^Optimal solution found",
    ),
}
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
# A name and a value, perhaps after an index (CBC) and with a star between (GLPK); or CPLEX's XML.
_MIP_VALUE = re.compile(
    rf'^[ \t*]*(?:\d+[ \t]+|<variable name=")?x(\d{{1,9}})(?:[ \t*]+|"[^>\n]* value="){_NUMBER}',
    re.MULTILINE,
)


def read_reply(kind: str, output: str, solution: str) -> Said:
    """`output` is what the solver printed for a model of this `kind`, and `solution` its file."""
    both = f"{output}\n{solution}"
    said = _smt(both) if kind == "smt2" else _competition(both) or _mip(output, solution)
    if said is None:
        expected = "sat or unsat" if kind == "smt2" else "an s line, or values in {solution}"
        last = both.strip().rpartition("\n")[2]
        raise Fault("unreadable", f"expected {expected}, and its last line is {quoted(last)}")
    return said


def _smt(text: str) -> Said | None:
    if not (answer := re.search(r"^(sat|unsat|unknown)\s*$", text, re.MULTILINE)):
        return None
    # After an error a solver goes on, and answers for what is left of the problem.
    if error := re.search(r"^\(error .*", text[: answer.start()], re.MULTILINE):
        raise Fault("crash", error[0][:200])
    values = re.findall(r"\bx(\d{1,9})(?:\s+\(\)\s+Bool)?\s+(true|false)\b", text[answer.end() :])
    if answer[1] == "sat" and not values:
        raise Fault("unreadable", "it says sat, and gives no model")
    return Said(_SMT[answer[1]], frozenset(int(j) for j, value in values if value == "true"))


def _competition(text: str) -> Said | None:
    """Of several solutions the last counts. Its `o` line is not needed, as the set is repriced."""
    if not (answers := re.findall(rf"^s ({'|'.join(_COMPETITION)})\s*$", text, re.MULTILINE)):
        return None
    lines = " ".join(re.findall(r"^v (.*)", text, re.MULTILINE))
    values = {int(j): not sign for sign, j in re.findall(r"([-~]?)x?(\d{1,9})\b", lines)}
    if (status := _COMPETITION[answers[-1]]) in ("optimal", "feasible") and not values:
        raise Fault("unreadable", f"it says {answers[-1]}, and gives no v line")
    return Said(status, frozenset(j for j, is_true in values.items() if is_true))


def _mip(output: str, solution: str) -> Said | None:
    stated = (
        status
        for status, (in_file, in_log) in _MIP_STATUS.items()
        if re.search(in_file, solution, re.MULTILINE) or re.search(in_log, output, re.MULTILINE)
    )
    status: Status = next(stated, "feasible")
    if status in (*NO_OPTIMUM, "unknown"):
        return Said(status)
    # Dual values may follow under the same names, so the first of each counts.
    values = {int(j): float(x) for j, x in reversed(_MIP_VALUE.findall(solution or output))}
    if not values:
        return Said("unknown") if solution.startswith("Model status") else None
    return Said(status, frozenset(j for j, value in values.items() if value > 0.5))
