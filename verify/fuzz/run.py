"""A fuzzing run: the saved cases first, then new ones. What it finds is shrunk and saved."""

import contextlib
import hashlib
import math
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from time import time
from typing import Any

from rftfl.model.errors import at
from rftfl.model.formats.files import (
    PathLike,
    display_name,
    make_folder,
    read_text,
    write_atomically,
)
from rftfl.running.checkpoint import Checkpoint
from rftfl.running.printing import listening, to_standard_error
from rftfl.running.runner import Runner
from rftfl.verify.fuzz.report import Finding, FuzzReport, report_of
from rftfl.verify.fuzz.tally import Tally, tally
from rftfl.verify.fuzz.target import NUMERICAL, Batch, Outcome, Target
from rftfl.verify.subjects.reply import Fault

_LARGE_CASES_A_BATCH = 5
_MOST_DOUBLINGS = 8
# The files of a report lie beside the saved case, and stand for it.
_OF_A_REPORT = (".txt", ".solution", ".lp", ".mps", ".opb", ".smt2")


@dataclass(frozen=True)
class Campaign:
    """It ends after `examples` cases or after `seconds`, and at its first finding unless it is to
    `keep_going`. One that `is_endless` goes on to further rounds of cases, each twice as long."""

    target: Target[Any]
    seed: int
    examples: int
    seconds: float | None = None
    is_endless: bool = False
    keep_going: bool = False


def run_campaign(campaign: Campaign, out: Path | None, runner: Runner) -> FuzzReport:
    target = campaign.target
    target.prepare()
    saved = (
        {file: _read(target, file) for file in sorted(out.glob(f"*{target.suffix}"))} if out else {}
    )
    replays, findings = _replay(target, {f: c for f, c in saved.items() if target.covers(c)})
    if any(_ends_the_run(campaign, counted) for counted in replays):
        return report_of(target, campaign.seed, replays, [], findings)

    was_there = out is not None and out.exists()
    tallies, checkpoints = _search(campaign, out, runner)
    for kind in dict.fromkeys(kind for counted in tallies for kind in counted["faults"]):
        detail, text = next(t["findings"][kind] for t in tallies if kind in t["findings"])
        folder = out / NUMERICAL if out and kind == NUMERICAL else out
        found = _shrunk_and_saved(target, Fault(kind, detail), text, folder)
        findings = [finding for finding in findings if finding.file != found.file or not out]
        findings.append(replace(found, count=sum(t["faults"].get(kind, 0) for t in tallies)))
    for checkpoint in checkpoints:
        checkpoint.discard()
    if out and not was_there:
        with contextlib.suppress(OSError):
            out.rmdir()  # Only if it is empty: a clean run leaves nothing behind.
    return report_of(target, campaign.seed, replays, tallies, findings)


def replay_files(campaign: Campaign, files: Sequence[PathLike]) -> FuzzReport:
    target = campaign.target
    target.prepare()
    paths = [_saved_case(Path(file), target.suffix) for file in files]
    replays, findings = _replay(target, {p: _read(target, p) for p in paths}, is_shown=True)
    return report_of(target, campaign.seed, replays, [], findings)


def _search(
    campaign: Campaign, out: Path | None, runner: Runner
) -> tuple[list[Tally], list[Checkpoint]]:
    fingerprint = campaign.target.fingerprint() if out else ""
    deadline = time() + (campaign.seconds or math.inf)  # Other machines share this clock.
    explore = partial(_explore, campaign, deadline)
    tallies: list[Tally] = []
    checkpoints: list[Checkpoint] = []

    def is_over(counted: Tally) -> bool:
        return _ends_the_run(campaign, counted) or time() >= deadline

    for stage, upto, is_large in _stages(campaign):
        left = upto - sum(counted["examples"] for counted in tallies)
        if left and not (is_large and any(counted["outgrown"] for counted in tallies)):
            if out:
                checkpoints.append(Checkpoint(out, [campaign, stage, left], fingerprint))
            tallies += runner.map(
                explore,
                _batches(campaign, stage, left, is_large),
                checkpoints[-1] if out else None,
                lambda counted: counted["outgrown"] or is_over(counted),
            )
            if is_over(tallies[-1]):
                break
    return tallies, checkpoints


