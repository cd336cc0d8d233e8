"""The manifest of a set, and its .solu file."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rftfl.model.errors import InputError, at, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import read_text
from rftfl.model.formats.json_text import parse_json
from rftfl.model.instance import Instance
from rftfl.verify.repricing import repriced

FORMAT = "rftfl-set/1"
MANIFEST, SOLU = "manifest.json", "answers.solu"


@dataclass(frozen=True)
class Entry:
    """One instance. `checksums` covers its files, and `record` is all that the manifest says."""

    file: str
    answer: str
    budget: Number
    optimum: Number
    checksums: Mapping[str, str]
    record: Mapping[str, Any]


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def altered(folder: Path, name: str, expected: str) -> str | None:
    """What is wrong with a file of the set, if anything."""
    try:
        return None if checksum((folder / name).read_bytes()) == expected else f"{name} has changed"
    except OSError as error:
        return f"{name} cannot be read: {error.strerror}"


def contradictions(tree: Instance, entry: Entry) -> Iterator[str]:
    """What the entry says that the instance, or the entry itself, shows to be false."""
    if tree.budget != entry.budget:
        yield f"its budget is {tree.budget}, not {entry.budget}"
    if (entry.optimum <= entry.budget) != (entry.answer == "yes"):
        yield f"the answer {entry.answer} contradicts the optimum"
    failures = entry.record.get("failures", [[]])
    if (
        not failures
        or not isinstance(failures, list)
        or not all(isinstance(f, list) for f in failures)
    ):
        yield "its failures are not a list of lists of nodes"
    if "open" in entry.record:
        try:
            if not isinstance(entry.record["open"], list):
                raise InputError("they are not a list")
            if (cost := repriced(tree, entry.record["open"])) != entry.optimum:
                yield f"its recorded facilities cost {cost}, not {entry.optimum}"
        except InputError as error:
            yield f"its recorded facilities have no price: {error}"


def solu_text(optima: Sequence[tuple[str, object]]) -> str:
    """MIPLIB's list of optimal values, by the instances' names."""
    return "".join(f"=opt=  {Path(file).stem}  {optimum}\n" for file, optimum in optima)


def read_manifest(folder: Path) -> list[Entry]:
    with at(str(folder / MANIFEST)):
        manifest = parse_json(read_text(folder / MANIFEST))
        if not isinstance(manifest, dict) or not isinstance(manifest.get("instances"), list):
            raise InputError('expected an object with a list of "instances"')
        if (version := manifest.get("format", FORMAT)) != FORMAT:
            raise InputError(f"the format is {quoted(version)} and this release reads {FORMAT}")
        if not manifest["instances"]:
            raise InputError("it lists no instances")
        entries = []
        for position, record in enumerate(manifest["instances"]):
            with at(f"instances[{position}]"):
                entries.append(_entry(record))
        return entries


def _entry(record: object) -> Entry:
    if not isinstance(record, dict) or not isinstance(record.get("checksums", {}), dict):
        raise InputError('expected an object, with another under "checksums"')
    checksums = record.get("checksums", {})
    for name in (record.get("file"), *checksums):
        if not isinstance(name, str) or Path(name).name != name or not name.isprintable():
            raise InputError(f"{quoted(name)} is not the name of a file in the set's folder")
    if record.get("answer") not in ("yes", "no"):
        raise InputError(f'"answer" must be yes or no, not {quoted(record.get("answer"))}')
    budget, optimum = (non_negative(record.get(key), key) for key in ("budget", "optimum"))
    return Entry(record["file"], record["answer"], budget, optimum, checksums, record)
