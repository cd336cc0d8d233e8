"""CPLEX LP, free MPS and OPB. Variable j is called x(j + 1), and no name of a user's appears."""

from collections.abc import Iterator, Sequence

from rftfl.model.formats.solver_files.linear import Column, Model, Terms

_LONGEST_LINE = 200  # CPLEX reads 510 characters of a line.
_MPS_RELATIONS = {">=": "G", "=": "E", "<=": "L"}


def lp_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    yield from (f"\\ {comment}" for comment in comments)
    yield "Maximize" if model.maximises else "Minimize"
    yield from _wrapped(["cost:", *_terms(model.objective or {0: 0})])
    yield "Subject To"
    for k, row in enumerate(model.rows, 1):
        name = f"c{k}: x{row.when[0] + 1} = {row.when[1]} ->" if row.when else f"c{k}:"
        yield from _wrapped([name, *_terms(row.terms), f"{row.relation} {row.bound}"])
    yield "Bounds"
    sections: dict[str, list[str]] = {"Generals": [], "Binaries": []}
    for j, column in enumerate(model.columns, 1):
        if not column.is_binary:
            lower = "-inf" if column.lower is None else column.lower
            yield f" {lower} <= x{j} <= {'+inf' if column.upper is None else column.upper}"
        if column.is_whole:
            sections["Binaries" if column.is_binary else "Generals"].append(f"x{j}")
    for heading, names in sections.items():
        if names:
            yield from (heading, *_wrapped(names))
    yield "End"


def mps_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    yield from (f"* {comment}" for comment in comments)
    yield "NAME rftfl FREE"
    if model.maximises:
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", " N cost")
    entries: list[list[str]] = [[] for _ in model.columns]
    for j, a in model.objective.items():
        entries[j].append(f"cost {a}")
    for k, row in enumerate(model.rows, 1):
        yield f" {_MPS_RELATIONS[row.relation]} c{k}"
        for j, a in row.terms.items():
            entries[j].append(f"c{k} {a}")
    yield "COLUMNS"
    for is_whole in (True, False):
        yield f" marker 'MARKER' '{'INTORG' if is_whole else 'INTEND'}'"
        for j, column in enumerate(model.columns):
            if column.is_whole == is_whole:
                yield from (f" x{j + 1} {entry}" for entry in entries[j] or ["cost 0"])
    yield "RHS"
    yield from (f" rhs c{k} {row.bound}" for k, row in enumerate(model.rows, 1) if row.bound)
    yield "BOUNDS"
    for j, column in enumerate(model.columns, 1):
        yield from _mps_bounds(f"x{j}", column)
    if switches := [(k, *row.when) for k, row in enumerate(model.rows, 1) if row.when]:
        yield "INDICATORS"
        yield from (f" IF c{k} x{j + 1} {value}" for k, j, value in switches)
    yield "ENDATA"


def _mps_bounds(name: str, column: Column) -> Iterator[str]:
    """The upper bound is always stated, since readers differ on a whole column's default."""
    lower, upper, _ = column
    if lower is None and upper is None:
        yield f" FR bound {name}"
        return
    if lower != 0:
        yield f" MI bound {name}" if lower is None else f" LO bound {name} {lower}"
    yield f" PL bound {name}" if upper is None else f" UP bound {name} {upper}"


def opb_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    """All columns must be binary, as `in_bits` makes them."""
    equations = sum(row.relation == "=" for row in model.rows)
    counts = f"#variable= {len(model.columns)} #constraint= {len(model.rows)} #equal= {equations}"
    yield f"* {counts} intsize= {largest_opb_sum(model).bit_length()}"
    yield from (f"* {comment}" for comment in comments)
    if model.objective:
        yield f"min: {' '.join(_terms(model.objective))} ;"
    for row in model.rows:
        terms, bound, relation, _ = row.times(-1) if row.relation == "<=" else row
        yield f"{' '.join(_terms(terms))} {relation} {bound} ;"


def in_bits(model: Model) -> tuple[Model, list[tuple[int, ...]]]:
    """Columns from 0 upwards as binary numbers, and each one's bits from the lowest.

    A column keeps its place for its lowest bit, and its others come last. Its upper bound rises
    to the most that its bits can hold.
    """
    count, bits = len(model.columns), []
    for j, column in enumerate(model.columns):
        higher = range(count, count + (column.upper or 1).bit_length() - 1)
        bits.append((j, *higher))
        count += len(higher)

    def spread(terms: Terms) -> dict[int, int]:
        return {bit: a << k for j, a in terms.items() for k, bit in enumerate(bits[j])}

    rows = [row._replace(terms=spread(row.terms)) for row in model.rows]
    return Model([Column()] * count, rows, spread(model.objective), model.maximises), bits


def largest_opb_sum(model: Model) -> int:
    """The most that the absolute values of one line's numbers add up to."""
    lines = [(model.objective, 0), *((row.terms, row.bound) for row in model.rows)]
    return max(abs(bound) + sum(map(abs, terms.values())) for terms, bound in lines)


def _terms(terms: Terms) -> Iterator[str]:
    return (f"{a:+d} x{j + 1}" for j, a in terms.items())


def _wrapped(pieces: Sequence[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) > _LONGEST_LINE:
            yield line
            line = ""
        line += f" {piece}"
    yield line
