"""Text in from a file or standard input, and files out without ever leaving half of one."""

import os
import re
import secrets
import shutil
import sys
from contextlib import nullcontext
from pathlib import Path

from rftfl.model.errors import InputError
from rftfl.model.formats import containers
from rftfl.model.formats.decoding import decoded
from rftfl.model.limits import MAX_BYTES

PathLike = str | os.PathLike[str]


def display_name(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for "-".

    It may be compressed with gzip, or be a workbook. `book.xlsx#Name` is one sheet of several.
    """
    sheet = None
    if not os.path.exists(path) and (
        named := re.fullmatch(r"(?is)(.*\.xls[xm])#(.+)", os.fspath(path))
    ):
        path, sheet = named.groups()
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES >> 20} MB, the limit")
    if data.startswith(containers.GZIP):
        data = containers.unpacked(data)
    if data.startswith(containers.ZIP):
        data, encoding = containers.sheet_text(data, sheet).encode(errors="replace"), "utf-8"
    text = decoded(data, encoding)
    if not text or text.isspace():
        raise InputError("it is empty")
    return text


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file in one step, so that a crash leaves the old content or the new."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # A pipe or a device must be written to, not replaced.
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot write it: {error.strerror}") from None


def make_folder(path: PathLike) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot make this folder: {error.strerror}") from None
    return Path(path)


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
