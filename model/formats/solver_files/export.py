"""The table of solver formats."""

import math
from functools import cached_property

from rftfl.model.errors import InputError, choose
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.json_text import json_text
from rftfl.model.formats.solver_files.mip import lp_lines, mps_lines, opb_lines
from rftfl.model.formats.solver_files.programme import Model, build_model
from rftfl.model.formats.solver_files.smtlib import smt2_lines
from rftfl.model.instance import Instance

_OPTIMISING = {"lp": lp_lines, "mps": mps_lines, "opb": opb_lines}
SOLVER_FORMATS = dict.fromkeys(("smt2", *_OPTIMISING))


class Export:
    """One instance for other solvers. `answer` is what is known of it against its budget."""

    def __init__(self, instance: Instance, answer: str = "unknown") -> None:
        self.instance, self.answer = instance, answer

    @cached_property
    def _model(self) -> Model:
        return build_model(self.instance.network)

    def text(self, kind: str) -> str:
        choose(SOLVER_FORMATS, kind, "solver format")
        budget = self.instance.budget
        if kind == "smt2" and budget is None:
            raise InputError(
                "SMT-LIB states a decision, so it needs a budget; give one with --budget"
            )
        model = self._model
        comments = [
            f"Robust fault-tolerant facility location with alpha = {self.instance.alpha}.",
            f"x1..x{len(self.instance.nodes)} open the nodes, in the order of the instance file.",
            f"The objective is {model.scale} times the cost.",
        ]
        if kind == "smt2":
            lines = smt2_lines(
                model, comments, math.floor((budget or 0) * model.scale), self.answer
            )
        else:
            lines = _OPTIMISING[kind](model, comments)
        return "\n".join(lines) + "\n"

    def variable_map(self) -> str:
        """JSON: the node that each variable opens, and the objective's scale."""
        variables = {f"x{j}": node for j, node in enumerate(self.instance.nodes, 1)}
        return json_text({"objective_scale": self._model.scale, "open": variables})

    def rounding_warning(self, kind: str) -> str | None:
        largest = max(self._model.largest_number(), sum(self._model.objective.values()))
        if kind == "smt2" or largest <= LARGEST_EXACT_DOUBLE:
            return None
        return (
            f"the {kind} model has numbers past 2^53, which a double cannot hold; every digit is "
            "written, but a floating-point solver will round them"
        )
