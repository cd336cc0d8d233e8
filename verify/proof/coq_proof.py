"""The tree theorem in Coq: write out the tables, compare their trees with `reduce`, and compile."""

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
from rftfl.verify.proof.coq_link import listing_fault, listing_script
from rftfl.verify.proof.link import LINK_TRUSTED, spider_statement
from rftfl.verify.proof.obligation import Lemma, Verdict
from rftfl.verify.proof.table_assumptions import table_assumptions

SOURCES = Path(__file__).with_name("coq")
# In the order of their imports. Tables, Link and Check are written here.
_TREE_FILES = ("Statement", "Lists", "Spider", "Tables", "Listing")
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
    LINK_TRUSTED,
)
_CLOSED = "Closed under the global context"

_Outcome = tuple[Verdict, str]


class NotAccepted(Exception):
    """Coq's complaint, or what keeps a table from being put to it."""


def coq_lemmas(tables: Sequence[Construction], time_limit: float) -> list[Lemma]:
    """For each case, the theorem and its link to `reduce`.

    The links are quick and come first. The theorems are compiled only if every link holds, and
    stand or fall together.
    """
    tables = [table for table in tables if table.name in _CASES]
    deadline = time.monotonic() + time_limit
    links: dict[str, _Outcome] = {}
    try:
        with _project(tables) as folder:
            _compile(folder, _TREE_FILES, deadline)
            for table in tables:
                links[table.name] = _link(folder, table, deadline)
            if broken := [name for name, (verdict, _) in links.items() if verdict != "proved"]:
                raise NotAccepted(f"it was not compiled, as {broken[0]}/link fails")
            theorems = _theorems(folder, tables, deadline)
    except NotAccepted as complaint:
        theorems = "rejected", " ".join(str(complaint).split())[:400]
    except subprocess.TimeoutExpired:
        theorems = "unknown", f"Coq did not finish in {time_limit:g} s"
    lemmas = []
    for table in tables:
        claim = f"{_CASES[table.name]} of Statement.v, from the definitions and with no axiom"
        # Programs may look for the step "kernel", which is its released name.
        for step, statement, (verdict, evidence) in (
            ("kernel", claim, theorems),
            ("link", spider_statement(), links.get(table.name, theorems)),
        ):
            name, ok = f"{table.name}/{step}", verdict == "proved"
            lemmas.append(Lemma(name, statement, "coq", verdict, ok, evidence))
    return lemmas


def _link(folder: Path, table: Construction, deadline: float) -> _Outcome:
    (folder / "Link.v").write_text(listing_script(_identifier(table)))
    fault = listing_fault(table, _compile(folder, ["Link"], deadline))
    return (
        ("rejected", fault) if fault else ("proved", "Coq computed the trees, and they are equal")
    )


def _theorems(folder: Path, tables: Sequence[Construction], deadline: float) -> _Outcome:
    cases = {_identifier(table): _CASES[table.name] for table in tables}
    # The statement is named from Statement.v here, so that no later file can put another for it.
    check = "From Rftfl Require Statement Spider Tables Theorems.\n" + "".join(
        f"Definition {name} : Statement.{case} (Spider.reduction_of Tables.{name}) :=\n"
        f"  Theorems.{name}_is_correct.\nPrint Assumptions {name}.\n"
        for name, case in cases.items()
    )
    (folder / "Check.v").write_text(check)
    said = _compile(folder, (*_PROOF_FILES, "Check"), deadline)
    if said.strip().splitlines() != [_CLOSED] * len(cases):
        raise NotAccepted(f"it rests on assumptions: {said}")
    return "proved", f"Print Assumptions: {_CLOSED}"


def coqc() -> str:
    if not (program := shutil.which("coqc")):
        raise InputError("this needs Coq 8.16, and coqc is not on the path; run `apt install coq`")
    return program


@contextmanager
def _project(tables: Iterable[Construction]) -> Iterator[Path]:
    """A scratch folder with the proof's files, and the tables as they are now."""
    with tempfile.TemporaryDirectory(prefix="rftfl-") as scratch:
        for file in SOURCES.glob("*.v"):
            shutil.copy(file, scratch)
        text = "From Rftfl Require Import Spider.\n" + "".join(map(_definition, tables))
        Path(scratch, "Tables.v").write_text(text)
        yield Path(scratch)


def _compile(folder: Path, names: Iterable[str], deadline: float) -> str:
    """What the last of them prints."""
    program, said = coqc(), ""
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
    if fault := next((step for step in table_assumptions(table) if not step.ok), None):
        raise NotAccepted(f"{fault.name}: {fault.evidence}")
    centre, *hub = table.hub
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
