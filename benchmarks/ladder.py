"""The preset `ladder` against HiGHS, SCIP and CP-SAT, with the limit and the times in CPU seconds.

Wall time would make a busy machine's figures useless. One solver runs at a time, and each run is
kept in the folder, so an interrupted measurement resumes.
"""

import argparse
import hashlib
import json
import os
import shlex
import signal
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

import rftfl
from rftfl.model.formats.files import write_atomically
from rftfl.report.grades import save_grades
from rftfl.running.runner import Runner
from rftfl.verify.sets.grading import grade, name_of
from rftfl.verify.subjects.known_solvers import KnownSolver, known_solver
from rftfl.verify.subjects.program import Ran
from rftfl.verify.subjects.reply import Fault

from common import row, table

SOLVERS, SECONDS, SECONDS_TO_STOP = ("highs", "scip", "cpsat"), 30, 2


@dataclass(frozen=True, kw_only=True)
class OnCpuTime(KnownSolver):
    runs: Path

    def _run(self, text, time_limit, options):
        kept = self.runs / f"{self.name}-{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
        if not kept.exists():
            with tempfile.TemporaryDirectory() as folder:
                write_atomically(kept, json.dumps(self._measured(text, time_limit, Path(folder))))
        run = json.loads(kept.read_text())
        overrun = Fault("hang", f"no answer in {time_limit} s") if run["stopped"] else None
        said = (run[key] for key in ("status", "output", "errors", "solution", "seconds"))
        return Ran(*said, overrun)

    def _measured(self, text, limit, folder):
        model, solution = folder / f"model.{self.kind}", folder / "solution"
        model.write_text(text)
        places = {f"{{{self.kind}}}": model, "{solution}": solution}
        words = [places.get(word, word) for word in shlex.split(self._command(()))]
        with (folder / "output").open("w") as out, (folder / "errors").open("w") as errors:
            process = psutil.Popen(words, stdout=out, stderr=errors, start_new_session=True)
        stopped = False
        try:
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                used = sum(process.cpu_times()[:2])
                if used > limit + SECONDS_TO_STOP:
                    process.kill()
                elif used > limit and not stopped:
                    process.send_signal(signal.SIGINT)
                    stopped = True
                time.sleep(0.05)
        except KeyboardInterrupt:
            process.kill()
            raise
        _, status, usage = ended
        solution.touch()
        return {
            "status": os.waitstatus_to_exitcode(status),
            **{name: (folder / name).read_text() for name in ("output", "errors", "solution")},
            "seconds": usage.ru_utime + usage.ru_stime,
            "stopped": stopped,
        }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the set, the runs, the CSV and the plots")
    folder = parser.parse_args().folder
    if not (folder / "set" / "manifest.json").exists():
        rftfl.generate(folder / "set", preset="ladder")
    (runs := folder / "runs").mkdir(exist_ok=True)
    subjects = [OnCpuTime(**vars(known_solver(name)), runs=runs) for name in SOLVERS]
    every = grade(folder / "set", subjects, SECONDS, None, Runner())
    save_grades(every, folder, "svg")
    counts = ("solved", "proved", "imprecise", "wrong", "crashed")
    table("Solver", *map(str.title, counts), "Shifted geometric mean, s", "PAR-2, s")
    for grades in every:
        figures = grades.shifted_geometric_mean, grades.par2
        row(name_of(grades), *(getattr(grades, count) for count in counts), *figures)
