"""The presets against real solvers and our own `auto`, and every wrong answer that they give."""

import argparse
import tempfile

import rftfl

from common import row, table

SOLVERS = ("highs", "scip", "cpsat", "z3")
NOTED = ("wrong", "imprecise", "unrepresentable", "crashed")


def cell(grades):
    counts = (
        f"{getattr(grades, verdict)} {verdict}" for verdict in NOTED if getattr(grades, verdict)
    )
    return ", ".join((str(grades.proved), *counts))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("presets", nargs="+")
    parser.add_argument("--count", type=int, help="instances of each, if not the preset's own")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    table("Preset", "Instances", *SOLVERS, "`auto`")
    faults = []
    for preset in options.presets:
        with tempfile.TemporaryDirectory() as folder:
            made = rftfl.generate(folder, preset=preset, count=options.count, jobs=options.jobs)
            every = rftfl.compare(folder, SOLVERS, jobs=options.jobs)
            every += (rftfl.grade(folder, jobs=options.jobs),)
        row(f"`{preset}`", made.instances, *map(cell, every))
        faults += [
            (grades.subject, preset, mark.file, mark.verdict, mark.detail)
            for grades in every
            for mark in grades.results
            if mark.verdict in ("wrong", "imprecise", "crashed")
        ]
    table("Solver", "Preset", "File", "Verdict", "Detail")
    for fault in faults:
        row(*fault)
