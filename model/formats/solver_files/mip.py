"""CPLEX LP, free MPS and OPB. Variable j is called x(j + 1), and no name of a user's appears."""

from collections.abc import Iterator, Mapping, Sequence

from rftfl.model.formats.solver_files.programme import Model

_LONGEST_LINE = 200  # CPLEX reads 510 characters of a line.


def lp_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    yield from (f"\\ {comment}" for comment in comments)
    yield "Minimize"
    yield from _wrapped(["cost:", *_terms(model.objective)])
    yield "Subject To"
    for k, row in enumerate(model.rows, 1):
        relation = f"{'=' if row.is_equation else '>='} {row.bound}"
        yield from _wrapped([f"c{k}:", *_terms(row.terms), relation])
    yield "Bounds"
    yield from (f" 0 <= x{j} <= {upper}" for j, upper in enumerate(model.upper, 1) if upper > 1)
    yield "Binaries"
    yield from _wrapped([f"x{j}" for j, upper in enumerate(model.upper, 1) if upper == 1])
    yield "End"


def mps_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    yield from (f"* {comment}" for comment in comments)
    yield from ("NAME rftfl FREE", "ROWS", " N cost")
    columns: list[list[str]] = [[] for _ in model.upper]
    for j, a in model.objective.items():
        columns[j].append(f"cost {a}")
    for k, row in enumerate(model.rows, 1):
        yield f" {'E' if row.is_equation else 'G'} c{k}"
        for j, a in row.terms.items():
            columns[j].append(f"c{k} {a}")
    yield "COLUMNS"
    for binary in (True, False):
        yield f" marker 'MARKER' '{'INTORG' if binary else 'INTEND'}'"
        for j, upper in enumerate(model.upper):
            if (upper == 1) == binary:
                yield from (f" x{j + 1} {entry}" for entry in columns[j])
    yield "RHS"
    yield from (f" rhs c{k} {row.bound}" for k, row in enumerate(model.rows, 1) if row.bound)
    yield "BOUNDS"
    yield from (f" UP bound x{j} {upper}" for j, upper in enumerate(model.upper, 1))
    yield "ENDATA"


def opb_lines(model: Model, comments: Sequence[str]) -> Iterator[str]:
    """A variable with a larger range keeps its name for its lowest bit. Its others come last."""
    count = len(model.upper)
    higher_bits = {}
    for j, upper in enumerate(model.upper):
        higher_bits[j] = range(count, count + upper.bit_length() - 1)
        count += len(higher_bits[j])

    def total(terms: Mapping[int, int]) -> str:
        bits = ((b, a << k) for j, a in terms.items() for k, b in enumerate((j, *higher_bits[j])))
        return " ".join(_terms(dict(bits)))

    equations = sum(row.is_equation for row in model.rows)
    counts = f"#variable= {count} #constraint= {len(model.rows)} #equal= {equations}"
    yield f"* {counts} intsize= {largest_opb_sum(model).bit_length()}"
    yield from (f"* {comment}" for comment in comments)
    yield f"min: {total(model.objective)} ;"
    for row in model.rows:
        yield f"{total(row.terms)} {'=' if row.is_equation else '>='} {row.bound} ;"


def largest_opb_sum(model: Model) -> int:
    """The most that the absolute values of one line's numbers add up to."""
    lines = [(model.objective, 0), *((row.terms, row.bound) for row in model.rows)]
    ranges = [(1 << upper.bit_length()) - 1 for upper in model.upper]
    return max(abs(b) + sum(abs(a) * ranges[j] for j, a in terms.items()) for terms, b in lines)


def _terms(terms: Mapping[int, int]) -> Iterator[str]:
    return (f"{a:+d} x{j + 1}" for j, a in terms.items())


def _wrapped(pieces: Sequence[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) > _LONGEST_LINE:
            yield line
            line = ""
        line += f" {piece}"
    yield line
