"""Help that lists the entries of a table. A table is imported only once its help is asked for."""

import re
from importlib import import_module
from typing import Any

from typer.core import TyperCommand

_TABLES = {
    "<methods>": "rftfl.solver.methods:METHODS",
    "<variants>": "rftfl.reductions.variants:VARIANTS",
    "<problems>": "rftfl.reductions.sources.table:PROBLEMS",
    "<writers>": "rftfl.model.formats.graphs:WRITERS",
    "<known solvers>": "rftfl.verify.subjects.known_solvers:KNOWN_SOLVERS",
    "<solver formats>": "rftfl.model.formats.solver_files.export:SOLVER_FORMATS",
}


class CommandWithListings(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        parameter: Any
        for parameter in self.params:
            parameter.help = re.sub("|".join(_TABLES), _listing, parameter.help or "")
        super().format_help(ctx, formatter)


def _listing(placeholder: re.Match[str]) -> str:
    module, name = _TABLES[placeholder[0]].split(":")
    *others, last = getattr(import_module(module), name)
    return f"{', '.join(others)} or {last}"
