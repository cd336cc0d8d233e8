"""The replies of SMT, SAT, MaxSAT, pseudo-Boolean and MIP solvers, as they write them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from rftfl.model.errors import quoted
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.solver_files.export import OF_CLAUSES
from rftfl.verify.subjects.reply import Fault

NoOptimum = Literal["infeasible", "unbounded", "infeasible or unbounded"]
Status = Literal["optimal", "feasible", "unknown", "unsupported", NoOptimum]
NO_OPTIMUM = get_args(NoOptimum)


class Said(NamedTuple):
    """`values` has those of the variables that it names, with xj under j - 1.

    `objective` is the value that it claims for them, and `gap` the share of that within which it
    says that it stops. `best_objective` is the last that it announced, perhaps for other values.
    """

    status: Status
    values: Mapping[int, Number] = {}
    objective: Number | None = None
    gap: Number = 0
    has_no_default_gap: bool = False
    best_objective: Number | None = None

    def solution(self, columns: int) -> list[Number]:
        """Several solvers leave out the zeros."""
        return [self.values.get(j, 0) for j in range(columns)]


_SMT: dict[str, Status] = {
    "sat": "feasible",
    "unsat": "infeasible",
    "unknown": "unknown",
    "timeout": "unknown",
}
_COMPETITION: dict[str, Status] = {
    "OPTIMUM FOUND": "optimal",
    "SATISFIABLE": "feasible",
    "UNSATISFIABLE": "infeasible",
    "UNKNOWN": "unknown",
    "UNSUPPORTED": "unsupported",
}
_MINISAT: dict[str, Status] = {"SAT": "feasible", "UNSAT": "infeasible", "INDET": "unknown"}
# In a solution file: HiGHS and CBC, GLPK, SCIP, CPLEX. Then in a log: SCIP, Gurobi, GLPK, lp_solve.
# The first that matches counts.
_MIP_STATUS: dict[Status, tuple[str, str]] = {
    "infeasible or unbounded": (
        r"^(?:Primal|solution status:) infeasible or unbounded",
        r"problem is solved \[infeasible or unbounded\]|^Model is infeasible or unbounded"
        r"|HAS NO DUAL FEASIBLE SOLUTION",
    ),
    "unbounded": (
        r"^Unbounded|^solution status: unbounded",
        r"problem is solved \[unbounded\]|^Model is unbounded|^LP HAS UNBOUNDED PRIMAL"
        r"|^This problem is unbounded",
    ),
    "infeasible": (
        r"^(?<!values\n)(?:Integer i|I)nfeasible|^Status: +INTEGER EMPTY"
        r"|^solution status: infeasible|^s mip \d+ \d+ n ",
        r"problem is solved \[infeasible\]|^Model is infeasible|^This problem is infeasible",
    ),
    "unknown": (
        r"no integer solution|^Status(?: unknown|: +(?:INTEGER )?UNDEFINED)|no solution available"
        r"|^Model status\n(?!Optimal).*\n+# Primal solution values\n(?!Feasible)|^s mip \d+ \d+ u ",
        r"(?!)",
    ),
    "feasible": (r"^Optimal \(within gap", r"^Suboptimal solution|^The model is sub-optimal"),
    "optimal": (
        r'^Optimal|^Status: +INTEGER OPTIMAL|^solution status: optimal|String="integer optimal'
        r"|^s mip \d+ \d+ o ",
        r"problem is solved \[optimal solution found\]|^Optimal solution found"
        r"|^Value of objective function",
    ),
}
_GAVE_UP = re.compile(
    r"^Model status|solving was interrupted|limit reached|^Timeout|^Stopped on", re.I | re.M
)
_NUMBER = r"([-+]?(?:\d{1,4000}(?:\.\d{0,99})?|\.\d{1,99})(?:[eE][-+]?\d{1,3})?)"
# A name and a value, perhaps after an index (CBC) and with a star between (GLPK); or CPLEX's XML.
_MIP_VALUE = re.compile(
    rf'^[ \t*]*(?:\d+[ \t]+|<variable name=")?x(\d{{1,9}})(?:[ \t*]+|"[^>\n]* value="){_NUMBER}',
    re.MULTILINE,
)
# HiGHS's table: an index, perhaps a status, the bounds, the value, and at the end the name.
_HIGHS_VALUE = re.compile(rf"^ *\d+ +(?:[A-Z]{{2}} +)?\S+ +\S+ +{_NUMBER} .* x(\d{{1,9}}) *$", re.M)
_GLPK_VALUE = re.compile(rf"^j (\d{{1,9}}) {_NUMBER} *$", re.MULTILINE)
_MIP_OBJECTIVE = re.compile(
    r'(?:objective ?value[ :="]+|^Objective(?:: +cost =)? +|^Value of objective function: +'
    r"|^s mip \d+ \d+ \w )" + _NUMBER,
    re.IGNORECASE | re.MULTILINE,
)
# As HiGHS and Gurobi log it.
_MIP_GAP = re.compile(rf"\(tolerance:? {_NUMBER}(%?)\)")
_LP_SOLVE = re.compile(r"^(?:Value of objective function|This problem is |Timeout)", re.MULTILINE)
# The replies of CBC, SCIP, lp_solve and GLPK, which allow no gap unless they are told to.
_OF_A_SOLVER_WITHOUT_GAP = re.compile(
    r"^Optimal - objective value|^solution status:|^objective value:|^Value of objective function"
    r"|^GLPSOL",
    re.MULTILINE,
)
_SMT_VALUE = re.compile(
    r"\bx(\d{1,9})(?:\s+\(\)\s+(?:Bool|Int))?\s+(?:(\(\s*-\s*|-)?(\d{1,4000})|(true|false))\b"
)


def read_reply(kind: str, output: str, solution: str, model: str = "") -> Said:
    """`output` is what the solver printed for the text `model`, and `solution` is its file."""
    both = f"{output}\n{solution}"
    if kind == "smt2":
        said, expected = _smt(both), "sat or unsat"
    elif kind in OF_CLAUSES:
        said, expected = _competition(both, kind) or _minisat(solution), "an s line"
    else:
        said = _competition(both, kind) or _mip(output, solution, model)
        expected = "an s line, or values in {solution}"
    if said is None:
        last = both.strip().rpartition("\n")[2]
        raise Fault("unreadable", f"expected {expected}, and its last line is {quoted(last)}")
    return said


def last_words(kind: str, output: str, solution: str, model: str) -> Said:
    """The reply of a solver that was stopped. It may have printed values, but no status yet."""
    for ending in ("", "\ns SATISFIABLE\n"):
        with suppress(Fault):
            said = read_reply(kind, output + ending, solution, model)
            return Said("unknown") if said.status == "unsupported" else said
    return Said("unknown")


def stated_limits(command: str) -> tuple[Number, Number]:
    """The widest tolerance and gap that a command's options allow, as in `--mipgap 0.1`."""
    tolerances = re.findall(rf"(?i)(?:tol|tolerance|\s-e)[ =]+(?=[0.]|\de-){_NUMBER}", command)
    gaps = re.findall(rf"(?i)(?:gap|\s-g[ar])[ =]+{_NUMBER}", command)
    return max(map(_number, tolerances), default=0), max(map(_number, gaps), default=0)


