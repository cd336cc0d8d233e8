"""`--method cpsat` on graphs with cycles, against a tuned CP-SAT model and an earlier release."""

import argparse

import rftfl

import cpsat
from common import (
    CHEAP,
    DEAR,
    add_release_option,
    peer_seconds,
    random_tree,
    row,
    solve_command,
    span,
    table,
    timed,
    with_chords,
)

SECONDS = 30
FAMILIES = [(100, CHEAP, 1), (200, CHEAP, 1), (30, DEAR, 1), (40, CHEAP, 2)]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_release_option(parser)
    release = parser.parse_args().release
    rftfl.solve(random_tree(5, CHEAP, 0), method="cpsat")
    table("Nodes", "Opening cost", "Alpha", "`cpsat`, s", "The peer, s", "The release's gap")
    for size, costs, alpha in FAMILIES:
        graphs = [with_chords(random_tree(size, costs, s, alpha), size // 4, s) for s in range(3)]
        cells = []
        for graph in graphs:
            best, ours = timed(rftfl.solve, graph, method="cpsat")
            assert best.status == "optimal"
            cells.append(
                (
                    f"{ours:.2f}",
                    "{}{:.2f}".format(*peer_seconds(cpsat.optimum, graph, SECONDS, best.cost)),
                )
            )
        gap = ""
        if release:
            old = solve_command(graphs[0], "--time-limit", 10, release=release)[0]
            gap = f"{1 - old['lower_bound'] / old['cost']:.1%}"
        row(
            size,
            span(costs),
            alpha,
            *(" / ".join(column) for column in zip(*cells, strict=True)),
            gap,
        )
