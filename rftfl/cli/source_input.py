"""The arguments and options of every command that reads a source problem."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import rftfl
from rftfl.cli.shared_options import (
    Command,
    Decimal,
    Delimiter,
    Encoding,
    Header,
    Totals,
    column_option,
    with_options,
)
from rftfl.model.errors import InputError, at, choose

if TYPE_CHECKING:
    from rftfl.reductions.sources.problems import Source

SourceFile = Annotated[
    str | None, Argument(metavar="[FILE]", help="A file of items, or - for standard input.")
]
Items = Annotated[str | None, Option(metavar="3,5,7", help="The items, in place of a file.")]
Target = Annotated[str | None, Option(metavar="B", help="The sum to hit, for subset-sum.")]


Reading = dict[str, str | None]


def _reading(
    first: Annotated[
        str | None, Option(metavar="WHAT", help="The file's first number: item, count or target.")
    ] = None,
    item_column: Annotated[str | None, column_option("items")] = None,
    header: Header = None,
    totals: Totals = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
) -> Reading:
    return dict(locals())


def reads_sources(command: Command) -> Command:
    """The command's first parameter gets the options for `read_sources`."""
    return with_options(_reading, command, command)


def read_source_arguments(
    problem: str, file: str | None, items: str | None, target: str | None, reading: Reading
) -> "list[Source]":
    from rftfl.reductions.sources.files import parse_items
    from rftfl.reductions.sources.table import PROBLEMS

    choose(PROBLEMS, problem, "source problem")
    if file is not None and items is None:
        return rftfl.read_sources(problem, file, target=target, **reading)
    if file is not None or items is None:
        raise InputError(f"{problem} needs either a file or --items")
    with at("--items"):
        values = parse_items(items)
    return [rftfl.Source(problem, values, target)]
