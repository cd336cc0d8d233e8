"""SMT-LIB 2.6 in the logic QF_LIA: satisfiable exactly when some set is within the budget."""

from collections.abc import Iterator, Mapping, Sequence

from rftfl.model.formats.solver_files.programme import Model, Row

_STATUS = {"yes": "sat", "no": "unsat", "unknown": "unknown"}


def smt2_lines(model: Model, comments: Sequence[str], budget: int, answer: str) -> Iterator[str]:
    yield from (
        "(set-info :smt-lib-version 2.6)",
        "(set-logic QF_LIA)",
        "(set-info :source |",
        "Generator: rftfl",
        "Application: Robust fault-tolerant facility location (Chechik and Peleg, STACS 2010)",
        "|)",
        '(set-info :category "crafted")',
        f"(set-info :status {_STATUS[answer]})",
    )
    yield from (f"; {comment}" for comment in comments)
    for j, upper in enumerate(model.upper, 1):
        yield f"(declare-fun x{j} () {'Bool' if upper == 1 else 'Int'})"
    for j, upper in enumerate(model.upper, 1):
        if upper > 1:
            yield f"(assert (and (<= 0 x{j}) (<= x{j} {upper})))"
    yield from (f"(assert {_formula(model, row)})" for row in model.rows)
    yield f"(assert (<= {_sum(model, model.objective)} {budget}))"
    yield from ("(check-sat)", "(exit)")


def _formula(model: Model, row: Row) -> str:
    signs = list(row.terms.values())
    literals = all(model.upper[j] == 1 and abs(a) == 1 for j, a in row.terms.items())
    if literals and not row.is_equation and row.bound == 1 - signs.count(-1):
        words = (f"x{j + 1}" if a > 0 else f"(not x{j + 1})" for j, a in row.terms.items())
        return f"(or {' '.join(words)})"
    return f"({'=' if row.is_equation else '>='} {_sum(model, row.terms)} {_numeral(row.bound)})"


def _sum(model: Model, terms: Mapping[int, int]) -> str:
    words = [
        f"(ite x{j + 1} {_numeral(a)} 0)" if model.upper[j] == 1 else f"(* {_numeral(a)} x{j + 1})"
        for j, a in terms.items()
    ]
    return f"(+ {' '.join(words)})" if len(words) > 1 else words[0]


def _numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
