"""What a fuzzing run found, and what it covered."""

import json
import shlex
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from rftfl.model.exact import Number, simplest
from rftfl.model.formats.graphs import node_link
from rftfl.model.formats.json_text import parse_json
from rftfl.model.frozen import FrozenMap
from rftfl.reductions.sources.table import PROBLEMS, source_from_json
from rftfl.verify.check_results import only_answer
from rftfl.verify.fuzz.tally import Tally
from rftfl.verify.fuzz.target import NUMERICAL, Target

if TYPE_CHECKING:
    import networkx as nx

_HEADINGS = (
    "nodes",
    "shape",
    "alpha",
    "oracle",
    "formulation",
    "question",
    "rewrite",
    "items",
    "size",
    "problem",
    "numbers",
    "answer",
    "excuse",
)


@dataclass(frozen=True)
class Finding:
    """`case` is the text of the shrunk case, saved as `file` if there is a folder for it.

    For a solver of models, `command` shows the fault on the model file that lies beside it. For
    a reduction, `problem` names the source problem. `output` is what Python code printed on the
    shrunk case, with the traceback of any crash. `count` is how many cases had this kind of fault.
    """

    kind: str
    detail: str
    case: str
    file: str | None
    replay: str | None
    command: str | None = None
    problem: str | None = None
    output: str = ""
    count: int = 1

    @property
    def graph(self) -> "nx.Graph | None":
        """The case of a solver, as a new graph."""
        return None if self.problem else node_link.instance_from(self.case).to_networkx()

    @property
    def source(self) -> Any:
        """The case of a reduction: a `Source`, `Equations`, or the JSON value of your problem."""
        if self.problem in PROBLEMS:
            return source_from_json(parse_json(self.case))
        return json.loads(self.case) if self.problem else None


@dataclass(frozen=True)
class RatioSpread:
    """How often each ratio, to two decimals, was seen with `alpha` failures."""

    alpha: int
    guarantee: Number | None
    counts: tuple[tuple[float, int], ...]


@dataclass(frozen=True)
class FuzzReport:
    """`examples` counts the new cases, and `replayed` the saved ones that ran before them.

    `coverage` counts the decided cases, by heading and value. `quality_unchecked` counts those in
    which any cost would have passed. `outgrown` says why the large cases ended early, if they did.
    If a reduction saw only yeses or only noes, `one_sided` is that answer, and the run is no pass.
    `numerical` has a floating-point solver's failure on large numbers, which fails no run.
    """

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
    coverage: Mapping[str, Mapping[str, int]] = field(default_factory=FrozenMap)
    quality_unchecked: int = 0
    outgrown: str | None = None
    one_sided: str | None = None
    numerical: tuple[Finding, ...] = ()


def report_of(
    target: Target[Any],
    seed: int,
    replays: list[Tally],
    tallies: list[Tally],
    findings: list[Finding],
) -> FuzzReport:
    every = replays + tallies
    undecided = sum(counted["undecided"] for counted in every)
    worsts = [(Fraction(t["worst"][0]), t["worst"][1]) for t in every if t["worst"]]
    worst = max(worsts, key=lambda entry: entry[0], default=None)
    coverage = _coverage(every)
    failures = [finding for finding in findings if finding.kind != NUMERICAL]
    numerical = [finding for finding in findings if finding.kind == NUMERICAL]
    all_excused = set(coverage) == {"excuse"} and not numerical
    one_sided = only_answer(coverage.get("answer", ())) if tallies and not failures else None
    return FuzzReport(
        ok=not failures and not undecided and not all_excused and not one_sided,
        subject=shlex.join(target.arguments()),
        seed=seed,
        examples=sum(counted["examples"] for counted in tallies),
        replayed=len(replays),
        undecided=undecided,
        worst_ratio=simplest(worst[0]) if worst else None,
        worst_case=worst[1] if worst else None,
        failures=tuple(failures),
        ratios=_spreads(every),
        coverage=coverage,
        quality_unchecked=sum(counted["unchecked"] for counted in every),
        outgrown=next((counted["outgrown"] for counted in every if counted["outgrown"]), None),
        one_sided=one_sided,
        numerical=tuple(numerical),
    )


def _coverage(tallies: list[Tally]) -> FrozenMap:
    counts: dict[str, Counter[str]] = {heading: Counter() for heading in _HEADINGS}
    for counted in tallies:
        for key, count in counted["covered"].items():
            heading, value = key.split(": ")
            counts[heading][value] += count
    in_order = {h: sorted(c.items(), key=lambda e: e[0].zfill(9)) for h, c in counts.items() if c}
    return FrozenMap({heading: dict(values) for heading, values in in_order.items()})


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
