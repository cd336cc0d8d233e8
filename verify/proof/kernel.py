"""The tree theorem in Coq: write the tables out, compile, and see that nothing was assumed."""

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple
from pathlib import Path

from rftfl.model.errors import InputError
from rftfl.model.exact import Number
from rftfl.reductions.spider import ANCHOR, FAR, NEAR, Construction, Linear, Part
from rftfl.verify.proof.assumptions import table_assumptions
from rftfl.verify.proof.obligation import Lemma, Verdict

SOURCES = Path(__file__).with_name("coq")
# In the order of their imports. Tables and Check are written here.
CONSTRUCTION_FILES = ("Statement", "Lists", "Spider", "Tables")
_PROOF_FILES = (
    "Parts",
    "Walks",
    "Costs",
    "Facts",
    "Argument",
    "Sources",
    "Correctness",
    "Theorems",
)
_CASES = {"unit-length": "case_1", "unit-demand": "case_2"}
TRUSTED = (
    "The definitions in Statement.v are those of the problem.",
    "Subset sum and partition are NP-hard.",
    "The tree is written, and a set is priced, in polynomial time on a machine.",
)
_CLOSED = "Closed under the global context"


class NotAccepted(Exception):
    """Coq's complaint, or what keeps a table from being put to it."""


def kernel_lemmas(tables: Sequence[Construction], time_limit: float) -> list[Lemma]:
    """One lemma for each case of the theorem. They are compiled together, and stand or fall so."""
    cases = {_identifier(table): _CASES[table.name] for table in tables}
    # The statement is named from Statement.v here, so that no later file can put another for it.
    check = "From Rftfl Require Statement Spider Tables Theorems.\n" + "".join(
        f"Definition {name} : Statement.{case} (Spider.reduction_of Tables.{name}) :=\n"
        f"  Theorems.{name}_is_correct.\nPrint Assumptions {name}.\n"
        for name, case in cases.items()
    )
    verdict: Verdict = "proved"
    evidence = f"Print Assumptions: {_CLOSED}"
    try:
        with project(tables) as folder:
            (folder / "Check.v").write_text(check)
            said = compile_files(folder, (*CONSTRUCTION_FILES, *_PROOF_FILES, "Check"), time_limit)
        if said.strip().splitlines() != [_CLOSED] * len(cases):
            raise NotAccepted(f"it rests on assumptions: {said}")
    except NotAccepted as complaint:
        verdict, evidence = "rejected", " ".join(str(complaint).split())[:400]
    except subprocess.TimeoutExpired:
        verdict, evidence = "unknown", f"Coq did not finish in {time_limit:g} s"
    return [
        Lemma(
            f"{table.name}/kernel",
            f"{_CASES[table.name]} of Statement.v, from the definitions and with no axiom",
            "coq",
            verdict,
            verdict == "proved",
            evidence,
        )
        for table in tables
    ]


def coqc() -> str:
    if not (program := shutil.which("coqc")):
        raise InputError("this needs Coq 8.16, and coqc is not on the path; run `apt install coq`")
    return program


@contextmanager
def project(tables: Iterable[Construction]) -> Iterator[Path]:
    """A scratch folder with the proof's files, and the tables as they are now."""
    with tempfile.TemporaryDirectory(prefix="rftfl-") as scratch:
        for file in SOURCES.glob("*.v"):
            shutil.copy(file, scratch)
        text = "From Rftfl Require Import Spider.\n" + "".join(map(_definition, tables))
        Path(scratch, "Tables.v").write_text(text)
        yield Path(scratch)


def compile_files(folder: Path, names: Iterable[str], time_limit: float) -> str:
    """What the last of them prints."""
    program, deadline, said = coqc(), time.monotonic() + time_limit, ""
    for name in names:
        ran = subprocess.run(
            [program, "-q", "-noglob", "-Q", ".", "Rftfl", f"{name}.v"],
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=deadline - time.monotonic(),
        )
        if ran.returncode:
            # An error may list its whole context between its place and its cause.
            raise NotAccepted(re.sub(r"(?s)In environment.*\n(?=\S.*\n?\Z)", "", ran.stderr))
        said = ran.stdout
    return said


def _definition(table: Construction) -> str:
    centre, *hub = table.hub
    if fault := next((step for step in table_assumptions(table) if not step.ok), None):
        raise NotAccepted(f"{fault.name}: {fault.evidence}")
    above = [centre.name] * len(hub) + [part.name for part in (centre, *table.leg[:-1])]
    if [part.parent for part in (*hub, *table.leg)] != above:
        raise NotAccepted(
            f"{table.name}: Spider.v needs a hub that is a star, and legs that are paths"
        )
    if table.size != Linear(len(table.hub), n=len(table.leg)):
        raise NotAccepted(f"{table.name}: its declared size is not that of its rows")
    in_hub, in_leg = ([part.name for part in rows] for rows in (hub, table.leg))
    sites = (in_hub.index(name) for name in table.always_open if name != centre.name)
    fields = {
        "weight_of_total": _rational(table.gap_weights[0]),
        "weight_of_target": _rational(table.gap_weights[1]),
        "budget_of": _linear(table.budget),
        "centre": _linear(centre.demand),
        "hub": _rows(hub),
        "leg": _rows(table.leg),
        "always_open": f"[{'; '.join(map(str, sites))}]%nat",
        "anchor": in_hub.index(ANCHOR),
        "near": in_leg.index(NEAR),
        "far": in_leg.index(FAR),
    }
    body = ";\n".join(f"  {name} := {value}" for name, value in fields.items())
    return f"\nDefinition {_identifier(table)} : table := {{|\n{body} |}}.\n"


def _identifier(table: Construction) -> str:
    return table.name.replace("-", "_")


def _rows(parts: Iterable[Part]) -> str:
    return f"[{'; '.join(f'Row {_linear(p.length)} {_linear(p.demand)}' for p in parts)}]"


def _linear(form: Linear) -> str:
    return f"(Linear {' '.join(map(_rational, astuple(form)))})"


def _rational(number: Number) -> str:
    return f"({number.numerator} # {number.denominator})"
