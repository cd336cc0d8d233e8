import os
import time

import pytest

from rftfl.running.worker import WorkerDied, once, stream

import remote


def test_a_child_that_overruns_is_killed():
    reports = stream(remote.count_then_hang, deadline=time.monotonic() + 3)
    child = next(reports)
    with pytest.raises(TimeoutError):
        next(reports)
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


def test_exceptions_and_deaths_reach_the_caller():
    with pytest.raises(ValueError, match="invalid literal"):
        list(stream(once, int, "x"))
    with pytest.raises(WorkerDied, match="status 7"):
        list(stream(once, os._exit, 7))
    assert list(stream(once, remote.square, 5)) == [25]
