"""Finished work on disk, so that a killed run resumes with nothing lost or done twice."""

import hashlib
import json
from pathlib import Path
from typing import Any

from rftfl.model.errors import InputError
from rftfl.model.formats.files import make_folder
from rftfl.model.formats.json_text import json_text


class Checkpoint:
    """One JSON line a result. The file is named after the `plan`, so no other run will use it."""

    def __init__(self, folder: Path, plan: object) -> None:
        digest = hashlib.sha256(json_text(plan).encode()).hexdigest()[:16]
        self.path = folder / f".checkpoint-{digest}"

    def load(self) -> dict[int, Any]:
        results = {}
        for line in self.path.read_bytes().splitlines() if self.path.exists() else ():
            try:
                index, result = json.loads(line)
            except (ValueError, TypeError):
                continue  # Cut short by the kill; that piece of work is simply done again.
            results[index] = result
        return results

    def record(self, index: int, result: object) -> None:
        make_folder(self.path.parent)
        try:
            with self.path.open("a") as file:
                # The line break comes first, so that a line cut short cannot spoil the next.
                file.write("\n" + json.dumps([index, result]))
        except OSError as error:
            raise InputError(f"{self.path}: cannot write it: {error.strerror}") from None

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)
