"""A set's folder: its files, one writer at a time, and only rftfl's own files are ever removed."""

import fcntl
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from rftfl.model.errors import InputError, note
from rftfl.model.formats.files import read_text
from rftfl.model.formats.json_text import parse_json
from rftfl.model.formats.solver_files.export import SOLVER_FORMATS, Export
from rftfl.verify.sets.manifest import MANIFEST, read_manifest

CHECKPOINT_KIND = "set-"
INSTANCE_FILE = re.compile(rf"i\d{{4,}}\.(json|map|cert|{'|'.join(SOLVER_FORMATS)})")

_WORKING_FILE = re.compile(rf"\.[0-9a-f]{{16}}\.part|\.checkpoint-{CHECKPOINT_KIND}[0-9a-f]{{16}}")
_LATER_HEADERS = re.compile(r"(?<=\nNAME rftfl) FREE| #equal= \d+ intsize= \d+")
_LONE_LITERAL = re.compile(r"^\(assert (x\d+|\(not x\d+\))\)$", re.MULTILINE)
_MARKS = {".json": b"rftfl", ".map": b'"open"', ".cert": b"\xfd7zXZ"}


def solver_files(export: Export, formats: Sequence[str]) -> dict[str, str]:
    """The text of each file that goes with an instance, by its name."""
    name = export.instance.name
    files = {f"{name}.{kind}": export.text(kind) for kind in formats}
    if formats:
        files[f"{name}.map"] = export.variable_map()
    return files


def as_released(text: str) -> Iterator[bytes]:
    """A file as each release has written it.

    The first had shorter headers in MPS and OPB, and the first two put a lone literal of SMT-LIB
    under an `or`.
    """
    yield text.encode()
    yield _LONE_LITERAL.sub(r"(assert (or \1))", text).encode()
    yield _LATER_HEADERS.sub("", text, count=1).encode()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system lifts the lock when its process ends, so a kill leaves nothing to clear."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder}: another run of generate is writing into it") from None
        except OSError as error:
            note(f"{folder} cannot be locked ({error.strerror}); run one generate in it at a time")
        yield
    finally:
        os.close(descriptor)


def remove_old_set(folder: Path, checkpoint: Path | None) -> None:
    """Remove what the manifest lists or, after a run that left none, what `generate` wrote."""
    files = sorted(folder.iterdir())
    try:
        listed = (name for entry in read_manifest(folder).entries for name in entry.checksums)
        ours = [folder / name for name in listed if INSTANCE_FILE.fullmatch(name)]
    except InputError:
        candidates = [file for file in files if INSTANCE_FILE.fullmatch(file.name)]
        stems = {file.stem for file in candidates if _is_generated_instance(file)}
        ours = [file for file in candidates if file.stem in stems and _is_written_by_us(file)]
    ours += [file for file in files if _WORKING_FILE.fullmatch(file.name) and file != checkpoint]
    # An instance goes after its solver files, so that a kill here leaves the rest recognisable.
    for file in (folder / MANIFEST, *sorted(ours, key=lambda file: file.suffix == ".json")):
        if file.is_file():
            file.unlink()


def _is_generated_instance(file: Path) -> bool:
    """It is named after its file, and its nodes after their places."""
    with suppress(InputError, LookupError, TypeError):
        stored = parse_json(read_text(file)) if file.suffix == ".json" else {}
        names = [node["id"] for node in stored["nodes"]]
        is_numbered = names == [f"n{k + 1}" for k in range(len(names))]
        return is_numbered and bool(stored["graph"]["name"] == file.stem)
    return False


def _is_written_by_us(file: Path) -> bool:
    with suppress(OSError), file.open("rb") as content:
        head = content.read(1000)
        return _MARKS.get(file.suffix, b"Robust fault-tolerant facility location") in head
    return False
