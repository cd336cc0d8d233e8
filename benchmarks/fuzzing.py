"""Fuzzing throughput on small cases: with one process, with two, and in an earlier release."""

import argparse
from statistics import median

from common import add_release_option, command, row, table

EXAMPLES, ROUNDS = 3000, 3


def rate(jobs, release=None):
    line = ("fuzz", "--examples", EXAMPLES, "--max-nodes", 10, "--jobs", jobs)
    report, seconds, _ = command(*line, release=release)
    assert report["ok"]
    return EXAMPLES / seconds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_release_option(parser)
    release = parser.parse_args().release
    # They take turns, so that a machine's drifting speed falls on all.
    rounds = [(rate(1), rate(2), rate(1, release) if release else 0) for _ in range(ROUNDS)]
    one, two, old = (median(column) for column in zip(*rounds, strict=True))
    table("Cases a second, one job", "Two jobs", "The release, one job", "Ratio to it")
    row(round(one), round(two), *((round(old), one / old) if release else ("", "")))
