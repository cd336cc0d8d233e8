"""Runs that are killed, and runs on a real Dask cluster on this machine."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from distributed import LocalCluster

import rftfl
from rftfl.model.formats.json_text import plain
from rftfl.running.checkpoint import Checkpoint
from rftfl.running.runner import Runner

import remote

SMALL = {"max_nodes": 8, "examples": 400}


@pytest.fixture(scope="module")
def undisturbed():
    return rftfl.fuzz(**SMALL)


def test_a_checkpoint_skips_what_is_done_and_survives_a_torn_line(tmp_path):
    checkpoint = Checkpoint(tmp_path, "squares")
    checkpoint.record(1, "kept")
    with checkpoint.path.open("a") as file:
        file.write('\n[2, "to')
    with pytest.warns(rftfl.InputNote, match="resuming"):
        assert Runner().map(remote.square, range(4), checkpoint) == [0, "kept", 4, 9]
    assert checkpoint.load() == {0: 0, 1: "kept", 2: 4, 3: 9}
    assert Checkpoint(tmp_path, "cubes").load() == {}


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_result(tmp_path, undisturbed):
    line = [sys.executable, "-m", "rftfl", "fuzz", "--max-nodes", "8", "--examples", "400"]
    line += ["--out", tmp_path, "--json"]
    with subprocess.Popen([*line, "--jobs", "2"]) as first:
        while first.poll() is None and not any(f.stat().st_size for f in tmp_path.iterdir()):
            time.sleep(0.01)
        first.kill()
    second = subprocess.run(line, capture_output=True, text=True)
    assert "resuming" in second.stderr
    assert json.loads(second.stdout) == plain(undisturbed)
    assert list(tmp_path.iterdir()) == []


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    ) as running:
        yield running


@pytest.mark.slow
def test_a_worker_killed_mid_run_changes_nothing(cluster, undisturbed):
    killed = []

    def kill_one(done, total):
        if done >= 3 and not killed:
            killed.append(cluster.workers[0].pid)
            os.kill(killed[0], signal.SIGKILL)

    report = rftfl.fuzz(**SMALL, scheduler=cluster.scheduler_address, on_progress=kill_one)
    assert killed
    assert report == undisturbed


def test_check_runs_on_the_cluster(cluster):
    sources = [rftfl.Source("subset-sum", [3, 5], target) for target in (5, 6)]
    options = {"method": "z3"}
    spread = rftfl.check(sources, scheduler=cluster.scheduler_address, **options)
    assert spread == rftfl.check(sources, **options)
