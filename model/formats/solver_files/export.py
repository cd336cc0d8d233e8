"""The table of solver formats."""

import math
from collections.abc import Sequence
from functools import cached_property

from rftfl.model.errors import InputError, choose
from rftfl.model.exact import LARGEST_EXACT_DOUBLE
from rftfl.model.formats.json_text import json_text
from rftfl.model.formats.solver_files.dimacs import cnf_lines, wcnf_lines
from rftfl.model.formats.solver_files.linear import Model
from rftfl.model.formats.solver_files.mip import (
    in_bits,
    largest_opb_sum,
    lp_lines,
    mps_lines,
    opb_lines,
)
from rftfl.model.formats.solver_files.programme import build_model, build_partial_model
from rftfl.model.formats.solver_files.smtlib import smt2_lines
from rftfl.model.instance import Instance, Node

_OPTIMISING = {"lp": lp_lines, "mps": mps_lines, "opb": opb_lines, "wcnf": wcnf_lines}
SOLVER_FORMATS = dict.fromkeys(("smt2", "lp", "mps", "opb", "cnf", "wcnf"))
# Those that ask about the budget, with their names.
DECIDING = {"smt2": "SMT-LIB", "cnf": "CNF"}
OF_CLAUSES = ("cnf", "wcnf")
IN_BITS = ("opb", *OF_CLAUSES)


class Export:
    """One instance for other solvers. `answer` is what is known of it against its budget.

    With `failures` the model holds only those. The caller must know that they decide the optimum.
    """

    def __init__(
        self,
        instance: Instance,
        answer: str = "unknown",
        failures: Sequence[Sequence[Node]] | None = None,
    ) -> None:
        self.instance, self.answer, self.failures = instance, answer, failures
        self.scale = instance.network.unit.denominator

    @cached_property
    def _model(self) -> Model:
        if self.failures is None:
            return build_model(self.instance.network)
        failures = [tuple(self.instance.indices(failed)) for failed in self.failures]
        return build_partial_model(self.instance.network, failures)

    @cached_property
    def _in_bits(self) -> Model:
        return in_bits(self._model)[0]

    def model(self, kind: str) -> Model:
        """The model as a file of this kind has it. Its objective is `scale` times the cost."""
        return self._in_bits if kind in IN_BITS else self._model

    def text(self, kind: str) -> str:
        choose(SOLVER_FORMATS, kind, "solver format")
        if kind in DECIDING and self.instance.budget is None:
            raise InputError(
                f"{DECIDING[kind]} states a decision, so it needs a budget; give one with --budget"
            )
        model, budget = self.model(kind), math.floor((self.instance.budget or 0) * self.scale)
        size = len(self.instance.nodes)
        sites = f"Variables 1..{size}" if kind in OF_CLAUSES else f"x1..x{size}"
        comments = [
            f"Robust fault-tolerant facility location with alpha = {self.instance.alpha}.",
            f"{sites} open the nodes, in the order of the instance file.",
            f"The objective is {self.scale} times the cost.",
        ]
        if self.failures is not None:
            comments += [
                f"Only {len(self.failures)} failures are modelled, and free sites are kept open.",
                "By the proof of the reduction, the optimum is that of the complete model.",
            ]
        if kind == "smt2":
            lines = smt2_lines(model, comments, budget, self.answer)
        elif kind == "cnf":
            lines = cnf_lines(model, comments, budget)
        else:
            lines = _OPTIMISING[kind](model, comments)
        return "\n".join(lines) + "\n"

    def variable_map(self) -> str:
        """JSON: the node that each variable opens, and the objective's scale."""
        variables = {f"x{j}": node for j, node in enumerate(self.instance.nodes, 1)}
        return json_text({"objective_scale": self.scale, "open": variables})

    def question(self) -> str:
        """The SMT-LIB text, asking also for the open nodes."""
        sites = " ".join(f"x{j + 1}" for j in range(len(self.instance.nodes)))
        asking = self.text("smt2").removesuffix("(exit)\n") + f"(get-value ({sites}))\n(exit)\n"
        return "(set-option :produce-models true)\n" + asking

    def largest_number(self, kind: str) -> int:
        """What a solver must hold. In OPB that is a line's sum, as the competition defines it."""
        if kind == "opb":
            return largest_opb_sum(self._in_bits)
        return max(self._model.largest_number(), sum(self._model.objective.values()))

    def rounding_warning(self, kind: str) -> str | None:
        if kind == "wcnf" and sum(self._in_bits.objective.values()) >= 2**63:
            return (
                "the wcnf model's weights add up to 2^63 or more, which MaxSAT solvers may refuse"
            )
        if kind in ("lp", "mps", "opb") and self.largest_number("lp") > LARGEST_EXACT_DOUBLE:
            return (
                f"the {kind} model has numbers past 2^53, which a double cannot hold; every digit "
                "is written, but a floating-point solver will round them"
            )
        if kind == "opb" and self.largest_number(kind) >= 2**31:
            return "the opb model has sums past 32 bits, which some solvers, such as clasp, refuse"
        return None
