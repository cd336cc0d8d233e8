"""Verify a set again from its files, taking nothing in the manifest on trust."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rftfl.model.errors import InputError, at, quoted
from rftfl.model.formats.graphs import node_link, read_instance
from rftfl.model.formats.solver_files.export import SOLVER_FORMATS, Export
from rftfl.model.instance import Instance
from rftfl.reductions.sources.table import second_opinion, solve_source
from rftfl.running.runner import Runner
from rftfl.solver.driver import Settings
from rftfl.solver.methods import programme_of
from rftfl.verify.certificates import verify_file
from rftfl.verify.oracles import OracleFault, exact_optimum, proved_optimum
from rftfl.verify.sets.folder import INSTANCE_FILE, as_released, solver_files
from rftfl.verify.sets.labelling import GROUNDS, certificate_name
from rftfl.verify.sets.labels import Origin, contradictions, unproved
from rftfl.verify.sets.ladder import Plan, plan_from_json
from rftfl.verify.sets.manifest import (
    MANIFEST,
    SOLU,
    Entry,
    altered,
    checksum,
    read_manifest,
    solu_text,
)

_SECONDS_FOR_A_SECOND_METHOD = 60


@dataclass(frozen=True)
class Audit:
    """Each of `problems` names a file and what is wrong with it.

    The labels in `one_method` were found again only by the method that made them, since no other
    reaches them. `stray` lists the files in the folder that are no part of the set.
    `certified` counts the labels whose certificates the checker accepted.
    """

    ok: bool
    instances: int
    problems: tuple[str, ...]
    one_method: tuple[str, ...] = ()
    stray: tuple[str, ...] = ()
    certified: int = 0


def audit(folder: Path, runner: Runner) -> Audit:
    stated_plan, entries = read_manifest(folder)
    plan, problems = None, list[str]()
    if stated_plan is not None:
        try:
            with at(f"{MANIFEST}: its plan"):
                plan = plan_from_json(stated_plan)
            problems += _departures(plan, entries)
        except InputError as error:
            problems.append(str(error))
    alphas = {f"{slot.name}.json": slot.alpha for slot in plan.slots()} if plan else {}
    work = [(entry, alphas.get(entry.file)) for entry in entries]
    audits = runner.map(partial(_InstanceAudit, folder, plan), work)
    problems += [problem for each in audits for problem in each.problems]
    expected = solu_text([(entry.file, entry.optimum) for entry in entries])
    if altered(folder, SOLU, checksum(expected.encode())):
        problems.append(f"{SOLU} does not match the manifest")
    listed = {MANIFEST, SOLU, *(name for e in entries for name in (e.file, *e.checksums))}
    stray = sorted(file.name for file in folder.iterdir() if file.name not in listed)
    # A solver that is run on i*.json or i*.lp would be given these too.
    problems += [f"{n} is not in the manifest" for n in stray if INSTANCE_FILE.fullmatch(n)]
    alone = [each.entry.file for each in audits if each.rests_on_one_method and not each.problems]
    certified = sum(each.certificate is not None and not each.problems for each in audits)
    return Audit(not problems, len(entries), tuple(problems), tuple(alone), tuple(stray), certified)


def _departures(plan: Plan, entries: Sequence[Entry]) -> Iterator[str]:
    """Where the manifest does not list the instances and the files that its plan gives."""
    if plan.count != len(entries):
        yield f"{MANIFEST} lists {len(entries)} instances, and its plan has {plan.count}"
        return
    for slot, entry in zip(plan.slots(), entries, strict=True):
        planned = (f"{slot.name}.json", slot.family, slot.variant)
        if (entry.file, entry.record.get("family"), entry.record.get("variant")) != planned:
            yield f"{entry.file}: in its place the plan has {', '.join(filter(None, planned))}"
        if set(_formats(entry)) != set(plan.formats):
            yield f"{entry.file}: its solver files are not in the plan's formats"


def _formats(entry: Entry) -> list[str]:
    return [kind for kind in SOLVER_FORMATS if f"{Path(entry.file).stem}.{kind}" in entry.checksums]


class _InstanceAudit:
    def __init__(self, folder: Path, plan: Plan | None, work: tuple[Entry, int | None]) -> None:
        entry, alpha = work
        self.entry, self.rests_on_one_method = entry, False
        self.certificate = None
        if entry.record.get("basis") == "certificate":
            self.certificate = folder / certificate_name(Path(entry.file).stem)
        checksums = {entry.file: "", **entry.checksums}
        self.problems = [p for name, sha in checksums.items() if (p := altered(folder, name, sha))]
        if not (folder / entry.file).is_file():
            return
        try:
            tree = read_instance(folder / entry.file)
            faults = [*contradictions(tree, entry), *self._false_description(tree, alpha)]
            # The dearer checks read the fields that the others have found sound.
            faults = faults or [
                *self._false_files(tree, plan),
                *self._false_certificate(tree),
                *self._false_word_of_a_solver(tree),
            ]
        except (InputError, OracleFault) as error:
            faults = [str(error)]
        self.problems += [f"{entry.file}: {fault}" for fault in dict.fromkeys(faults)]

    def _false_description(self, tree: Instance, alpha: int | None) -> Iterator[str]:
        record = self.entry.record
        if "open" not in record:
            yield "it records no facilities"
        if (record.get("basis"), record.get("grounds")) not in list(GROUNDS.items()):
            yield "it does not record a basis together with the grounds of that basis"
        if record.get("certificate") != (self.certificate and self.certificate.name):
            yield f"its basis does not go with the certificate {quoted(record.get('certificate'))}"
        if record.get("nodes") != len(tree.nodes):
            yield f"it has {len(tree.nodes)} nodes, not {quoted(record.get('nodes'))}"
        if f"{tree.name}.json" != self.entry.file:
            yield f"it holds an instance called {quoted(tree.name)}"
        if alpha not in (None, tree.alpha):
            yield f"its alpha is {tree.alpha}, and the plan's is {alpha}"

    def _false_files(self, tree: Instance, plan: Plan | None) -> Iterator[str]:
        """Each file but a certificate is written again, and its checksum must be of that text."""
        entry = self.entry
        answer = "unknown" if plan and plan.secret else entry.answer
        export = Export(tree, answer, entry.record.get("failures"))
        files = {entry.file: node_link.write(tree), **solver_files(export, _formats(entry))}
        if plan is None and (smt2 := f"{tree.name}.smt2") in files:
            export.answer = "unknown"  # It may be a selection from a secret set.
            if checksum((text := export.text("smt2")).encode()) == entry.checksums.get(smt2):
                files[smt2] = text
        names = {*files, self.certificate.name} if self.certificate else set(files)
        for name in sorted(names | entry.checksums.keys()):
            if name not in names:
                yield f"{name} is not one of its files"
            elif name not in entry.checksums:
                yield f"{name} has no checksum"
            elif name in files and entry.checksums[name] not in map(
                checksum, as_released(files[name])
            ):
                yield f"{name} is not what rftfl writes for this instance"

    def _false_certificate(self, tree: Instance) -> Iterator[str]:
        # One that is no plain file has been reported, for its checksum or for the lack of one.
        if self.certificate and self.certificate.is_file():
            verdict = verify_file(tree, self.certificate)
            if verdict.lower_bound is None:
                yield f"its certificate is rejected: {verdict.reason}"
            else:
                yield from unproved(verdict.lower_bound, self.entry)

    def _false_word_of_a_solver(self, tree: Instance) -> Iterator[str]:
        if self.entry.record["basis"] == "source-solver":
            origin = Origin(tree, self.entry.record)
            first = solve_source(origin.source)
            second = second_opinion(origin.source, first.method)
            self.rests_on_one_method = second is None
            for solved in filter(None, (first, second)):
                # A system's miss is whole, so a no misses by at least 1 if the least is unknown.
                miss = 1 if solved.miss is None else solved.miss
                yield from unproved(origin.cost_at(miss), self.entry)
        elif self.entry.record["basis"] == "tree-solver":
            labeller = programme_of("tree", tree.alpha)
            other = exact_optimum(tree, labeller, _SECONDS_FOR_A_SECOND_METHOD)
            self.rests_on_one_method = other is None
            optimum = other.cost if other else proved_optimum(tree, Settings("tree"))
            if optimum is None:
                raise InputError("no solver could prove its optimum again")
            yield from unproved(optimum, self.entry)
