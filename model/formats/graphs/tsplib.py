"""TSPLIB coordinates, as a complete graph with TSPLIB's own rounded distances."""

import math
import re
from collections.abc import Callable
from itertools import combinations

from rftfl.model.errors import InputError, at, choose, quoted
from rftfl.model.exact import Number, common_denominator, exact
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode, ReadOptions, node_from_text

MAX_POINTS = 1500
_KEYWORD = re.compile(r"\s*([A-Za-z_]+)\s*(?::(.*))?")
_SECTION_WIDTHS = {"NODE_COORD_SECTION": 3, "DEMAND_SECTION": 2, "DEPOT_SECTION": 1}


def _root_rounded_up(above: int, below: int) -> int:
    return math.isqrt((above - 1) // below) + 1 if above else 0


# Each takes the squared distance as a fraction, and rounds its root without floating point.
_DISTANCES: dict[str, Callable[[int, int], int]] = {
    "EUC_2D": lambda above, below: (math.isqrt(4 * above // below) + 1) // 2,
    "CEIL_2D": _root_rounded_up,
    "ATT": lambda above, below: _root_rounded_up(above, 10 * below),
}


def parse(text: str, _: ReadOptions) -> RawGraph:
    header, sections = _read(text)
    points = sections.get("NODE_COORD_SECTION", [])
    distance = choose(_DISTANCES, header.get("EDGE_WEIGHT_TYPE", "").upper(), "EDGE_WEIGHT_TYPE")
    if header.get("DIMENSION", str(len(points))) != str(len(points)):
        raise InputError(
            f"DIMENSION is {quoted(header['DIMENSION'])} but {len(points)} points follow"
        )
    if len(points) > MAX_POINTS:
        raise InputError(f"{len(points)} points are more than the limit of {MAX_POINTS}")
    demands = {row[0]: {"demand": row[1]} for row, _ in sections.get("DEMAND_SECTION", [])}
    nodes = [
        RawNode(node_from_text(row[0]), demands.get(row[0], {}), place) for row, place in points
    ]
    coordinates: list[Number] = []
    for row, place in points:
        with at(place):
            coordinates += map(exact, row[1:])
    scale = common_denominator(coordinates)
    whole = [int(value * scale) for value in coordinates]
    located = zip(nodes, whole[::2], whole[1::2], strict=True)
    edges = [
        RawEdge(a.id, b.id, {"length": distance((x - p) ** 2 + (y - q) ** 2, scale**2)}, b.place)
        for (a, x, y), (b, p, q) in combinations(located, 2)
    ]
    return RawGraph(nodes, edges, {"name": header.get("NAME", "")})


def _read(text: str) -> tuple[dict[str, str], dict[str, list[tuple[list[str], str]]]]:
    header: dict[str, str] = {}
    sections: dict[str, list[tuple[list[str], str]]] = {}
    section = None
    for number, line in enumerate(text.split("\n"), 1):
        cells, place = line.split(), f"line {number}"
        if not cells or cells[0].startswith("#"):
            continue
        if keyword := _KEYWORD.fullmatch(line.strip()):
            name = keyword[1].upper()
            if name == "EOF":
                break
            section = name if name.endswith("_SECTION") else None
            if section is None:
                header[name] = (keyword[2] or "").strip()
            elif section not in _SECTION_WIDTHS:
                raise InputError(f"{place}: {name[:40]} is not covered; only coordinates are")
        elif section is None or len(cells) != _SECTION_WIDTHS[section]:
            raise InputError(f"{place}: expected KEYWORD : value, or a row of the current section")
        else:
            sections.setdefault(section, []).append((cells, place))
    return header, sections
