"""Signals, escaping children, and faults of the machine."""

import os
import shlex
import signal
import subprocess
import sys
import time

import psutil
import pytest
from distributed import LocalCluster

import rftfl
from rftfl.running import cluster

from commands import EXAMPLES, run

RFTFL = [sys.executable, "-m", "rftfl"]
# It leaves a daemon with a session of its own, no parent and no environment.
SOLVER = """
import os, subprocess, time
def solve(graph):
    subprocess.run(["sh", "-c", "setsid sleep 600 & echo $! >> {pids}"], env={{"PATH": os.defpath}})
    with open("{pids}", "a") as pids:
        print(os.getpid(), file=pids)
    time.sleep({seconds})
    return list(graph)
if __name__ == "__main__":
    solve([])
"""


def subject(folder, kind, seconds):
    (folder / "escaping.py").write_text(SOLVER.format(pids=folder / "pids", seconds=seconds))
    if kind == "--solver":
        return [kind, f"{folder / 'escaping.py'}:solve"]
    return [kind, shlex.join([sys.executable, str(folder / "escaping.py"), "{}"])]


def started(folder):
    return [int(pid) for pid in (folder / "pids").read_text().split()]


def alive(pids):
    return [
        p.pid
        for p in psutil.process_iter(["status"])
        if p.pid in pids and p.info["status"] != "zombie"
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")
@pytest.mark.slow
class TestNothingOutlivesARun:
    @pytest.mark.parametrize("kind", ["--solver", "--command"])
    def test_after_a_normal_run(self, tmp_path, kind):
        run("fuzz", *subject(tmp_path, kind, 0), "--examples", 1, "--out", tmp_path / "out")
        assert (len(started(tmp_path)) >= 2, alive(started(tmp_path))) == (True, [])

    @pytest.mark.parametrize(
        ("number", "kind", "jobs"),
        [
            (signal.SIGTERM, "--command", 1),
            (signal.SIGHUP, "--command", 2),
            (signal.SIGTERM, "--solver", 2),
            (signal.SIGKILL, "--command", 1),
        ],
    )
    def test_after_a_signal(self, tmp_path, number, kind, jobs):
        (scratch := tmp_path / "tmp").mkdir()
        (tmp_path / "pids").touch()
        line = [
            *RFTFL,
            "fuzz",
            *subject(tmp_path, kind, 600),
            "--time-limit",
            "600",
            f"--jobs={jobs}",
        ]
        environment = os.environ | {"TMPDIR": str(scratch)}
        with (
            subprocess.Popen(["sleep", "600"]) as bystander,
            subprocess.Popen(line, cwd=tmp_path, env=environment) as fuzzing,
        ):
            while fuzzing.poll() is None and len(started(tmp_path)) < 2 * jobs:
                time.sleep(0.02)
            fuzzing.send_signal(number)
            status, spared = fuzzing.wait(), bystander.poll() is None
            bystander.kill()
        deadline = time.monotonic() + 60 * (number == signal.SIGKILL)
        while list(scratch.iterdir()) and time.monotonic() < deadline:
            time.sleep(0.02)
        assert (status, spared) == (-number, True)
        assert (alive(started(tmp_path)), list(scratch.iterdir())) == ([], [])


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize(
    "line",
    [
        ["solve", EXAMPLES / "valley.json"],
        ["check", "partition", "--items=1", "--json"],
        ["--help"],
    ],
)
@pytest.mark.slow
def test_a_full_standard_output_is_one_line_and_exit_2(line):
    with open("/dev/full", "w") as full:
        ran = subprocess.run([*RFTFL, *line], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ran.returncode, ran.stderr.count("\n"), "standard output" in ran.stderr) == (2, 1, True)


def test_a_bug_of_ours_is_not_a_failed_check(monkeypatch):
    monkeypatch.setattr(rftfl.api, "solve", lambda *_, **__: 1 // 0)
    ran = run("solve", EXAMPLES / "valley.json")
    assert (ran.status, "a bug in rftfl" in ran.err) == (2, True)


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    )


def test_a_cluster_without_workers_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "_SECONDS_WITHOUT_WORKERS", 1)
    with local_cluster(0) as empty:
        ran = run("fuzz", "--scheduler", empty.scheduler_address, "--out", tmp_path)
    assert (ran.status, ran.err.count("has no workers")) == (2, 2)


@pytest.mark.slow
def test_a_lost_scheduler_is_one_line_and_exit_2(tmp_path):
    with local_cluster(1) as lost:
        line = [
            "fuzz",
            "--scheduler",
            lost.scheduler_address,
            "--examples=100000",
            "--out",
            tmp_path,
        ]
        fuzzing = subprocess.Popen([*RFTFL, *line], stderr=subprocess.PIPE, text=True)
        while fuzzing.poll() is None and not list(tmp_path.iterdir()):
            time.sleep(0.05)
    said = fuzzing.communicate()[1]
    assert (fuzzing.returncode, said.count("error:"), "Traceback" in said) == (2, 1, False), said
