"""SMT-LIB 2.6 in the logic QF_LIA. A binary column is a Bool, and any other is an Int."""

from collections.abc import Iterator, Sequence

from rftfl.model.formats.solver_files.linear import Model, Row, Terms

_STATUS = {"yes": "sat", "no": "unsat", "unknown": "unknown"}


def smt2_lines(model: Model, comments: Sequence[str], budget: int, answer: str) -> Iterator[str]:
    """A benchmark that is satisfiable exactly when the objective can keep to the budget."""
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
    yield from _declarations(model)
    yield from (f"(assert {_clause(model, row) or _comparison(model, row)})" for row in model.rows)
    yield f"(assert (<= {_sum(model, model.objective)} {budget}))"
    yield from ("(check-sat)", "(exit)")


def smt2_script(model: Model, comments: Sequence[str]) -> Iterator[str]:
    """Asks for the value of every column. An objective is stated in Z3's extension."""
    yield from (f"; {comment}" for comment in comments)
    yield from ("(set-option :produce-models true)", "(set-logic QF_LIA)")
    yield from _declarations(model)
    for row in model.rows:
        formula = (len(row.terms) > 1 and _clause(model, row)) or _comparison(model, row)
        if row.when:
            formula = f"(=> {_literal(*row.when)} {formula})"
        yield f"(assert {formula})"
    if model.objective:
        yield f"({'maximize' if model.maximises else 'minimize'} {_sum(model, model.objective)})"
    names = " ".join(f"x{j + 1}" for j in range(len(model.columns)))
    yield from ("(check-sat)", f"(get-value ({names}))", "(exit)")


def numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _declarations(model: Model) -> Iterator[str]:
    for j, column in enumerate(model.columns, 1):
        yield f"(declare-fun x{j} () {'Bool' if column.is_binary else 'Int'})"
    for j, column in enumerate(model.columns, 1):
        bounds = [] if column.lower is None else [f"(<= {numeral(column.lower)} x{j})"]
        bounds += [] if column.upper is None else [f"(<= x{j} {numeral(column.upper)})"]
        if bounds and not column.is_binary:
            yield f"(assert {_joined('and', bounds)})"


def _clause(model: Model, row: Row) -> str | None:
    """The row as a disjunction, if it is one."""
    signs = list(row.terms.values())
    literals = all(model.columns[j].is_binary and abs(a) == 1 for j, a in row.terms.items())
    if literals and row.relation == ">=" and row.bound == 1 - signs.count(-1):
        return _joined("or", [_literal(j, a > 0) for j, a in row.terms.items()])
    return None


def _literal(column: int, value: int) -> str:
    return f"x{column + 1}" if value else f"(not x{column + 1})"


def _comparison(model: Model, row: Row) -> str:
    return f"({row.relation} {_sum(model, row.terms)} {numeral(row.bound)})"


def _sum(model: Model, terms: Terms) -> str:
    words = [
        f"(ite x{j + 1} {numeral(a)} 0)"
        if model.columns[j].is_binary
        else f"(* {numeral(a)} x{j + 1})"
        for j, a in terms.items()
    ]
    return _joined("+", words)


def _joined(operator: str, words: Sequence[str]) -> str:
    return f"({operator} {' '.join(words)})" if len(words) > 1 else words[0]
