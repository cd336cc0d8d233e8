"""Any program as the solver under test. No shell is involved."""

import os
import re
import shlex
import shutil
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.graphs import node_link
from rftfl.model.formats.json_text import parse_json
from rftfl.model.instance import Instance
from rftfl.running.checkpoint import digest_of_files
from rftfl.running.keeper import adopt_orphans, end_descendants, scratch_path
from rftfl.running.worker import WorkerDied, once, stream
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

    def warm_up(self, instance: Instance) -> None:
        """Starting is part of a program's time."""

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        folder = self.folder if os.path.isdir(self.folder) else None
        launch = _Launch(self._words(), folder, dict(os.environ), time_limit)
        try:
            (output,) = stream(once, launch.run, node_link.write(instance), libraries=(__name__,))
        except WorkerDied as death:
            raise Fault("crash", str(death)) from None
        return _read_reply(output)

    def fingerprint(self) -> str:
        program = shutil.which(self._words()[0]) or ""
        names = [program, *_file_names(self._words())]
        return digest_of_files(Path(self.folder, name) for name in names)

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


def _file_names(words: list[str]) -> Iterator[str]:
    """Whatever in a command could name a file, as in `--model=x`, `-m x` or `sh -c '... x'`."""
    for word in words:
        for part in {word, *re.split(r"""[\s=:,;&|<>'"]+""", word)}:
            module = part.replace(".", "/")
            yield from (part, f"{module}.py", f"{module}/__main__.py", f"{module}.class")


@dataclass(frozen=True)
class _Launch:
    """One run of a program, from a worker that has no other children to mistake for its own."""

    words: list[str]
    folder: str | None
    environment: dict[str, str]
    time_limit: float

    def run(self, instance_text: str) -> str:
        """The program's standard output."""
        adopt_orphans()
        (scratch := scratch_path()).mkdir(mode=0o700)
        try:
            given, out, errors = (scratch / name for name in ("instance.json", "out", "errors"))
            given.write_text(instance_text)
            if status := self._wait(given, out, errors):
                last_words = errors.read_text(errors="replace").strip().splitlines()[-1:]
                said = "".join(f": {line.replace(f'{scratch}/', '')[:200]}" for line in last_words)
                raise Fault("crash", f"exit status {status}{said}")
            return out.read_text("utf-8-sig", errors="replace")
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def _wait(self, given: Path, out: Path, errors: Path) -> int:
        deadline = time.monotonic() + self.time_limit
        # Files, not pipes: a child left running in the background would hold a pipe open.
        with given.open("rb") as stdin, out.open("wb") as stdout, errors.open("wb") as stderr:
            try:
                process = subprocess.Popen(
                    [word.replace("{}", str(given)) for word in self.words],
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    cwd=self.folder,
                    env=self.environment,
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
                    raise Fault("hang", f"no answer in {self.time_limit:g} s")
                time.sleep(0.002)
        finally:
            end_descendants(process.pid)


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
