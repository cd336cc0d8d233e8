"""Item lists from the command line and from the files that people keep them in."""

import re
from itertools import islice
from pathlib import Path
from typing import Any

from rftfl.model.errors import InputError, at, choose, notes_about
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import PathLike, display_name, read_text
from rftfl.model.formats.json_text import parse_json
from rftfl.model.limits import MAX_LISTED_NUMBERS
from rftfl.reductions.sources.builtin import SourceFile
from rftfl.reductions.sources.equations import EQUATIONS
from rftfl.reductions.sources.item_lists import FIRST_NUMBERS
from rftfl.reductions.sources.item_tables import ItemOptions
from rftfl.reductions.sources.table import PROBLEMS

_NUMBER = re.compile(r"\d[\d./]*")
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|%|//).*", re.MULTILINE)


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
        (problem, PROBLEMS, "source problem"),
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
        file = SourceFile(Path(name).name, text, uncommented, entries, problem, target, options)
        return PROBLEMS[problem or _likely_problem(entries[0][1] if entries else {})].read(file)


def _likely_problem(entry: dict[str, Any]) -> str:
    """The three problems of items share a reader, which tells them apart."""
    if isinstance(named := entry.get("problem"), str) and named in PROBLEMS:
        return named
    return EQUATIONS if "rows" in entry else "subset-sum"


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
