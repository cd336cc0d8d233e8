"""Verify a set again from its files, taking nothing in the manifest on trust."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rftfl.model.cost import cost_of
from rftfl.model.errors import InputError
from rftfl.model.exact import Number
from rftfl.model.formats.graphs import read_instance
from rftfl.model.instance import Instance
from rftfl.reductions.sources.families import misses_by_residues
from rftfl.reductions.sources.problems import Source
from rftfl.reductions.sources.solver import solve_source
from rftfl.reductions.variants import reduction_for
from rftfl.running.runner import Runner
from rftfl.solver.driver import INTERRUPTED, Settings, solve
from rftfl.verify.sets.labelling import disguised
from rftfl.verify.sets.manifest import SOLU, Entry, altered, checksum, read_manifest, solu_text


@dataclass(frozen=True)
class Audit:
    """Each of `problems` names a file and what is wrong with it."""

    ok: bool
    instances: int
    problems: tuple[str, ...]


def audit(folder: Path, runner: Runner) -> Audit:
    entries = read_manifest(folder)
    problems = [p for found in runner.map(partial(_problems_of, folder), entries) for p in found]
    expected = solu_text([(entry.file, entry.optimum) for entry in entries])
    if altered(folder, SOLU, checksum(expected.encode())):
        problems.append(f"{SOLU} does not match the manifest")
    return Audit(not problems, len(entries), tuple(problems))


def _problems_of(folder: Path, entry: Entry) -> list[str]:
    checksums = {entry.file: "", **entry.checksums}
    problems = [p for name, digest in checksums.items() if (p := altered(folder, name, digest))]
    try:
        problems += [
            f"{entry.file}: {p}" for p in _false_claims(read_instance(folder / entry.file), entry)
        ]
    except InputError as error:
        problems.append(f"{entry.file}: {error}")
    except (KeyError, TypeError, IndexError, ZeroDivisionError) as error:
        problems.append(f"{entry.file}: its record is incomplete or malformed: {error}")
    return problems


def _false_claims(tree: Instance, entry: Entry) -> Iterator[str]:
    if tree.budget != entry.budget:
        yield f"its budget is {tree.budget}, not {entry.budget}"
    if (entry.optimum <= entry.budget) != (entry.answer == "yes"):
        yield f"the answer {entry.answer} contradicts the optimum"
    if (cost := cost_of(tree, entry.record["open"]).cost) != entry.optimum:
        yield f"its recorded facilities cost {cost}, not {entry.optimum}"
    if (floor := _proved_floor(tree, entry)) != entry.optimum:
        yield f"its label proves a least cost of {floor}, not {entry.optimum}"


def _proved_floor(tree: Instance, entry: Entry) -> Number:
    """What no set can beat, on the grounds that the record names."""
    record = entry.record
    if record["basis"] == "tree-solver":
        best = solve(tree, Settings("tree"))
        if best.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        return best.lower_bound
    source = Source.from_json(record["source"])
    reduction = reduction_for(record["variant"], integer=True)
    if disguised(reduction.instance(source), record["positions"], tree.name) != tree:
        raise InputError("it is not the tree that its source reduces to")
    miss: Number = 0
    if record["basis"] == "source-solver":
        miss = solve_source(source).miss
    elif record["basis"] == "residues":
        miss = int(misses_by_residues(source, record["modulus"]))
    return (tree.budget or 0) + reduction.gap(source) * miss
