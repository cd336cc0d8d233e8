"""Item lists from the command line and from the files that the field publishes."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rftfl.model.errors import InputError, InputNote, at, choose
from rftfl.model.exact import Number, non_negative
from rftfl.model.files import PathLike, display_name, read_text
from rftfl.model.json_text import parse_json
from rftfl.reductions.sources import PROBLEMS, Source


class _Line(NamedTuple):
    number: int
    text: str


class _Listing(NamedTuple):
    place: str
    items: list[Number]
    target: Number | None = None
    problem: str | None = None
    name: object = None


def parse_items(text: str) -> list[Number]:
    """Numbers separated by commas or spaces, with or without brackets around them."""
    inside = text.strip().removeprefix("[").removesuffix("]").strip()
    cells = re.split(r"\s*,\s*|\s+", inside)
    return [non_negative(cell, f"item {k}") for k, cell in enumerate(cells, 1)]


def read_sources(problem: str | None, path: PathLike, *, target: object = None) -> list[Source]:
    """The instances of `problem` in a file: one, or one a line for JSON Lines.

    Without a `problem`, it is subset sum where there is a target and partition otherwise.
    """
    if problem is not None:
        choose(PROBLEMS, problem, "source problem")
    sources = []
    with at(display_name(path)):
        listings = _listings(read_text(path))
        for listing in listings:
            goal = listing.target if target is None else target
            kind = problem or listing.problem or ("partition" if goal is None else "subset-sum")
            if listing.target is not None and (kind != "subset-sum" or target is not None):
                note = f"{display_name(path)}: the file's own target is not used"
                warnings.warn(note, InputNote, stacklevel=2)
                goal = target
            name = listing.name or Path(display_name(path)).name + f", {listing.place}" * (
                len(listings) > 1
            )
            with at(listing.place):
                sources.append(Source(kind, listing.items, goal, name=str(name)))
    return sources


def _listings(text: str) -> list[_Listing]:
    stripped = (line.partition("#")[0].strip() for line in text.splitlines())
    lines = [_Line(number, line) for number, line in enumerate(stripped, 1) if line]
    if not lines:
        raise InputError("there are no items in it")
    if lines[0].text.startswith("{"):
        return list(_json_lines(text))
    rows = [_numbers(line) for line in lines]
    place = f"line {lines[0].number}"
    widths = [len(row) for row in rows]
    if len(lines) in (2, 3) and widths[0] == 1 and lines[1].text.startswith("["):
        return [_Listing(place, rows[1], rows[0][0])]
    if widths[:2] == [1, 1] and set(widths[2:]) == {2}:
        return [_knapsack(lines, rows)]
    if len(rows) > 1 and max(widths) > 1:
        wide = lines[widths.index(max(widths))]
        raise InputError(f"line {wide.number}: expected one item a line, or all on one line")
    return [_Listing(place, [item for row in rows for item in row])]


def _numbers(line: _Line) -> list[Number]:
    with at(f"line {line.number}"):
        return parse_items(line.text)


def _knapsack(lines: list[_Line], rows: list[list[Number]]) -> _Listing:
    """kplib: the count, the capacity, then a profit and an equal weight a line."""
    (count,), (capacity,), *pairs = rows
    if count != len(pairs):
        raise InputError(f"line {lines[0].number}: {count} items announced but {len(pairs)} follow")
    for line, (profit, weight) in zip(lines[2:], pairs, strict=True):
        if profit != weight:
            raise InputError(
                f"line {line.number}: profit and weight differ, so this is not subset sum"
            )
    return _Listing(f"line {lines[0].number}", [weight for _, weight in pairs], capacity)


def _json_lines(text: str) -> Iterator[_Listing]:
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip():
            entry = parse_json(line, first_line=number)
            items = entry.get("items", entry.get("weights")) if isinstance(entry, dict) else None
            if not isinstance(items, list):
                raise InputError(f'line {number}: expected an object with "items" or "weights"')
            yield _Listing(
                f"line {number}",
                items,
                entry.get("target"),
                entry.get("problem"),
                entry.get("name"),
            )
