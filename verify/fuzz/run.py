"""A fuzzing run: the saved cases first, then new ones up to the first finding, which is shrunk."""

import contextlib
import hashlib
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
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
from rftfl.verify.fuzz.shrinking import shrink
from rftfl.verify.fuzz.tally import Tally, tally
from rftfl.verify.fuzz.target import Batch, Outcome, Target
from rftfl.verify.subjects.reply import Fault

_LARGE_CASES_A_BATCH = 5


@dataclass(frozen=True)
class Campaign:
    target: Target[Any]
    seed: int
    examples: int


def run_campaign(campaign: Campaign, out: Path | None, runner: Runner) -> FuzzReport:
    target = campaign.target
    target.prepare()
    saved = (
        {file: _read(target, file) for file in sorted(out.glob(f"*{target.suffix}"))} if out else {}
    )
    replays, failures = _replay(target, {f: c for f, c in saved.items() if target.covers(c)})
    if failures:
        return report_of(campaign.target, campaign.seed, replays, [], failures)

    was_there = out is not None and out.exists()
    fingerprint = target.fingerprint() if out else ""
    tallies: list[Tally] = []
    checkpoints = []
    # The large cases come after the small ones. If they end early, more small ones make up.
    large = target.large_cases(campaign.examples)
    for stage, upto in (("", campaign.examples - large), ("large/", None), ("more/", None)):
        left = (upto or campaign.examples) - sum(counted["examples"] for counted in tallies)
        if left and not (tallies and tallies[-1]["finding"]):
            checkpoints += [Checkpoint(out, [campaign, stage, left], fingerprint)] if out else []
            batches, checkpoint = _batches(campaign, stage, left), checkpoints[-1] if out else None
            tallies += runner.map(partial(_explore, target), batches, checkpoint, _ends_the_stage)
    if tallies and (finding := tallies[-1]["finding"]):
        failures = [_shrunk_and_saved(target, *finding, out)]
    for checkpoint in checkpoints:
        checkpoint.discard()
    if out and not was_there:
        with contextlib.suppress(OSError):
            out.rmdir()  # Only if it is empty: a clean run leaves nothing behind.
    return report_of(campaign.target, campaign.seed, replays, tallies, failures)


def replay_files(campaign: Campaign, files: Sequence[PathLike]) -> FuzzReport:
    campaign.target.prepare()
    cases = {Path(file): _read(campaign.target, file) for file in files}
    replays, failures = _replay(campaign.target, cases, is_shown=True)
    return report_of(campaign.target, campaign.seed, replays, [], failures)


def _batches(campaign: Campaign, stage: str, cases: int) -> list[Batch]:
    is_large = stage == "large/"
    size = _LARGE_CASES_A_BATCH if is_large else campaign.target.batch_size
    batches = []
    for number, start in enumerate(range(0, cases, size)):
        end = min(start + size, cases)
        growth = (start / cases, end / cases) if is_large else None
        batches.append(Batch(f"{campaign.seed}/{stage}{number}", number, end - start, growth))
    return batches


def _explore(target: Target[Any], batch: Batch) -> Tally:
    return tally(target, target.explore(batch))


def _ends_the_stage(counted: Tally) -> bool:
    return bool(counted["finding"] or counted["outgrown"])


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


def _shrunk_and_saved(
    target: Target[Any], kind: str, detail: str, text: str, out: Path | None
) -> Finding:
    outputs: dict[Any, str] = {}

    def fault_of(case: Any) -> Fault | None:
        outcome, outputs[case] = _examined(target, case)
        return outcome.fault

    case, fault = shrink(target.from_text(text), Fault(kind, detail), target.simpler, fault_of)
    if case not in outputs and kind != "hang":
        fault_of(case)
    found = _finding(target, case, fault, outputs.get(case, ""))
    if out is None:
        return found
    file = out / f"{kind}-{hashlib.sha256(found.case.encode()).hexdigest()[:10]}{target.suffix}"
    replay = _replay_command(target, file)
    make_folder(out)
    finding = {"kind": kind, "detail": fault.detail, "replay": replay}
    files, command = target.evidence(case, file.stem)
    for name, content in files.items():
        write_atomically(out / name, content)
    if command:
        finding["command"] = command
    write_atomically(file, target.to_text(case, finding))
    return replace(found, file=str(file), replay=replay, command=command)


def _replay_command(target: Target[Any], file: Path) -> str:
    return shlex.join(["rftfl", "fuzz", *target.arguments(), "--replay", str(file)])
