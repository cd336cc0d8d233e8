"""Item lists from the command line and from the files that people keep them in."""

import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from rftfl.model.errors import InputError, at, choose, note, notes_about
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike, display_name, read_text
from rftfl.model.formats.json_text import parse_json
from rftfl.model.limits import MAX_LISTED_NUMBERS
from rftfl.reductions.sources.equation_files import equations_from_text
from rftfl.reductions.sources.equations import EQUATIONS, Equations
from rftfl.reductions.sources.item_lists import FIRST_NUMBERS, items_and_target
from rftfl.reductions.sources.item_tables import ItemOptions
from rftfl.reductions.sources.problems import ALL_PROBLEMS, Source

_NUMBER = re.compile(r"\d[\d./]*")
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|%|//).*", re.MULTILINE)


@dataclass(frozen=True)
class _Listing:
    place: str
    items: list[Any]
    target: object = None
    problem: str | None = None
    name: object = None


def parse_items(text: str) -> list[Number]:
    """For --items, where a comma always separates. Brackets may enclose the list."""
    inside = text.strip().removeprefix("[").removesuffix("]").strip()
    cells = re.split(r"\s*,\s*|\s+", inside)
    return [non_negative(cell, f"item {k}") for k, cell in enumerate(cells, 1)]


def read_sources(
    problem: str | None,
    path: PathLike,
    *,
    target: object = None,
    first: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    item_column: str | None = None,
    header: str | None = None,
    totals: str | None = None,
) -> list[Any]:
    """The instances of `problem` in a file: one, or several for JSON and JSON Lines.

    Each is a `Source`, or `Equations` for the problem "equations". Without a `problem`, items are
    subset sum where there is a target and partition otherwise. `first` says whether the first
    number is an "item", a "count" or the "target". docs/formats.md has the other options.
    """
    for given, table, what in (
        (problem, ALL_PROBLEMS, "source problem"),
        (first, FIRST_NUMBERS, "--first"),
    ):
        if given is not None:
            choose(table, given, what)
    options = ItemOptions(
        delimiter=delimiter,
        decimal=decimal,
        header=header,
        totals=totals,
        first=first,
        item_column=item_column,
        counts_zeros=problem == "balanced-partition",
    )
    name = display_name(path)
    with at(name), notes_about(name):
        text = read_text(path, encoding)
        if any(islice(_NUMBER.finditer(text), MAX_LISTED_NUMBERS, None)):
            raise InputError(f"it has more than {MAX_LISTED_NUMBERS:,} numbers, the limit")
        uncommented = _COMMENT_LINE.sub("", text)
        is_json = re.match(r"\s*+(\[\s*+)?\{", uncommented)
        entries = _json_entries(uncommented) if is_json else []
        if problem == EQUATIONS or (problem is None and entries and "rows" in entries[0][1]):
            if target is not None or first is not None:
                raise InputError(
                    "a system has its own targets, so --target and --first do not apply"
                )
            return _systems(entries, uncommented, Path(name).name)
        if is_json:
            listings = [_json_listing(*entry) for entry in entries]
        else:
            listings = [_Listing("its items", *items_and_target(text, options))]
        return [
            _source(
                listing,
                problem,
                target,
                Path(name).name + f", {listing.place}" * (len(listings) > 1),
            )
            for listing in listings
        ]


def _source(listing: _Listing, problem: str | None, target: object, name: str) -> Source:
    goal = listing.target if target is None else target
    kind = problem or listing.problem or ("partition" if goal is None else "subset-sum")
    if listing.target is not None and (kind != "subset-sum" or target is not None):
        note("its own target is not used")
        goal = target
    if kind == "subset-sum" and goal is None:
        raise InputError("there is no target; give --target, or --first target if it comes first")
    with at(listing.place):
        return Source(kind, listing.items, goal, name=str(listing.name or name))


def _systems(entries: list[tuple[str, dict[str, Any]]], text: str, name: str) -> list[Equations]:
    systems = []
    for place, entry in entries:
        with at(place):
            own_name = entry.get("name") or name + f", {place}" * (len(entries) > 1)
            systems.append(Equations.from_json(entry, own_name))
    return systems or [equations_from_text(text, name)]


def _json_entries(text: str) -> list[tuple[str, dict[str, Any]]]:
    """Each object with its place, and with its keys in lower case."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if re.fullmatch(r"\{.*\}", lines[0][1].strip()):
        entries = [(f"line {number}", parse_json(line, number)) for number, line in lines]
    else:
        whole = parse_json(text)
        entries = [
            (f"entry {k}", e)
            for k, e in enumerate(whole if isinstance(whole, list) else [whole], 1)
        ]
    return [
        (place, {key.strip().lower(): v for key, v in e.items()} if isinstance(e, dict) else {})
        for place, e in entries
    ]


def _json_listing(place: str, named: dict[str, Any]) -> _Listing:
    if not isinstance(items := named.get("items", named.get("weights")), list):
        hint = "; this is a system, so name the source equations" * ("rows" in named)
        raise InputError(f'{place}: expected an object with a list of "items" or "weights"{hint}')
    goal = named.get("target", named.get("capacity"))
    return _Listing(place, items, goal, named.get("problem"), named.get("name"))
