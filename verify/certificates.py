"""Certificates: the stand-alone checker's verdict on any instance that rftfl reads."""

import os
import sys
from contextlib import nullcontext
from dataclasses import dataclass
from typing import BinaryIO

from rftfl.model.errors import InputError
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.files import PathLike
from rftfl.model.instance import Instance
from rftfl.verify.certificate_checker import Checker, Graph, Rejected


@dataclass(frozen=True)
class Verification:
    """If `ok`, no set costs less than `lower_bound`. Otherwise `reason` says what is wrong.

    `cost` is that of the certificate's set, if it names one, and `optimal` says that the two meet.
    """

    ok: bool
    lower_bound: Number | None = None
    cost: Number | None = None
    optimal: bool = False
    reason: str | None = None


def graph_of(instance: Instance) -> Graph:
    """The instance's own numbers, as the checker takes them."""
    lengths = {(min(u, v), max(u, v)): length for u, v, length in instance.edges}
    return Graph(instance.alpha, instance.demand, instance.cost, lengths)


def verify(instance: Instance, certificate: BinaryIO) -> Verification:
    try:
        bound, cost = Checker(graph_of(instance)).check(certificate)
    except Rejected as error:
        return Verification(ok=False, reason=str(error))
    priced = None if cost is None else simplest(cost)
    return Verification(True, simplest(bound), priced, optimal=cost == bound)


def verify_file(instance: Instance, path: PathLike) -> Verification:
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            return verify(instance, file)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot read it: {error.strerror}") from None
