"""Fuzzing throughput on small cases, with one process and with two."""

from common import command, row, table

EXAMPLES = 20_000

if __name__ == "__main__":
    table("Jobs", "Whole command, s", "Cases a second", "Ratio to one job")
    times = []
    for jobs in (1, 2):
        report, seconds, _ = command(
            "fuzz", "--examples", EXAMPLES, "--max-nodes", 10, "--jobs", jobs
        )
        assert report["ok"]
        times.append(seconds)
        row(jobs, seconds, round(EXAMPLES / seconds), times[0] / seconds)
