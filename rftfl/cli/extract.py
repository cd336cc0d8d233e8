import rftfl
from rftfl.cli.graph_input import reads_graph
from rftfl.cli.options import AsJson, Open, parse_nodes
from rftfl.cli.output import show_fields, show_json


@reads_graph
def extract(instance: "rftfl.Instance", facilities: Open, as_json: AsJson = False) -> None:
    """Map facilities of a reduced tree back to items.

    \b
    Example:
      rftfl extract examples/reduced.json --open centre,anchor,far1,far2,near3
    """
    extraction = rftfl.extract(instance, parse_nodes(facilities))
    if as_json:
        show_json(extraction)
    else:
        shown: dict[str, object] = {"items": extraction.items}
        if any(isinstance(item, tuple) for item in extraction.items):
            shown = {"variables at 1": tuple(f"x{k + 1}" for k in extraction.positions)}
        show_fields(shown | {"valid": extraction.valid})
