"""Fuzzing throughput on small cases, with one process and with two."""

from statistics import median

from common import command, row, table

EXAMPLES, ROUNDS = 10_000, 3


def seconds_with(jobs):
    report, seconds, _ = command("fuzz", "--examples", EXAMPLES, "--max-nodes", 10, "--jobs", jobs)
    assert report["ok"]
    return seconds


if __name__ == "__main__":
    # The two take turns, so that a machine's drifting speed falls on both.
    rounds = [(seconds_with(1), seconds_with(2)) for _ in range(ROUNDS)]
    table("Round", "Cases a second, one job", "Two jobs", "Ratio")
    for number, (one, two) in enumerate(rounds, 1):
        row(number, round(EXAMPLES / one), round(EXAMPLES / two), one / two)
    one, two = (median(column) for column in zip(*rounds, strict=True))
    row("median", round(EXAMPLES / one), round(EXAMPLES / two), one / two)
