import os

import pytest

from rftfl.running.runner import Runner
from rftfl.running.worker import WorkerDied

import remote


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_keep_their_order_and_progress_counts_up(jobs):
    seen = []
    runner = Runner(jobs, lambda done, total: seen.append((done, total)))
    assert runner.map(remote.square, range(9)) == [k * k for k in range(9)]
    assert seen == [(k, 9) for k in range(10)]


def test_the_work_of_a_dead_worker_is_done_again(tmp_path):
    assert Runner(2).map(remote.die_once, [tmp_path / "a", tmp_path / "b"]) == ["survived"] * 2


def test_work_that_always_kills_its_worker_is_given_up():
    with pytest.raises(WorkerDied):
        Runner(2).map(os._exit, [1, 1])
