"""The one step from a raw graph to an instance."""

import difflib
from collections.abc import Mapping, Sequence
from typing import Any

from rftfl.model.errors import InputError, note, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.graphs.geography import GEO, great_circle_lengths, has_coordinates
from rftfl.model.formats.graphs.raw import FORMAT, RawEdge, RawGraph, RawNode, ReadOptions
from rftfl.model.formats.tables import plain_name
from rftfl.model.instance import Edge, Instance
from rftfl.model.limits import MAX_EDGES, MAX_NODES

SYNONYMS = {
    "length": ("length", "distance", "dist", "len", "weight", "edgelength", "lengthkm", "km"),
    "demand": ("demand", "load", "weight", "population"),
    "cost": ("cost", "openingcost", "opencost", "fixedcost", "facilitycost", "setupcost"),
}
FLAGS = {"length": "--length", "demand": "--demand", "cost": "--opening-cost"}

Records = Sequence[RawNode] | Sequence[RawEdge]


def build_instance(raw: RawGraph, options: ReadOptions, note_defaults: bool = True) -> Instance:
    extra = dict(raw.attributes)
    version = extra.pop("format", FORMAT)
    if str(version).startswith("rftfl") and version != FORMAT:
        raise InputError(f"the format is {quoted(version)} and this release reads {FORMAT}")
    for what, count, most in (
        ("nodes", len(raw.nodes), MAX_NODES),
        ("edges", len(raw.edges), MAX_EDGES),
    ):
        if count > most:
            raise InputError(f"{count:,} {what} are more than the limit of {most:,}")
    index = _index_of(raw)

    edges, length = raw.edges, options.length
    if length == GEO:
        edges, length = great_circle_lengths(raw, options.missing_length is not None), None
    hint = f"; --length {GEO} uses the coordinates" * has_coordinates(raw)
    notes: list[str] = []
    lengths = _quantity(edges, "length", length, options.missing_length, notes, hint)
    instance = Instance(
        nodes=tuple(node.id for node in raw.nodes),
        demand=_quantity(raw.nodes, "demand", options.demand, options.missing_demand, notes),
        cost=_quantity(raw.nodes, "cost", options.opening_cost, None, notes),
        edges=_simple_edges(edges, lengths, index),
        alpha=extra.pop("alpha", 1),
        budget=extra.pop("budget", None),
        name=str(extra.pop("name", "")),
        extra=extra,
    )
    if dropped := len(edges) - len(instance.edges):
        note(f"dropped {dropped} loops or parallel edges; of parallel edges the shortest wins")
    for text in notes if note_defaults else ():
        note(text)
    return instance


def _index_of(raw: RawGraph) -> dict[str, int]:
    index: dict[str, int] = {}
    for node in raw.nodes:
        if str(node.id) in index:
            raise InputError(f"{node.place}: node {quoted(node.id)} is listed twice")
        index[str(node.id)] = len(index)
    for edge in raw.edges:
        for end in (edge.source, edge.target):
            if str(end) not in index:
                raise InputError(f"{edge.place}: unknown node {quoted(end)}")
    return index


def _quantity(
    records: Records,
    what: str,
    choice: Number | str | None,
    if_missing: Number | str | None,
    notes: list[str],
    hint: str = "",
) -> tuple[Number, ...]:
    names = sorted({str(name) for record in records for name in record.attributes})
    wanted = what if choice is None else str(choice)
    keys = [wanted] if wanted in names else []
    keys += [name for name in names if name != wanted and name.strip().lower() == wanted.lower()]
    if choice is not None and not keys:
        try:
            return (non_negative(choice, FLAGS[what]),) * len(records)
        except InputError as error:
            raise InputError(f"{error}, nor one of the attributes {quoted(names)}") from None
    default = 1 if if_missing is None else non_negative(if_missing, f"--missing-{what}")
    values, missing = [], []
    for record in records:
        key = next((key for key in keys if key in record.attributes), None)
        if key is None:
            missing.append(record.place)
        values.append(
            default if key is None else _value(record.attributes[key], what, record.place)
        )
    if missing and if_missing is None:
        unused = [name for name in names if name not in keys]
        kind = "edges" if what == "length" else "nodes"
        where = (
            f"on {len(missing)} of the {kind}, first at {missing[0]}" if keys else f"on the {kind}"
        )
        notes.append(f"no {what} {where}, so 1 is used{_lookalike(what, unused) or hint}")
    return tuple(values)


def _value(given: Any, what: str, place: str) -> Number:
    try:
        if isinstance(given, InputError):
            raise InputError(f"{what}: {given}")
        return non_negative(given, what)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _lookalike(what: str, names: Sequence[str]) -> str:
    for name in names[:200]:
        plain = plain_name(name[:100])
        if what in plain or difflib.get_close_matches(plain, SYNONYMS[what], 1, 0.74):
            return f"; if {quoted(name)} is meant, name it with {FLAGS[what]}"
    return ""


def _simple_edges(
    edges: Sequence[RawEdge], lengths: Sequence[Number], index: Mapping[str, int]
) -> tuple[Edge, ...]:
    """Loops and the longer of parallel edges lie on no shortest path, so they can go."""
    shortest: dict[tuple[int, int], Edge] = {}
    for edge, length in zip(edges, lengths, strict=True):
        u, v = index[str(edge.source)], index[str(edge.target)]
        ends = (min(u, v), max(u, v))
        if u != v and (ends not in shortest or length < shortest[ends][2]):
            shortest[ends] = (u, v, length)
    return tuple(shortest.values())