def _stages(campaign: Campaign) -> Iterator[tuple[str, int, bool]]:
    """Each stage's name, the number of cases by its end, and whether its own are large.

    The large cases come after the small ones. If they end early, more small ones make up.
    """
    total = 0
    for number in count() if campaign.is_endless else [0]:
        name = f"round {number}/" if number else ""
        examples = campaign.examples << min(number, _MOST_DOUBLINGS)
        total += examples
        yield name, total - campaign.target.large_cases(examples), False
        yield f"{name}large/", total, True
        yield f"{name}more/", total, False


def _batches(campaign: Campaign, stage: str, cases: int, is_large: bool) -> list[Batch]:
    size = _LARGE_CASES_A_BATCH if is_large else campaign.target.batch_size
    batches = []
    for number, start in enumerate(range(0, cases, size)):
        end = min(start + size, cases)
        growth = (start / cases, end / cases) if is_large else None
        batches.append(Batch(f"{campaign.seed}/{stage}{number}", number, end - start, growth))
    return batches


def _explore(campaign: Campaign, deadline: float, batch: Batch) -> Tally:
    def in_time() -> Iterator[tuple[Any, Outcome]]:
        for examined in campaign.target.explore(batch):
            yield examined
            if time() >= deadline:
                return

    return tally(campaign.target, in_time(), campaign.keep_going)


def _ends_the_run(campaign: Campaign, counted: Tally) -> bool:
    return not campaign.keep_going and any(kind != NUMERICAL for kind in counted["faults"])


def _saved_case(file: Path, suffix: str) -> Path:
    is_beside_it = file.suffix in _OF_A_REPORT and file.with_suffix(suffix).is_file()
    return file.with_suffix(suffix) if is_beside_it else file


def _read(target: Target[Any], file: PathLike) -> Any:
    with at(display_name(file)):
        return target.from_text(read_text(file))


def _examined(target: Target[Any], case: Any) -> tuple[Outcome, str]:
    """Also gives what the subject's Python code printed."""
    printed: list[str] = []
    with listening(printed.append):
        return target.examine(case), "".join(printed)


def _finding(target: Target[Any], case: Any, fault: Fault, output: str) -> Finding:
    problem = getattr(case, "problem", None)  # Every source has one, and no instance.
    return Finding(
        fault.kind, fault.detail, target.to_text(case), None, None, None, problem, output
    )


def _replay(
    target: Target[Any], cases: dict[Path, Any], is_shown: bool = False
) -> tuple[list[Tally], list[Finding]]:
    """With `is_shown`, what each case prints goes to standard error, even if it passes."""
    tallies, failures = [], []
    for file, case in cases.items():
        with at(display_name(file)):
            outcome, output = _examined(target, case)
        tallies.append(tally(target, [(case, outcome)]))
        if outcome.fault:
            finding = _finding(target, case, outcome.fault, output)
            failures.append(replace(finding, file=str(file), replay=_replay_command(target, file)))
        if is_shown and output:
            to_standard_error(output)
    return tallies, failures


def _shrunk_and_saved(target: Target[Any], fault: Fault, text: str, out: Path | None) -> Finding:
    kind, outputs = fault.kind, dict[str, str]()

    def fault_of(case: Any) -> Fault | None:
        outcome, outputs[target.to_text(case)] = _examined(target, case)
        return outcome.fault

    case, fault = target.shrunk(target.from_text(text), fault, fault_of)
    if (text := target.to_text(case)) not in outputs and kind != "hang":
        fault_of(case)
    found = _finding(target, case, fault, outputs.get(text, ""))
    if out is None:
        return found
    file = out / f"{kind}-{hashlib.sha256(found.case.encode()).hexdigest()[:10]}{target.suffix}"
    replay = _replay_command(target, file)
    make_folder(out)
    finding = {"kind": kind, "detail": fault.detail, "replay": replay}
    files, command = target.evidence(case, fault, file.stem)
    for name, content in files.items():
        write_atomically(out / name, content)
    if command:
        finding["command"] = command
    write_atomically(file, target.to_text(case, finding))
    return replace(found, file=str(file), replay=replay, command=command)


def _replay_command(target: Target[Any], file: Path) -> str:
    return shlex.join(["rftfl", "fuzz", *target.arguments(), "--replay", str(file)])
