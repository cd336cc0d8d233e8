"""Any program as the solver under test. No shell is involved."""

import os
import shlex
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.graphs import node_link
from rftfl.model.formats.json_text import parse_json
from rftfl.model.instance import Instance
from rftfl.running.worker import end_process_tree
from rftfl.verify.subjects.reply import Fault, Reply, as_reply

_MOST_OUTPUT = 64 * 2**20


@dataclass(frozen=True)
class Program:
    """`{}` in `command` stands for the instance file, which is also its standard input."""

    command: str
    folder: str = field(default_factory=os.getcwd)

    def prepare(self) -> None:
        if not shutil.which(self._words()[0]):
            raise InputError(f"--command: cannot find or run {quoted(self._words()[0])}")

    def warm_up(self) -> None:
        """Starting is part of a program's time."""

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        with tempfile.TemporaryDirectory(prefix="rftfl-") as scratch:
            given, out, errors = (
                Path(scratch, name) for name in ("instance.json", "out", "errors")
            )
            given.write_text(node_link.write(instance))
            status = self._run(given, out, errors, time_limit)
            if status:
                last_words = errors.read_text(errors="replace").strip().splitlines()[-1:]
                said = "".join(
                    f": {line[:200].replace(scratch + os.sep, '')}" for line in last_words
                )
                raise Fault("crash", f"exit status {status}{said}")
            return _read_reply(out.read_text("utf-8-sig", errors="replace"))

    def arguments(self) -> list[str]:
        return ["--command", self.command]

    def _words(self) -> list[str]:
        try:
            words = shlex.split(self.command)
        except ValueError as error:
            raise InputError(f"--command: {str(error).lower()}") from None
        if not words:
            raise InputError("--command is empty")
        return words

    def _run(self, given: Path, out: Path, errors: Path, time_limit: float) -> int:
        deadline = time.monotonic() + time_limit
        # Files, not pipes: a child left running in the background would hold a pipe open.
        with given.open("rb") as stdin, out.open("wb") as stdout, errors.open("wb") as stderr:
            try:
                process = subprocess.Popen(
                    [word.replace("{}", str(given)) for word in self._words()],
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    cwd=self.folder if os.path.isdir(self.folder) else None,
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(f"--command: cannot run it: {error.strerror}") from None
        try:
            while True:
                status = process.poll()
                if out.stat().st_size + errors.stat().st_size > _MOST_OUTPUT:
                    raise Fault("unreadable", f"more than {_MOST_OUTPUT >> 20} MB of output")
                if status is not None:
                    return status
                if time.monotonic() > deadline:
                    raise Fault("hang", f"no answer in {time_limit:g} s")
                time.sleep(0.002)
        finally:
            end_process_tree(process)


def _read_reply(output: str) -> Reply:
    """The output is one JSON object, or ends with one on a line of its own after a log."""
    for text in (output, output.strip().rpartition("\n")[2]):
        try:
            said = parse_json(text)
        except InputError:
            continue
        if isinstance(said, dict):
            return as_reply(said)
    raise Fault("unreadable", f"expected a JSON object, and it printed {quoted(output.strip())}")
