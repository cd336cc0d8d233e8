"""All of a label that can be checked without a search. Both `audit` and `grade` do so.

What is left is a certificate, or the word of a solver: that no subset misses by less, or that no
set costs less.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from rftfl.model.errors import InputError, at, choose, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.instance import Instance
from rftfl.reductions.many_failures import NAME as MANY_FAILURES
from rftfl.reductions.sources.families import misses_by_residues
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.sources.table import source_from_json
from rftfl.reductions.variants import reduction_for
from rftfl.verify.repricing import repriced
from rftfl.verify.sets.labelling import GROUNDS, disguised, disguised_failures
from rftfl.verify.sets.manifest import Entry


class Origin:
    """The source that a record names, once its tree is seen to be the one that it reduces to."""

    def __init__(self, tree: Instance, record: Mapping[str, Any]) -> None:
        with at("its source"):
            source = source_from_json(record.get("source"))
        reduction = reduction_for(record.get("variant", ""), integer=True)
        reduced, positions = reduction.instance(source), _whole_numbers(record, "positions")
        if sorted(positions) != list(range(len(reduced.nodes))):
            raise InputError(
                f"its positions are malformed: its source has a tree of {len(reduced.nodes)} "
                "nodes, so they must be that many numbers from 0 up, each once"
            )
        if disguised(reduced, positions, tree.name) != tree:
            raise InputError("it is not the tree that its source reduces to")
        self.source = reduction.source_of_miss(source)
        self._budget, self._gap = reduced.budget or 0, reduction.gap(source)
        has_failures = reduction.name == MANY_FAILURES
        self.failures = disguised_failures(reduced, positions) if has_failures else None

    def cost_at(self, miss: Number) -> Number:
        """The gap identity."""
        return self._budget + self._gap * miss


def contradictions(tree: Instance, entry: Entry) -> Iterator[str]:
    """What the entry says that the instance, or the entry itself, shows to be false.

    A manifest that was written by hand may leave out the facilities and the basis.
    """
    if tree.budget != entry.budget:
        yield f"its budget is {tree.budget}, not {entry.budget}"
    if (entry.optimum <= entry.budget) != (entry.answer == "yes"):
        yield f"the answer {entry.answer} contradicts the optimum"
    if "open" in entry.record:
        yield from _of_facilities(tree, entry)
    try:
        yield from _of_basis(tree, entry)
    except InputError as error:
        yield str(error)


def unproved(floor: Number, entry: Entry) -> Iterator[str]:
    """The recorded set shows that the optimum is reached, and `floor` must show the rest."""
    if floor != entry.optimum:
        yield f"its label proves a least cost of {floor}, not {entry.optimum}"


def _of_facilities(tree: Instance, entry: Entry) -> Iterator[str]:
    try:
        if not isinstance(entry.record["open"], list):
            raise InputError("they are not a list")
        if (cost := repriced(tree, entry.record["open"])) != entry.optimum:
            yield f"its recorded facilities cost {cost}, not {entry.optimum}"
    except InputError as error:
        yield f"its recorded facilities have no price: {error}"


def _of_basis(tree: Instance, entry: Entry) -> Iterator[str]:
    record = entry.record
    choose(GROUNDS, basis := record.get("basis", "tree-solver"), "basis")
    needs_source = basis not in ("tree-solver", "certificate")
    origin = Origin(tree, record) if "source" in record or needs_source else None
    # A solver's model holds only these failures, so false ones would get the solver blamed.
    if record.get("failures") != (origin.failures if origin else None):
        yield "its failures are not those of the proof"
    if origin is None:
        return
    miss = non_negative(record.get("miss"), "its miss")
    if origin.cost_at(miss) != entry.optimum:
        yield f"its miss of {miss} does not give its optimum"
    if origin.source.miss_of(subset := _whole_numbers(record, "subset")) != miss:
        yield f"its subset {quoted(subset)} does not miss by {miss}"
    if basis == "witness":
        yield from unproved(origin.cost_at(0), entry)
    elif basis == "residues":
        if type(modulus := record.get("modulus")) is not int or modulus < 2:
            raise InputError(f"its modulus must be a whole number above 1, not {quoted(modulus)}")
        is_missed = isinstance(origin.source, Source) and misses_by_residues(origin.source, modulus)
        yield from unproved(origin.cost_at(1 if is_missed else 0), entry)


def _whole_numbers(record: Mapping[str, Any], key: str) -> list[int]:
    values = record.get(key)
    if not isinstance(values, list) or any(type(value) is not int for value in values):
        raise InputError(f'its "{key}" must be a list of whole numbers, not {quoted(values)}')
    return values
