"""Both cases of the tree theorem, tried on source instances by independent deciders."""

from collections.abc import Collection, Iterator, Sequence

from rftfl.reductions.sources.problems import Source
from rftfl.reductions.variants import CONSTRUCTIONS, reduction_for
from rftfl.solver.driver import Settings
from rftfl.verify.check_results import Case, CheckResult, Kind
from rftfl.verify.proof.run import Proof
from rftfl.verify.reproduction.claim import Claim, judge

DECIDERS = ("exhaustive", "z3", "tree")
_EXHAUSTIVE_NODES, _EXHAUSTIVE_LONG_NODES = 20, 15
_SECOND_OPINION_ITEMS = 10


def theorem_cases(sources: Sequence[Source], time_limit: float | None) -> Iterator[Case]:
    """Each source through each variant and each decider that is quick at its size.

    The two forms alternate, so that both are tried without doubling the work.
    """
    for position, source in enumerate(sources):
        for variant in CONSTRUCTIONS:
            reduction = reduction_for(variant, integer=position % 2 == 1)
            long_numbers = max(source.items) > 2**32
            most_nodes = _EXHAUSTIVE_LONG_NODES if long_numbers else _EXHAUSTIVE_NODES
            for decider in DECIDERS:
                if decider == "exhaustive" and reduction.size(source) > most_nodes:
                    continue
                # The Z3 pass also gives the source its second opinion.
                second_opinion = decider == "z3" and len(source.items) <= _SECOND_OPINION_ITEMS
                settings = Settings(decider, time_limit)
                yield Case(source, reduction, settings, "z3" if second_opinion else "auto")


def theorem_claims(results: Sequence[CheckResult], proof: Proof) -> Iterator[Claim]:
    for number, variant in enumerate(CONSTRUCTIONS, 1):
        own = [result for result in results if result.variant == variant]
        quantity = CONSTRUCTIONS[variant].uniform
        yield _claim(
            f"{variant}/shape",
            f"Case {number}: the tree has unit {quantity}s, one opening cost and linear size",
            "every tree inspected",
            own,
            {"malformed-target"},
        )
        for decider in DECIDERS:
            yield _claim(
                f"{variant}/{decider}",
                f"Case {number}: yes stays yes and no stays no, by {decider}",
                "source and tree decided separately",
                [result for result in own if result.method == decider],
                {"yes-became-no", "no-became-yes"},
            )
        yield _claim(
            f"{variant}/witnesses",
            f"Case {number}: witnesses map forward and back",
            "each priced or summed exactly",
            [result for result in own if result.source_answer != "no"],
            {"bad-forward-witness", "bad-backward-witness"},
        )
        yield _claim(
            f"{variant}/gap",
            f"Case {number}: optimum = budget + gap * miss",
            "that value is reached, and nothing cheaper exists",
            own,
            {"gap-identity"},
        )
        steps = [lemma for lemma in proof.lemmas if lemma.name.startswith((variant, "both"))]
        yield judge(
            f"{variant}/proof",
            f"Case {number}: the same holds for every number of items and all values",
            "steps of the proof, checked by Z3 and SymPy",
            len(steps),
            [
                f"{s.name}: {s.verdict}: {s.evidence}"
                for s in steps
                if s.verdict in ("refuted", "vacuous")
            ],
            [f"{s.name}: unknown" for s in steps if s.verdict == "unknown"],
        )


def own_sources_claim(results: Sequence[CheckResult]) -> Claim:
    kinds = {failure.kind for result in results for failure in result.failures}
    statement = "Your sources pass every check, in both cases"
    return _claim("own-sources", statement, "decided by auto", results, kinds)


def _claim(
    claim_id: str,
    statement: str,
    evidence: str,
    results: Sequence[CheckResult],
    kinds: Collection[Kind],
) -> Claim:
    """A source counts once, however many deciders or variants saw it."""
    answers = list({result.source: result.source_answer for result in results}.values())
    failures = [
        f"{result.source}: {failure.kind}: {failure.detail}"
        for result in results
        for failure in result.failures
        if failure.kind in kinds
    ]
    # A case that failed an earlier check never got as far as this one.
    undecided = [
        f"{result.source}: {result.undecided or 'not reached'}"
        for result in results
        if result.undecided or result.target_answer == "unknown"
    ]
    yes, no = answers.count("yes"), answers.count("no")
    return judge(claim_id, statement, evidence, len(answers), failures, undecided, yes, no)
