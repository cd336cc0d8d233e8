"""The time of `rftfl reproduce`, beside an earlier release: with nothing compiled, and again."""

import argparse
import os
import tempfile

from common import add_release_option, command, row, table


def first_and_second_run(release=None):
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder
        runs = [command("reproduce", "--out", folder, release=release) for _ in range(2)]
    assert all(report["ok"] for report, _, _ in runs)
    return len(runs[0][0]["claims"]), runs[0][1], runs[1][1]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_release_option(parser)
    release = parser.parse_args().release
    table("Version", "Claims", "First run, s", "Later runs, s")
    row("this one", *(ours := first_and_second_run()))
    if release:
        row("the release", *(theirs := first_and_second_run(release)))
        row("ratio", "", ours[1] / theirs[1], ours[2] / theirs[2])
