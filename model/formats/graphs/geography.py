"""Lengths from latitude and longitude."""

import math
from fractions import Fraction

from rftfl.model.errors import InputError, at, quoted
from rftfl.model.exact import exact
from rftfl.model.formats.graphs.raw import RawEdge, RawGraph, RawNode

GEO = "geo"
_EARTH_RADIUS_IN_METRES = 6_371_009
_AXES = {90: ("latitude", "lat"), 180: ("longitude", "lon", "lng", "long")}


def has_coordinates(graph: RawGraph) -> bool:
    return any(str(name).lower() in _AXES[90] for n in graph.nodes[:100] for name in n.attributes)


def great_circle_lengths(graph: RawGraph, allow_missing: bool) -> list[RawEdge]:
    """The edges with a `length` in kilometres, rounded to the metre and exact from then on."""
    points = {}
    for node in graph.nodes:
        with at(node.place):
            points[str(node.id)] = point = _radians(node)
            if point is None and not allow_missing:
                raise InputError(
                    f"node {quoted(node.id)} has no latitude and longitude; "
                    "give its edges a length with --missing-length"
                )
    edges = []
    for edge in graph.edges:
        a, b = points[str(edge.source)], points[str(edge.target)]
        edges.append(edge._replace(attributes={"length": _kilometres(a, b)} if a and b else {}))
    return edges


def _radians(node: RawNode) -> list[float] | None:
    named = {str(name).lower(): value for name, value in node.attributes.items()}
    angles = []
    for most, names in _AXES.items():
        given = next((named[name] for name in names if name in named), None)
        if given is None:
            return None
        if isinstance(given, InputError):
            raise given
        if abs(Fraction(degrees := exact(given))) > most:
            raise InputError(f"{names[0]} {quoted(given)} is not between -{most} and {most}")
        angles.append(math.radians(degrees))
    return angles


def _kilometres(a: list[float], b: list[float]) -> Fraction:
    north, east = (math.sin((p - q) / 2) ** 2 for p, q in zip(a, b, strict=True))
    half_chord = math.sqrt(min(north + math.cos(a[0]) * math.cos(b[0]) * east, 1))
    return Fraction(round(2 * _EARTH_RADIUS_IN_METRES * math.asin(half_chord)), 1000)
