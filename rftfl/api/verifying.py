"""Checking a certificate."""

from rftfl.model.formats.files import PathLike
from rftfl.model.formats.graphs.networkx_graphs import GraphLike, as_instance
from rftfl.verify.certificates import Verification, verify_file


def verify_certificate(
    graph: GraphLike, certificate: PathLike, *, alpha: int | None = None
) -> Verification:
    """What the file `certificate` proves about the graph, by a checker that uses no solver.

    A certificate that is rejected gives `ok` false and a `reason`, and raises nothing.
    """
    return verify_file(as_instance(graph, alpha), certificate)
