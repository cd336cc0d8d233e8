"""The manifest of a set, and its .solu file."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from rftfl.model.errors import InputError, at, quoted
from rftfl.model.exact import Number, non_negative
from rftfl.model.formats.files import read_text
from rftfl.model.formats.json_text import parse_json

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


class Manifest(NamedTuple):
    """`plan` is as the file has it, and None if it has none."""

    plan: object
    entries: list[Entry]


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def altered(folder: Path, name: str, expected: str) -> str | None:
    """What is wrong with a file of the set, if anything."""
    file = folder / name
    try:
        if file.exists() and not file.is_file():  # Reading a pipe or a device may never end.
            return f"{name} cannot be read: it is not a plain file"
        return None if checksum(file.read_bytes()) == expected else f"{name} has changed"
    except OSError as error:
        return f"{name} cannot be read: {error.strerror}"


def solu_text(optima: Sequence[tuple[str, object]]) -> str:
    """MIPLIB's list of optimal values, by the instances' names."""
    return "".join(f"=opt=  {Path(file).stem}  {optimum}\n" for file, optimum in optima)


def read_manifest(folder: Path) -> Manifest:
    with at(str(folder / MANIFEST)):
        manifest = parse_json(read_text(folder / MANIFEST))
        if not isinstance(manifest, dict) or not isinstance(manifest.get("instances"), list):
            raise InputError('expected an object with a list of "instances"')
        if (version := manifest.get("format", FORMAT)) != FORMAT:
            raise InputError(f"the format is {quoted(version)} and this release reads {FORMAT}")
        if not manifest["instances"]:
            raise InputError("it lists no instances")
        entries: dict[str, Entry] = {}
        for position, record in enumerate(manifest["instances"]):
            with at(f"instances[{position}]"):
                if (entry := _entry(record)).file in entries:
                    raise InputError(f"{entry.file} is listed twice")
                entries[entry.file] = entry
        return Manifest(manifest.get("plan"), list(entries.values()))


def _entry(record: object) -> Entry:
    if not isinstance(record, dict) or not isinstance(record.get("checksums", {}), dict):
        raise InputError('expected an object, with another under "checksums"')
    checksums = record.get("checksums", {})
    for name in (record.get("file"), *checksums):
        if not _is_file_name(name):
            raise InputError(f"{quoted(name)} is not the name of a file in the set's folder")
    if record.get("answer") not in ("yes", "no"):
        raise InputError(f'"answer" must be yes or no, not {quoted(record.get("answer"))}')
    budget, optimum = (non_negative(record.get(key), key) for key in ("budget", "optimum"))
    return Entry(record["file"], record["answer"], budget, optimum, checksums, record)


def _is_file_name(name: object) -> bool:
    return (
        isinstance(name, str)
        and name not in ("", ".", "..")
        and "/" not in name
        and name.isprintable()
    )