def _smt(text: str) -> Said | None:
    if not (answer := re.search(rf"^({'|'.join(_SMT)})\s*$", text, re.MULTILINE)):
        return None
    # After an error a solver goes on, and answers for what is left of the problem.
    error = re.search(r"^\(error .*", text[: answer.start()], re.MULTILINE)
    if error and _SMT[answer[1]] != "unknown":
        raise Fault("crash", error[0][:200])
    values = {
        int(j) - 1: int(truth == "true") if truth else -int(digits) if minus else int(digits)
        for j, minus, digits, truth in _SMT_VALUE.findall(text[answer.end() :])
    }
    if answer[1] == "sat" and not values:
        if re.search(r"^timeout", text, re.MULTILINE):
            return Said("unknown")
        raise Fault("unreadable", "it says sat, and gives no model")
    return Said(_SMT[answer[1]], values)


def _competition(text: str, kind: str) -> Said | None:
    """Of several solutions the last counts. One that is cut short may have a later `o` line."""
    if not (answers := re.findall(rf"^s ({'|'.join(_COMPETITION)})\s*$", text, re.MULTILINE)):
        return None
    lines = re.findall(r"^v (.*)", text, re.MULTILINE)
    if kind == "wcnf" and lines and all(re.fullmatch(r"[01]+\s*", line) for line in lines):
        # Since 2020 a MaxSAT solver gives one digit for each variable.
        values = dict(enumerate(map(int, max(reversed(lines), key=len).strip())))
    else:
        values = _literals(" ".join(lines))
    if (status := _COMPETITION[answers[-1]]) in ("optimal", "feasible") and not values:
        raise Fault("unreadable", f"it says {answers[-1]}, and gives no v line")
    claims = re.findall(rf"^o {_NUMBER}", text, re.MULTILINE)
    claim = _number(claims[-1]) if claims else None
    return Said(status, values, claim if status == "optimal" else None, best_objective=claim)


