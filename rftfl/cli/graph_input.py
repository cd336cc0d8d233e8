"""The argument and options of every command that reads a graph."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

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
from rftfl.model.errors import at

if TYPE_CHECKING:
    from rftfl.model.instance import Instance


def _quantity(what: str, more: str = "") -> Any:
    return Option(
        metavar="NUMBER|NAME", help=f"One {what} for all, or its attribute or column{more}."
    )


def _read(
    file: Annotated[str, Argument(metavar="FILE", help="The graph, or - for standard input.")],
    opening_cost: Annotated[str | None, _quantity("opening cost")] = None,
    demand: Annotated[str | None, _quantity("demand")] = None,
    length: Annotated[str | None, _quantity("length", "; geo for km from coordinates")] = None,
    nodes: Annotated[
        str | None, Option(metavar="FILE", help="A table of the nodes' demands and costs.")
    ] = None,
    missing_demand: Annotated[
        str | None, Option(metavar="NUMBER", help="For nodes without one, or not in the table.")
    ] = None,
    missing_length: Annotated[
        str | None, Option(metavar="NUMBER", help="For edges without one, or without coordinates.")
    ] = None,
    input_format: Annotated[
        str | None,
        Option(
            metavar="NAME", help="Such as edges, matrix or pmed, where the file does not show it."
        ),
    ] = None,
    source_column: Annotated[str | None, column_option("the edges' first ends")] = None,
    target_column: Annotated[str | None, column_option("the edges' second ends")] = None,
    id_column: Annotated[str | None, column_option("the nodes' names, in --nodes")] = None,
    ids: Annotated[
        str | None, Option(metavar="text|numbers", help="Whether 001 and 1 are two nodes or one.")
    ] = None,
    undirected: Annotated[
        bool, Option("--undirected", help="Take each arc of a directed graph for an edge.")
    ] = False,
    header: Header = None,
    totals: Totals = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
) -> "tuple[Instance, str]":
    options = {name: value for name, value in locals().items() if name != "file"}
    from rftfl.model.formats.files import display_name
    from rftfl.model.formats.graphs import read_instance
    from rftfl.model.formats.graphs.raw import ReadOptions

    return read_instance(file, ReadOptions(**options)), display_name(file)


def reads_graph(command: Command) -> Command:
    """The command's first parameter gets the instance, and its errors get the file's name."""

    def run(read: "tuple[Instance, str]", **options: Any) -> None:
        with at(read[1]):
            command(read[0], **options)

    return with_options(_read, command, run)
