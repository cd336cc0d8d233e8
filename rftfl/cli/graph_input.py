"""The argument and options of every command that reads a graph."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from rftfl.cli.shared_options import Command, Decimal, Delimiter, Encoding, with_options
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
        str | None, Option(metavar="FILE", help="A node table for an edge list.")
    ] = None,
    missing_demand: Annotated[
        str | None, Option(metavar="NUMBER", help="For nodes without one, or not in the table.")
    ] = None,
    missing_length: Annotated[
        str | None, Option(metavar="NUMBER", help="For edges without one, or without coordinates.")
    ] = None,
    input_format: Annotated[
        str | None, Option(metavar="NAME", help="json, graphml, gml, edges, pmed or tsplib.")
    ] = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
) -> "tuple[Instance, str]":
    from rftfl.model.formats.files import display_name
    from rftfl.model.formats.graphs import read_instance
    from rftfl.model.formats.graphs.raw import ReadOptions

    options = ReadOptions(
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        opening_cost=opening_cost,
        demand=demand,
        length=length,
        missing_demand=missing_demand,
        missing_length=missing_length,
        nodes=nodes,
        input_format=input_format,
    )
    return read_instance(file, options), display_name(file)


def reads_graph(command: Command) -> Command:
    """The command's first parameter gets the instance, and its errors get the file's name."""

    def run(read: "tuple[Instance, str]", **options: Any) -> None:
        with at(read[1]):
            command(read[0], **options)

    return with_options(_read, command, run)