def _minisat(solution: str) -> Said | None:
    """The file that MiniSat and its descendants write."""
    answer, _, literals = solution.partition("\n")
    status = _MINISAT.get(answer.strip())
    return Said(status, _literals(literals)) if status else None


def _literals(text: str) -> dict[int, int]:
    """The 0 that ends a line of DIMACS is no variable."""
    found = re.findall(r"([-~]?)\b([1-9]\d{0,8})\b", text.replace("x", ""))
    return {int(j) - 1: int(not sign) for sign, j in found}


def _mip(output: str, solution: str, model: str) -> Said | None:
    if _LP_SOLVE.search(solution):  # Its only solution file is its log, sent to a file.
        output, solution = f"{output}\n{solution}", ""
    solution = _last_solution(re.sub(r"(?m)^Model status: (.*)", r"\1\nModel status", solution))
    stated = (
        status
        for status, (in_file, in_log) in _MIP_STATUS.items()
        if re.search(in_file, solution, re.MULTILINE) or re.search(in_log, output, re.MULTILINE)
    )
    status: Status = next(stated, "feasible")
    if status in (*NO_OPTIMUM, "unknown"):
        return Said(status)
    # lp_solve may print each solution that it finds. Dual values may follow under the same names.
    text = solution or output[max(output.rfind("Value of objective function"), 0) :]
    if re.search(r"^x\d+ +[-+]infinity", text, re.MULTILINE):
        raise Fault("imprecise", "its solution has an infinite value, which SCIP allows itself")
    values = _mip_values(text, model)
    claims = _MIP_OBJECTIVE.findall(text)
    is_all_zeros = bool(claims) and 0 < len(solution.strip().splitlines()) <= 2
    if not values and not is_all_zeros:
        return Said("unknown") if _GAVE_UP.search(f"{solution}\n{output}") else None
    gaps = [Fraction(x) / (100 if percent else 1) for x, percent in _MIP_GAP.findall(output)]
    is_gapless = bool(_OF_A_SOLVER_WITHOUT_GAP.search(f"{solution}\n{output}"))
    claim = _number(claims[-1]) if claims else None
    return Said(status, values, claim, max(gaps, default=0), is_gapless)


def _last_solution(text: str) -> str:
    """HiGHS can add each better solution to one file. The last may be cut short."""
    if not text.startswith("Objective"):
        return text
    solutions = re.split(r"(?m)^(?=Objective )", text)
    return max(reversed(solutions), key=lambda solution: solution.count("\n"))


def _mip_values(text: str, model: str) -> dict[int, Number]:
    if re.search(r"^s mip ", text, re.MULTILINE):
        # `glpsol -w` numbers the columns in the order in which the model first names them.
        names = re.findall(r"\bx(\d+)", re.sub(r"(?m)^[*\\].*", "", model))
        name_of = dict(enumerate(dict.fromkeys(names), 1))
        named = [(name_of[int(k)], x) for k, x in _GLPK_VALUE.findall(text) if int(k) in name_of]
    elif text.startswith("Columns"):
        named = [(j, x) for x, j in _HIGHS_VALUE.findall(text)]
    else:
        named = _MIP_VALUE.findall(text)
    return {int(j) - 1: _number(x) for j, x in reversed(named)}


def _number(text: str) -> Number:
    return int(text) if text.isdigit() else simplest(Fraction(text))
