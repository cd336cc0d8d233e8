"""Score a solver on a set. Every answer is repriced exactly."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from rftfl.model.errors import InputError, Refused, printable
from rftfl.model.exact import Number, exact
from rftfl.model.formats.graphs import read_instance
from rftfl.model.formats.json_text import plain
from rftfl.model.instance import Instance
from rftfl.running.checkpoint import Checkpoint
from rftfl.running.runner import Runner
from rftfl.verify.sets import figures
from rftfl.verify.sets.labels import contradictions
from rftfl.verify.sets.manifest import MANIFEST, Entry, altered, read_manifest
from rftfl.verify.subjects.reply import Fault, Reply, Subject, check_claims, excess, true_cost

Verdict = Literal["solved", "wrong", "unknown", "crashed", "imprecise", "unrepresentable"]

_PROVED = "proved"
_VERDICT_FOR: dict[str, Verdict] = {
    "hang": "unknown",
    "memory": "unknown",
    "crash": "crashed",
    "unreadable": "crashed",
    "imprecise": "imprecise",
    "unrepresentable": "unrepresentable",
}


@dataclass(frozen=True)
class Mark:
    """`cost` is the exact price of the solver's set, if it gave a feasible one.

    `ratio` is that cost over the optimum.
    """

    file: str
    family: str
    answer: str
    optimum: Number
    verdict: Verdict
    cost: Number | None
    seconds: float
    detail: str
    ratio: Number | None = None


@dataclass(frozen=True)
class Grades:
    """Solved: an optimal set, or a right "no". Wrong: an infeasible set or any false claim.

    A false claim is only `imprecise` if it is within the solver's stated tolerances, and
    `unrepresentable` counts the instances whose numbers it cannot hold. `proved` counts the solved
    ones on which the solver itself said so within the limit. The ratios are over the instances on
    which it gave a set. docs/grading.md defines the two mean times, which are in seconds.
    """

    solved: int
    wrong: int
    unknown: int
    crashed: int
    subject: str
    time_limit: float
    results: tuple[Mark, ...]
    imprecise: int = 0
    unrepresentable: int = 0
    proved: int = 0
    mean_ratio: Number | None = None
    worst_ratio: Number | None = None
    shifted_geometric_mean: float | None = None
    par2: float | None = None


def name_of(grades: Grades) -> str:
    return printable(grades.subject.removeprefix("--with "))


def grade(
    folder: Path, subjects: Sequence[Subject], time_limit: float, out: Path | None, runner: Runner
) -> tuple[Grades, ...]:
    entries = read_manifest(folder).entries
    work = [(_trusted_instance(folder, entry), entry) for entry in entries]
    for subject in subjects:
        subject.prepare()
    every, checkpoints = [], []
    for subject in subjects:
        plan = [entries, subject, time_limit]
        checkpoints.append(Checkpoint(out, plan, subject.fingerprint()) if out else None)
        scored = runner.map(partial(_score, subject, time_limit), work, checkpoints[-1])
        every.append(_grades(subject, time_limit, entries, scored))
    for checkpoint in filter(None, checkpoints):
        checkpoint.discard()
    return tuple(every)


def _grades(
    subject: Subject, time_limit: float, entries: Sequence[Entry], scored: list[Any]
) -> Grades:
    marks = tuple(
        Mark(
            entry.file,
            str(entry.record.get("family", "")),
            entry.answer,
            entry.optimum,
            verdict,
            cost := None if stored is None else exact(stored),
            seconds,
            detail,
            figures.ratio(cost, entry.optimum),
        )
        for entry, (verdict, stored, seconds, detail) in zip(entries, scored, strict=True)
    )
    counts = Counter(mark.verdict for mark in marks)
    totals = counts["solved"], counts["wrong"], counts["unknown"], counts["crashed"]
    seconds = [mark.seconds if mark.verdict == "solved" else None for mark in marks]
    ratios = [mark.ratio for mark in marks if mark.ratio is not None]
    # A dearer set than an optimum of 0 has no ratio, and must not be left out in silence.
    is_rated = bool(ratios) and len(ratios) == sum(mark.cost is not None for mark in marks)
    return Grades(
        *totals,
        " ".join(subject.arguments()),
        time_limit,
        marks,
        counts["imprecise"],
        counts["unrepresentable"],
        proved=sum(mark.detail == _PROVED for mark in marks),
        mean_ratio=figures.mean_ratio(ratios) if is_rated else None,
        worst_ratio=max(ratios) if is_rated else None,
        shifted_geometric_mean=figures.shifted_geometric_mean(seconds, time_limit),
        par2=figures.par2(seconds, time_limit),
    )


def _trusted_instance(folder: Path, entry: Entry) -> Instance:
    """A solver is not marked against a label that can be seen to be false without a search."""
    digest = entry.checksums.get(entry.file)
    if digest and (problem := altered(folder, entry.file, digest)):
        raise InputError(f"{folder}: {problem}, so its answer is no longer known")
    instance = read_instance(folder / entry.file)
    if problem := next(contradictions(instance, entry), None):
        raise InputError(f"{folder / MANIFEST}: {entry.file}: {problem}")
    return instance


def _score(subject: Subject, time_limit: float, work: tuple[Instance, Entry]) -> Any:
    instance, entry = work
    cost, seconds = None, 0.0
    try:
        reply = subject.ask(instance, time_limit, entry.record.get("failures"))
        seconds = reply.seconds
        cost = None if reply.open is None else true_cost(instance, reply)
        verdict, detail = _verdict(reply, cost, entry)
    except Fault as fault:
        seconds = seconds or fault.seconds
        verdict, detail = _VERDICT_FOR.get(fault.kind, "wrong"), f"{fault.kind}: {fault.detail}"
    except Refused as refusal:
        verdict, detail = "unknown", str(refusal)
    return plain([verdict, cost, round(seconds, 3), detail])


def _verdict(reply: Reply, cost: Number | None, entry: Entry) -> tuple[Verdict, str]:
    if cost is not None and cost < entry.optimum:
        raise InputError(f"{entry.file}: a set costs {cost}, so the manifest's optimum is false")
    if reply.answer in ("yes", "no") and reply.answer != entry.answer:
        raise Fault("wrong-answer", f"it says {reply.answer}, and the answer is {entry.answer}")
    check_claims(reply, cost, entry.optimum)
    if cost is not None and reply.answer == "yes" and cost > entry.budget:
        raise Fault("wrong-answer", f"its set for a yes costs {cost}, over the budget")
    if cost == entry.optimum or reply.answer == entry.answer:
        is_claimed = reply.status == "optimal" or reply.answer == entry.answer
        return "solved", reply.stopped or (_PROVED if is_claimed else "")
    if cost is None:
        return "unknown", reply.stopped or "no answer"
    return "unknown", f"{reply.stopped or 'not optimal'}: off by {excess(cost, entry.optimum)}"
