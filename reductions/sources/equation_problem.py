"""Systems of equations as a problem: drawn, shrunk, solved and read."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from rftfl.model.chance import Between, one_of
from rftfl.model.errors import InputError, at
from rftfl.model.simpler_numbers import simpler_lists
from rftfl.reductions.sources.builtin import BuiltinProblem, SourceFile, SourceSolution
from rftfl.reductions.sources.equation_files import equations_from_text
from rftfl.reductions.sources.equations import Equations
from rftfl.reductions.sources.solver import solve_system


def planted_system(table: list[list[int]], subset: Sequence[int], row: int, off: int) -> Equations:
    """`subset` meets every target but that of `row`, which is moved by `off`."""
    sums = [sum(entries[k] for k in subset) for entries in table]
    return Equations(table, [max(s + off, 0) if k == row else s for k, s in enumerate(sums)])


class EquationProblem(BuiltinProblem):
    def drawn(self, between: Between, size: int, fractions: bool = False) -> Equations:
        """One to three equations with a planted solution, one target off by one, or arbitrary."""
        rows, largest = between(1, 3), one_of(between, (1, 3, 20, 1000))
        count = between(1, min(size, 12 // rows))
        table = [[between(0, largest) for _ in range(count)] for _ in range(rows)]
        chosen = [k for k in range(count) if between(0, 1)]
        if (off := one_of(between, (0, 1, 0, -1, None))) is None:
            return Equations(table, [between(0, sum(row) + 2) for row in table])
        return planted_system(table, chosen, between(0, rows - 1), off)

    def closest(self, source: Equations, method: str) -> SourceSolution:
        return solve_system(source, method)

    def from_json(self, entry: Any) -> Equations:
        return Equations.from_json(entry)

    def read(self, file: SourceFile) -> list[Equations]:
        if file.target is not None or file.options.first is not None:
            raise InputError("a system has its own targets, so --target and --first do not apply")
        systems = []
        for place, entry in file.entries:
            with at(place):
                systems.append(Equations.from_json(entry, entry.get("name") or file.name_of(place)))
        return systems or [equations_from_text(file.uncommented, file.name)]

    def simpler(self, source: Equations) -> Iterator[Equations]:
        table = [[*row, target] for row, target in zip(source.rows, source.targets, strict=True)]
        candidates = [table[:k] + table[k + 1 :] for k in range(len(table))]
        for i in range(len(source.rows[0])):
            for x in (0, 1):  # Without the variable, as if it had this value.
                candidates.append([[*r[:i], *r[i + 1 : -1], r[-1] - x * r[i]] for r in table])
        width = len(table[0])
        for values in simpler_lists([value for row in table for value in row], ()):
            candidates.append(
                [list(map(int, values[k : k + width])) for k in range(0, len(values), width)]
            )
        for rows in candidates:
            with suppress(InputError):
                yield Equations([row[:-1] for row in rows], [row[-1] for row in rows])
