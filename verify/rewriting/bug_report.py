"""A finding as files that a solver's maintainer can run and check without rftfl."""

from collections.abc import Iterator, Sequence

from rftfl.model.formats.solver_files.export import OF_CLAUSES
from rftfl.model.formats.solver_files.smtlib import numeral
from rftfl.verify.rewriting.trial import Trial
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.reply import Fault


def bug_report(
    solver: ModelSolver, trial: Trial, text: str, fault: Fault, stem: str
) -> tuple[dict[str, str], str]:
    """The files by name, and the command to run in their folder. `text` states the trial."""
    model, command = trial.solved.model, solver.command_for(stem, trial.options)
    size = f"{len(model.columns)} columns and {len(model.rows)} rows"
    files = {f"{stem}.{solver.kind}": solver.readable(text), **solver.scripts()}
    facts = {
        "Fault": f"{fault.kind}: {fault.detail}",
        "Solver": solver.version(text) or "it prints no version",
        "Options": " ".join(trial.options) or "none but those of the command",
        "Model": f"{stem}.{solver.kind}, with {size}, and no number over {model.largest_number()}",
        "Command": command,
    }
    if trial.is_feasible:
        files[f"{stem}.solution"] = "\n".join(_solution_lines(trial, solver.kind)) + "\n"
        objective = f"has the objective {trial.solved.value}, and " if model.objective else ""
        facts["Solution"] = f"{stem}.solution {objective}passes in exact arithmetic"
    files[f"{stem}.txt"] = "".join(f"{name + ':':10}{fact}\n" for name, fact in facts.items())
    return files, command


def _solution_lines(trial: Trial, kind: str) -> Iterator[str]:
    """As assertions, as a competition's v line, or in MIPLIB's format."""
    columns = trial.solved.model.columns
    values: Sequence[tuple[int, int]] = list(enumerate(trial.solved.solution, 1))
    if kind == "smt2":
        for (j, x), column in zip(values, columns, strict=True):
            value = ("false", "true")[x] if column.is_binary else numeral(x)
            yield f"(assert (= x{j} {value}))"
    elif kind == "opb":
        yield " ".join(("v", *(f"x{j}" if x else f"-x{j}" for j, x in values)))
    elif kind in OF_CLAUSES:  # The adders' variables follow from these.
        yield " ".join(("v", *(str(j if x else -j) for j, x in values)))
    else:
        yield f"=obj= {trial.solved.value}"
        yield from (f"x{j} {x}" for j, x in values)
