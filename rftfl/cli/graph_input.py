"""The argument and options of every command that reads a graph."""

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from rftfl.model.errors import at

if TYPE_CHECKING:
    from rftfl.model.instance import Instance


def _quantity(what: str) -> Any:
    return Option(metavar="NUMBER|NAME", help=f"One {what} for all, or the attribute that has it.")


def _read(
    file: Annotated[str, Argument(metavar="FILE", help="The graph, or - for standard input.")],
    *,
    opening_cost: Annotated[str | None, _quantity("opening cost")] = None,
    demand: Annotated[str | None, _quantity("demand")] = None,
    length: Annotated[str | None, _quantity("length")] = None,
) -> "Instance":
    from rftfl.model.formats import read_instance
    from rftfl.model.formats.raw import ReadOptions

    return read_instance(file, ReadOptions(opening_cost, demand, length))


def reads_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command FILE and the reading options in place of its first parameter, an instance."""
    file, *reading = inspect.signature(_read).parameters.values()
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def run(file: str, **options: Any) -> None:
        from rftfl.model.files import display_name

        instance = _read(file, **{option.name: options.pop(option.name) for option in reading})
        with at(display_name(file)):
            command(instance, **options)

    parameters = [file, *(p.replace(kind=p.KEYWORD_ONLY) for p in own), *reading]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    return run
