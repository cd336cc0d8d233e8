"""Drawing."""

from collections.abc import Iterable

from rftfl.model.formats.files import PathLike
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.model.instance import Node


def draw(
    graph: GraphLike,
    path: PathLike,
    facilities: Iterable[Node] | None = None,
    *,
    alpha: int | None = None,
) -> None:
    """Write a picture as svg, png or pdf, by the extension of `path`.

    With `facilities` it shows who serves whom, and the rerouting after the worst failure.
    """
    from rftfl.drawing.network import draw_instance
    from rftfl.drawing.style import save_figure

    save_figure(draw_instance(as_instance(graph, alpha), facilities), path)
