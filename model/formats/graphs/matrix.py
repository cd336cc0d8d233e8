"""A square matrix of distances, with or without the nodes' names along its sides."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rftfl.model.errors import InputError, note, quoted
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode, ReadOptions, node_from_text
from rftfl.model.formats.graphs.table_cells import as_number
from rftfl.model.formats.tables.header import read_rows
from rftfl.model.formats.tables.rows import Row, is_number
from rftfl.model.formats.tables.spelling import Spelling
from rftfl.model.formats.tables.table import BLANKS
from rftfl.model.limits import MAX_POINTS

_NO_EDGE = BLANKS | {"inf", "Inf", "INF", "Infinity", "∞", "NaN", "nan", "x", "X"}


class Square(NamedTuple):
    """rows[i].cells[j] is the entry from names[i] to names[j]."""

    names: list[str]
    rows: list[Row]
    delimiter: str


def parse(text: str, options: ReadOptions) -> RawGraph:
    rows, delimiter = read_rows(text, options, ())
    if (square := as_square(rows, delimiter, options.header, is_stated=True)) is None:
        raise InputError("it is not a square matrix, with the same names along both sides or none")
    return graph_of(square, options)


def as_square(
    rows: list[Row], delimiter: str, header: str | None, is_stated: bool = False
) -> Square | None:
    """None unless the rows are square, with nothing on the diagonal but zeros."""
    if len(rows) < 2 or len(rows) > max(len(row.cells) for row in rows) + 2:
        return None
    top, body = rows[0].cells, rows[1:]
    sides = [cells[0] for _, cells in body]
    stripped = [Row(line, cells[1:]) for line, cells in body]
    readings = []
    if (
        len(set(sides)) == len(sides)
        and _is_the_same(top[-len(body) :], sides)
        and _has_names(rows, header)
    ):
        order = {name: k for k, name in enumerate(map(_key, top[-len(body) :]))}
        in_order = sorted(zip(sides, stripped, strict=True), key=lambda p: order[_key(p[0])])
        if len(top) - len(body) in (0, 1):
            readings.append(tuple(map(list, zip(*in_order, strict=True))))
    if len(top) == len(body) > 2 - is_stated:
        readings.append((top, body))
    if len(rows) > 2 - is_stated:
        readings.append(([str(k + 1) for k in range(len(rows))], rows))
        readings.append(([cells[0] for _, cells in rows], [Row(n, cells[1:]) for n, cells in rows]))
    for names, lines in readings:
        filled = [Row(n, cells + [""] * (len(names) - len(cells))) for n, cells in lines]
        if len(set(names)) == len(names) and _is_matrix(filled, is_stated):
            return Square(names, filled, delimiter)
    return None


def graph_of(square: Square, options: ReadOptions) -> RawGraph:
    names, rows, delimiter = square
    check_points(len(names))
    spelling = Spelling((c for row in rows for c in row.cells), options.decimal, delimiter == ";")
    absent = _zero_is_no_edge(square, options.input_format)
    nodes = [
        RawNode(node_from_text(name), {}, f"line {r.line}")
        for name, r in zip(names, rows, strict=True)
    ]
    edges = []
    for i, (node, row) in enumerate(zip(nodes, rows, strict=True)):
        for j, cell in enumerate(row.cells):
            if i != j and cell not in _NO_EDGE and not (absent and _is_zero(cell)):
                mirror = rows[j].cells[i]
                if mirror != cell or i < j:
                    # A blank across the diagonal is the other half of a triangular matrix.
                    is_arc = mirror not in (cell, *BLANKS)
                    place = f"{node.place}, column {quoted(names[j])}"
                    edges.append(
                        RawEdge(node.id, nodes[j].id, _length(cell, spelling), place, is_arc)
                    )
    zero = ", in which 0 is no edge" if absent else ""
    note(f"it is read as a matrix of {len(names)} nodes{zero}")
    return RawGraph(nodes, edges)


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"{count:,} points are more than the limit of {MAX_POINTS:,}")


def _length(cell: str, spelling: Spelling) -> dict[str, Any]:
    try:
        return {"length": spelling.plain(cell)}
    except InputError as doubt:
        return {"length": doubt}


def _key(name: str) -> object:
    """R puts an X or a V before a heading that is a number."""
    return name if (number := as_number(name.lstrip("XV"))) is None else number


def _has_names(rows: list[Row], header: str | None) -> bool:
    """With a 0 in its corner, any symmetric matrix looks as if its first row named the nodes."""
    corner, *top = rows[0].cells
    if header is not None or not _is_zero(corner) or not _is_matrix(rows, is_stated=False):
        return header != "no"
    if top == [str(k + 1) for k in range(len(top))] and len(top) > 1:
        raise InputError(
            f"line {rows[0].line} could name the nodes, or be a row of distances; "
            "say --header yes or --header no"
        )
    return False


def _is_the_same(top: Sequence[str], sides: Sequence[str]) -> bool:
    return len(top) == len(sides) == len({*map(_key, top)}) and {*map(_key, top)} == {
        *map(_key, sides)
    }


def _is_zero(cell: str) -> bool:
    return cell[:1] == "0" and as_number(cell) == 0


def _is_matrix(rows: list[Row], is_stated: bool) -> bool:
    if any(len(cells) != len(rows) for _, cells in rows):
        return False
    if not all(cells[k] in _NO_EDGE or _is_zero(cells[k]) for k, (_, cells) in enumerate(rows)):
        return False
    return is_stated or all(c in _NO_EDGE or is_number(c) for _, cells in rows[:20] for c in cells)


def _zero_is_no_edge(square: Square, stated: str | None) -> bool:
    """Two nodes at distance 0 have equal rows. If some do not, this is an adjacency matrix."""
    if stated in ("matrix", "adjacency"):
        return stated == "adjacency"
    rows = square.rows
    zeros = [
        (i, j) for i, r in enumerate(rows) for j, c in enumerate(r.cells) if i != j and _is_zero(c)
    ]
    is_full = not any(cell in _NO_EDGE for row in rows for cell in row.cells)
    if zeros and (not is_full or all(rows[i].cells == rows[j].cells for i, j in zeros)):
        raise InputError(
            f"line {rows[zeros[0][0]].line}: a 0 off the diagonal could be a distance or no edge; "
            "say --input-format matrix or --input-format adjacency"
        )
    return bool(zeros)
