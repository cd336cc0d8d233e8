"""A fuzzing run: the saved cases first, then new ones up to the first finding, which is shrunk."""

import contextlib
import hashlib
import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from rftfl.model.errors import at
from rftfl.model.exact import Number, simplest
from rftfl.model.formats.files import (
    PathLike,
    display_name,
    make_folder,
    read_text,
    write_atomically,
)
from rftfl.running.checkpoint import Checkpoint
from rftfl.running.runner import Runner
from rftfl.verify.fuzz.shrinking import shrink
from rftfl.verify.fuzz.tally import Tally, tally
from rftfl.verify.fuzz.target import Target
from rftfl.verify.subjects.reply import Fault


@dataclass(frozen=True)
class Finding:
    """`case` is the text of the shrunk case, saved as `file` if there is a folder for it."""

    kind: str
    detail: str
    case: str
    file: str | None
    replay: str | None


@dataclass(frozen=True)
class RatioSpread:
    """How often each ratio, to two decimals, was seen with `alpha` failures."""

    alpha: int
    guarantee: Number | None
    counts: tuple[tuple[float, int], ...]


@dataclass(frozen=True)
class FuzzReport:
    """`examples` counts the new cases, and `replayed` the saved ones that ran before them."""

    ok: bool
    subject: str
    seed: int
    examples: int
    replayed: int
    undecided: int
    worst_ratio: Number | None
    worst_case: str | None
    failures: tuple[Finding, ...]
    ratios: tuple[RatioSpread, ...]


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
        return _report(campaign, replays, [], failures)

    size = target.batch_size
    batches = list(enumerate(min(size, left) for left in range(campaign.examples, 0, -size)))
    was_there = out is not None and out.exists()
    checkpoint = Checkpoint(out, campaign) if out else None
    tallies = runner.map(partial(_batch, campaign), batches, checkpoint, lambda t: t["finding"])
    if tallies and (finding := tallies[-1]["finding"]):
        failures = [_shrunk_and_saved(target, *finding, out)]
    if out and checkpoint:
        checkpoint.discard()
        if not was_there:
            with contextlib.suppress(OSError):
                out.rmdir()  # Only if it is empty: a clean run leaves nothing behind.
    return _report(campaign, replays, tallies, failures)


def replay_files(campaign: Campaign, files: Sequence[PathLike]) -> FuzzReport:
    campaign.target.prepare()
    cases = {Path(file): _read(campaign.target, file) for file in files}
    replays, failures = _replay(campaign.target, cases)
    return _report(campaign, replays, [], failures)


def _batch(campaign: Campaign, work: tuple[int, int]) -> Tally:
    (batch, count), target = work, campaign.target
    return tally(target, target.explore(count, f"{campaign.seed}/{batch}", batch))


def _read(target: Target[Any], file: PathLike) -> Any:
    with at(display_name(file)):
        return target.from_text(read_text(file))


def _replay(target: Target[Any], cases: dict[Path, Any]) -> tuple[list[Tally], list[Finding]]:
    tallies = {file: tally(target, [(case, target.examine(case))]) for file, case in cases.items()}
    failures = [
        Finding(*finding, str(file), _replay_command(target, file))
        for file, counted in tallies.items()
        if (finding := counted["finding"])
    ]
    return list(tallies.values()), failures


def _shrunk_and_saved(
    target: Target[Any], kind: str, detail: str, text: str, out: Path | None
) -> Finding:
    case, fault = shrink(
        target.from_text(text),
        Fault(kind, detail),
        target.simpler,
        lambda c: target.examine(c).fault,
    )
    text = target.to_text(case)
    if out is None:
        return Finding(kind, fault.detail, text, None, None)
    file = out / f"{kind}-{hashlib.sha256(text.encode()).hexdigest()[:10]}{target.suffix}"
    replay = _replay_command(target, file)
    make_folder(out)
    finding = {"kind": kind, "detail": fault.detail, "replay": replay}
    write_atomically(file, target.to_text(case, finding))
    return Finding(kind, fault.detail, text, str(file), replay)


def _replay_command(target: Target[Any], file: Path) -> str:
    return shlex.join(["rftfl", "fuzz", *target.arguments(), "--replay", str(file)])


def _report(
    campaign: Campaign, replays: list[Tally], tallies: list[Tally], failures: list[Finding]
) -> FuzzReport:
    every = replays + tallies
    undecided = sum(counted["undecided"] for counted in every)
    worsts = [(Fraction(t["worst"][0]), t["worst"][1]) for t in every if t["worst"]]
    worst = max(worsts, key=lambda entry: entry[0], default=None)
    return FuzzReport(
        ok=not failures and not undecided,
        subject=shlex.join(campaign.target.arguments()),
        seed=campaign.seed,
        examples=sum(counted["examples"] for counted in tallies),
        replayed=len(replays),
        undecided=undecided,
        worst_ratio=simplest(worst[0]) if worst else None,
        worst_case=worst[1] if worst else None,
        failures=tuple(failures),
        ratios=_spreads(every),
    )


def _spreads(tallies: list[Tally]) -> tuple[RatioSpread, ...]:
    counts: dict[str, Counter[float]] = {}
    for counted in tallies:
        for key, count in counted["ratios"].items():
            alpha, ratio = key.split()
            counts.setdefault(alpha, Counter())[float(ratio)] += count
    spreads = []
    for alpha in sorted(counts, key=int):
        promises = [Fraction(t["guarantees"][alpha]) for t in tallies if alpha in t["guarantees"]]
        guarantee = simplest(max(promises)) if promises else None
        spreads.append(RatioSpread(int(alpha), guarantee, tuple(sorted(counts[alpha].items()))))
    return tuple(spreads)
