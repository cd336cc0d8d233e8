"""From facilities in a reduced tree back to items."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rftfl.model.instance import Instance, Node
from rftfl.reductions.variants import origin_of


@dataclass(frozen=True)
class Extraction:
    """The chosen `items` and their `positions`, from 0. `valid` says that they are a witness.

    For a system of equations the items are its columns.
    """

    items: tuple[Any, ...]
    positions: tuple[int, ...]
    valid: bool


def extract(instance: Instance, facilities: Iterable[Node]) -> Extraction:
    source, reduction = origin_of(instance)
    positions = tuple(reduction.extract(source, instance.names(instance.indices(facilities))))
    items = tuple(source.items[position] for position in positions)
    return Extraction(items, positions, source.is_witness(positions))
