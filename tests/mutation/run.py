"""Mutation testing of the code whose word becomes a bound or a verdict: `make mutants`.

    python tests/mutation/run.py [--jobs N] [--only TEXT] [GROUP ...]

groups.toml lists the files with their tests, and harmless.toml the faults that cannot change an
answer, with the reason. The run fails if any other fault passes the tests.

mutmut skips decorated functions, which here is every kernel, and compiling each mutant would take
many seconds. So numba is switched off for them. The tests are collected once, and each mutant is a
forked process that stops at the first test that fails.
"""

import argparse
import importlib
import os
import resource
import signal
import sys
import time
import tomllib
from collections import Counter
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from mutants import mutants_of, switch_on, written_by_hand

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# A forked process ends with the number of the test that failed, or with one of these.
SURVIVED, BROKEN = 250, 251


def passes(test):
    """The fixtures of its module stay set up for the next test."""
    test.session._setupstate.teardown_exact(test)
    return all(report.passed for report in runtestprotocol(test, False, test.parent))


class Hunt:
    """A pytest plugin that runs the collected tests once as they are, and then on each mutant."""

    def __init__(self, mutants, jobs):
        self.mutants, self.jobs, self.survivors = mutants, jobs, []

    def pytest_runtestloop(self, session):
        for file in {mutant.file for mutant in self.mutants}:
            importlib.import_module(
                ".".join(("rftfl", *file.relative_to(ROOT).with_suffix("").parts))
            )
        self.tests, self.seconds = session.items, []
        for test in self.tests:
            started = time.process_time()
            if not passes(test):
                pytest.exit(f"{test.nodeid} does not pass even without a fault")
            self.seconds.append(time.process_time() - started)
        print(f"{len(self.tests)} tests pass in {sum(self.seconds):.1f} s", flush=True)
        importlib.import_module("rftfl.running.worker").dismiss_idle_workers()
        # If forking alone made a test fail, every mutant would seem to be killed.
        unchanged = self.mutants[0]._replace(source=self.mutants[0].file.read_text())
        control = os.fork() or self._try(unchanged, range(len(self.tests)))
        if os.waitstatus_to_exitcode(os.waitpid(control, 0)[1]) != SURVIVED:
            pytest.exit("the tests fail in a forked process even without a fault")
        # The tests that have killed most in a file go first there.
        kills, running, waiting = Counter(), {}, self.mutants[::-1]
        while waiting or running:
            if waiting and len(running) < self.jobs:
                mutant = waiting.pop()
                order = sorted(range(len(self.tests)), key=lambda k: -kills[mutant.file, k])
                running[os.fork() or self._try(mutant, order)] = mutant
                continue
            process, status = os.wait()
            if (mutant := running.pop(process, None)) is None:
                continue
            if (code := os.waitstatus_to_exitcode(status)) == BROKEN:
                pytest.exit(f"could not switch on {mutant.name}")
            kills[mutant.file, code] += 1
            if code == SURVIVED:
                self.survivors.append(mutant)
                print(f"{mutant.file.relative_to(ROOT)}:{mutant.line}: {mutant.name}", flush=True)
        return True

    def _try(self, mutant, order):
        """In the forked process. A test that spins is ended by the timer's signal."""
        code = BROKEN
        try:
            switch_on(mutant)
            resource.setrlimit(resource.RLIMIT_DATA, (3 * 2**30, 3 * 2**30))
            for k in order:
                code = k % SURVIVED
                signal.setitimer(signal.ITIMER_PROF, 1 + 10 * self.seconds[k])
                self.tests[k]._repr_failure_py = lambda *_, **__: ""  # A traceback takes long.
                if not passes(self.tests[k]):
                    break
            else:
                code = SURVIVED
        finally:
            os._exit(code)


def faults_of(group):
    def file(name):
        return ROOT / group["folder"] / f"{name}.py"

    faults = [written_by_hand(file(name), *change) for name, *change in group.get("by_hand", [])]
    for name, *functions in map(str.split, group["files"]):
        faults += [m for m in mutants_of(file(name)) if m.function in (functions or [m.function])]
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("groups", nargs="*")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--only", action="append", help="text in a mutant's file or name")
    options = parser.parse_args()
    os.environ |= {"RFTFL_MUTANTS": "1", "OPENBLAS_NUM_THREADS": "1"}
    groups = tomllib.loads((HERE / "groups.toml").read_text())
    harmless = tomllib.loads((HERE / "harmless.toml").read_text())
    failed = False
    for name in options.groups or groups:
        # Each group starts afresh, since OR-Tools and HiGHS cannot share a process.
        process = os.fork() or os._exit(hunt(name, groups[name], harmless.get(name, []), options))
        failed |= os.waitpid(process, 0)[1] != 0
    sys.exit(failed)


def hunt(name, group, harmless, options):
    os.environ["NUMBA_DISABLE_JIT"] = "1" if group.get("has_kernels") else "0"
    faults = faults_of(group)
    labels = {fault: f"{fault.file.name} {fault.name}" for fault in faults}
    excused = set()
    for entry in (entry for reason in harmless for entry in reason["faults"]):
        whole = entry.removesuffix("*") if entry.endswith(": *") else None
        found = {f for f, x in labels.items() if x == entry or (whole and x.startswith(whole))}
        if not found:
            print(f"harmless.toml names a fault that {name} does not have: {entry}", flush=True)
            return 1
        excused |= found
    tried = [fault for fault in faults if fault not in excused]
    tried = [f for f in tried if any(text in labels[f] for text in options.only or [""])]
    if not tried:
        return 0
    plugin = Hunt(tried, options.jobs)
    arguments = ["-qq", "-s", "-p", "no:cacheprovider", "-p", "no:hypothesispytest"]
    arguments += ["-m", "not slow", "-k", group.get("select", "")]
    status = pytest.main([*arguments, *(f"{ROOT}/{test}" for test in group["tests"])], [plugin])
    killed = len(tried) - len(plugin.survivors)
    if not status:
        print(f"{name}: {killed} of {len(tried)} killed, {len(excused)} harmless", flush=True)
    return int(bool(status or plugin.survivors))


if __name__ == "__main__":
    main()
