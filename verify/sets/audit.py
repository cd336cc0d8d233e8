"""Verify a set again from its files, taking nothing in the manifest on trust."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rftfl.model.errors import InputError, choose, quoted
from rftfl.model.exact import Number, exact
from rftfl.model.formats.graphs import read_instance
from rftfl.model.instance import Instance
from rftfl.reductions.sources.families import misses_by_residues
from rftfl.reductions.sources.problems import AnySource, Source, source_from_json
from rftfl.reductions.sources.solver import second_opinion, solve_source
from rftfl.reductions.variants import reduction_for
from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.solver.methods import programme_of
from rftfl.verify.oracles import OracleFault, exact_optimum, proved_optimum
from rftfl.verify.sets.folder import INSTANCE_FILE
from rftfl.verify.sets.labelling import GROUNDS, disguised, disguised_failures
from rftfl.verify.sets.manifest import (
    MANIFEST,
    SOLU,
    Entry,
    altered,
    checksum,
    contradictions,
    read_manifest,
    solu_text,
)

_SECONDS_FOR_A_SECOND_METHOD = 60


@dataclass(frozen=True)
class Audit:
    """Each of `problems` names a file and what is wrong with it.

    The labels in `one_method` were found again only by the method that made them, since no other
    reaches them. `stray` lists the files in the folder that are no part of the set.
    """

    ok: bool
    instances: int
    problems: tuple[str, ...]
    one_method: tuple[str, ...] = ()
    stray: tuple[str, ...] = ()


def audit(folder: Path, runner: Runner) -> Audit:
    entries = read_manifest(folder)
    audits = runner.map(partial(_InstanceAudit, folder), entries)
    problems = [problem for each in audits for problem in each.problems]
    expected = solu_text([(entry.file, entry.optimum) for entry in entries])
    if altered(folder, SOLU, checksum(expected.encode())):
        problems.append(f"{SOLU} does not match the manifest")
    listed = {MANIFEST, SOLU, *(name for e in entries for name in (e.file, *e.checksums))}
    stray = sorted(file.name for file in folder.iterdir() if file.name not in listed)
    # A solver that is run on i*.json would be given these too.
    problems += [f"{name} is not in the manifest" for name in stray if _passes_for_instance(name)]
    alone = [each.entry.file for each in audits if each.rests_on_one_method and not each.problems]
    return Audit(not problems, len(entries), tuple(problems), tuple(alone), tuple(stray))


def _passes_for_instance(name: str) -> bool:
    return name.endswith(".json") and INSTANCE_FILE.fullmatch(name) is not None


class _InstanceAudit:
    def __init__(self, folder: Path, entry: Entry) -> None:
        self.entry, self.record, self.rests_on_one_method = entry, entry.record, False
        checksums = {entry.file: "", **entry.checksums}
        self.problems = [p for name, sha in checksums.items() if (p := altered(folder, name, sha))]
        try:
            for claim in self._false_claims(read_instance(folder / entry.file)):
                self.problems.append(f"{entry.file}: {claim}")
        except (InputError, OracleFault) as error:
            self.problems.append(f"{entry.file}: {error}")
        except (KeyError, TypeError, IndexError, ZeroDivisionError) as error:
            self.problems.append(f"{entry.file}: its record is incomplete or malformed: {error}")

    def _false_claims(self, tree: Instance) -> Iterator[str]:
        record, optimum = self.record, self.entry.optimum
        yield from contradictions(tree, self.entry)
        if "open" not in record:
            yield "it records no facilities"
        if record["nodes"] != len(tree.nodes):
            yield f"it has {len(tree.nodes)} nodes, not {quoted(record['nodes'])}"
        choose(GROUNDS, record["basis"], "basis")
        floor = None
        if "source" in record or record["basis"] != "tree-solver":
            source = source_from_json(record["source"])
            reduction = reduction_for(record["variant"], integer=True)
            if (
                disguised(reduced := reduction.instance(source), record["positions"], tree.name)
                != tree
            ):
                raise InputError("it is not the tree that its source reduces to")
            if "failures" in record and record["failures"] != disguised_failures(
                reduced, record["positions"]
            ):
                yield "its failures are not those of the proof"
            gap, budget, miss = reduction.gap(source), tree.budget or 0, exact(record["miss"])
            if budget + gap * miss != optimum:
                yield f"its miss of {miss} does not give its optimum"
            if source.miss_of(record["subset"]) != miss:
                yield f"its subset {quoted(record['subset'])} does not miss by {miss}"
            floor = budget + gap * self._least_miss(source)
        if record["basis"] == "tree-solver":
            floor = self._optimum(tree)
        if floor != optimum:
            yield f"its label proves a least cost of {floor}, not {optimum}"

    def _least_miss(self, source: AnySource) -> Number:
        """What no subset can beat, on the grounds that the record names."""
        if self.record["basis"] == "residues":
            return int(
                isinstance(source, Source) and misses_by_residues(source, self.record["modulus"])
            )
        if self.record["basis"] != "source-solver":
            return 0
        first = solve_source(source)
        second = second_opinion(source, first.method)
        self.rests_on_one_method = second is None
        # A system's miss is whole, so a no misses by at least 1 even if the least is unknown.
        return min(
            int(s.answer == "no") if s.miss is None else s.miss for s in (first, second or first)
        )

    def _optimum(self, tree: Instance) -> Number | None:
        labeller = programme_of("tree", tree.alpha)
        if second := exact_optimum(tree, labeller, _SECONDS_FOR_A_SECOND_METHOD):
            return second.cost
        self.rests_on_one_method = True
        return proved_optimum(tree, Settings("tree"))
