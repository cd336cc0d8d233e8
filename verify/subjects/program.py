"""Any program as the solver under test. No shell is involved."""

import os
import re
import shlex
import shutil
import signal
import tempfile
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from subprocess import Popen
from typing import Any, NamedTuple, cast

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.graphs import node_link
from rftfl.model.formats.json_text import parse_json
from rftfl.model.instance import Instance
from rftfl.running.checkpoint import digest_of_files
from rftfl.running.keeper import adopt_orphans, end_descendants, scratch_path
from rftfl.running.worker import WorkerDied, once, stream
from rftfl.verify.subjects.reply import Failures, Fault, Reply, as_reply
from rftfl.verify.subjects.watch import UNRESTRAINED, Restraint, Watch

MOST_OUTPUT = 64 * 2**20
SOLUTION = "{solution}"
# The exit status of `timeout`, when it has ended its command.
_TIMED_OUT = 124


class Ran(NamedTuple):
    """A program's exit status, what it printed, and what it wrote as its solution.

    If it passed a limit and was stopped, `overrun` says which.
    """

    status: int
    output: str
    errors: str
    solution: str
    seconds: float = 0
    overrun: Fault | None = None

    @property
    def was_stopped(self) -> bool:
        """By us, by `timeout` or by `ulimit -t`, so that its last words may be cut short."""
        return self.overrun is not None or self.status in (_TIMED_OUT, -signal.SIGXCPU)

    def reply(self, read: Callable[["Ran"], Reply]) -> Reply:
        """What `read` makes of it, with the program's own time."""
        try:
            return replace(read(self), seconds=self.seconds).despite(self.overrun)
        except Fault as fault:
            fault.seconds = self.seconds
            raise

    def check_status(self, good: Collection[int] = (0,)) -> None:
        if self.overrun:
            raise self.overrun
        if self.status not in good:
            last_words = "".join(f": {s[:200]}" for s in self.errors.strip().splitlines()[-1:])
            raise Fault("crash", f"exit status {self.status}{last_words}")


@dataclass(frozen=True)
class Program:
    """`{}` in `command` stands for the instance file, which is also its standard input."""

    command: str
    folder: str = field(default_factory=os.getcwd)
    restraint: Restraint = UNRESTRAINED

    def prepare(self) -> None:
        if not shutil.which(self._words()[0]):
            raise InputError(f"--command: cannot find or run {quoted(self._words()[0])}")

    def ask(self, instance: Instance, time_limit: float, failures: Failures = None) -> Reply:
        return self.run("json", node_link.write(instance), time_limit).reply(self._read)

    def _read(self, ran: Ran) -> Reply:
        """What it says counts before its exit status."""
        text = ran.solution if SOLUTION in self.command else ran.output
        # One that is stopped may have printed each better set, and be cut short in the last.
        earlier = re.findall(r"^\{.*", text, re.MULTILINE) if ran.was_stopped else []
        for candidate in reversed([*earlier[-2:], text]):
            try:
                return json_reply(candidate)
            except Fault as fault:
                unreadable = fault
        if ran.was_stopped and not ran.overrun:
            return Reply(None, status="unknown")
        ran.check_status()
        raise unreadable

    def run(self, kind: str, text: str, time_limit: float) -> Ran:
        """Run it on a file of this `kind`."""
        try:
            run = self.launch(time_limit).run
            (ran,) = stream(once, run, kind, text, libraries=(type(self).__module__,))
        except WorkerDied as death:
            raise Fault("crash", str(death)) from None
        return cast(Ran, ran)

    def launch(self, time_limit: float) -> "Launch":
        folder = self.folder if os.path.isdir(self.folder) else None
        return Launch(self._words(), folder, dict(os.environ), time_limit, self.restraint)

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
class Launch:
    """One run of a program, from a worker that has no other children to mistake for its own."""

    words: list[str]
    folder: str | None
    environment: dict[str, str]
    time_limit: float
    restraint: Restraint

    def run(self, kind: str, text: str) -> Ran:
        adopt_orphans()
        (scratch := scratch_path()).mkdir(mode=0o700)
        try:
            given, solution = scratch / f"instance.{kind}", scratch / "solution.sol"
            given.write_text(text)
            places = {"{}": given, SOLUTION: solution} | (
                {} if kind == "json" else {f"{{{kind}}}": given}
            )
            words = [
                re.sub(r"\{\w*\}", lambda found: str(places.get(found[0], found[0])), word)
                for word in self.words
            ]
            out, errors = scratch / "out", scratch / "errors"
            watch = Watch(self.time_limit, self.restraint)
            status, seconds = self._wait(words, given, out, errors, watch), watch.seconds
            check_room(scratch)
            said = _text(errors).replace(f"{scratch}/", "")
            return Ran(status, _text(out), said, _text(solution), seconds, watch.overrun)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def start(self, words: list[str], stdin: Any, stdout: Any, stderr: Any) -> Popen[bytes]:
        try:
            return Popen(
                words,
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                cwd=self.folder,
                env=self.environment,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"--command: cannot run it: {error.strerror}") from None

    def _wait(self, words: list[str], given: Path, out: Path, errors: Path, watch: Watch) -> int:
        # Files, not pipes: a child left running in the background would hold a pipe open.
        with given.open("rb") as stdin, out.open("wb") as stdout, errors.open("wb") as stderr:
            process = self.start(words, stdin, stdout, stderr)
        try:
            while True:
                status = process.poll()
                if out.stat().st_size + errors.stat().st_size > MOST_OUTPUT:
                    raise Fault("unreadable", f"more than {MOST_OUTPUT >> 20} MB of output")
                if status is not None:
                    return status
                if watch.must_kill():
                    return -signal.SIGKILL
                time.sleep(0.002)
        finally:
            end_descendants(process.pid)


def check_room(folder: Path | None = None) -> None:
    """Raise OSError if the disk is full, since a program is not to blame for what it lost then."""
    try:
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b" ")
    except OSError as error:
        raise OSError(error.errno, error.strerror, tempfile.gettempdir()) from None


def _text(file: Path) -> str:
    if not file.is_file():
        return ""
    if file.stat().st_size > MOST_OUTPUT:
        raise Fault("unreadable", f"more than {MOST_OUTPUT >> 20} MB of output")
    return file.read_text("utf-8-sig", errors="replace")


def json_reply(output: str) -> Reply:
    """The output is one JSON object, or ends with one on a line of its own after a log."""
    for text in (output, output.strip().rpartition("\n")[2]):
        try:
            said = parse_json(text)
        except InputError:
            continue
        if isinstance(said, dict):
            return as_reply(said)
    raise Fault("unreadable", f"expected a JSON object, and it printed {quoted(output.strip())}")
