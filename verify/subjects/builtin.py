"""One of rftfl's own methods as the solver under test."""

from dataclasses import dataclass, replace

from rftfl.model.errors import Refused
from rftfl.model.instance import Instance
from rftfl.solver.driver import INTERRUPTED, Settings, solve
from rftfl.solver.tree.search import compile_kernels
from rftfl.verify.subjects.reply import Fault, Reply


@dataclass(frozen=True)
class BuiltinMethod:
    settings: Settings

    def prepare(self) -> None:
        """Nothing can be missing: the settings checked themselves."""

    def ask(self, instance: Instance, time_limit: float) -> Reply:
        """`Refused` passes through, since declining an instance is no fault."""
        if self.settings.method in ("tree", "auto") or self.settings.stage1 == "exact":
            compile_kernels()  # Not at the method's expense.
        try:
            found = solve(instance, replace(self.settings, time_limit=time_limit))
        except Refused:
            raise
        except Exception as error:
            raise Fault("crash", f"{type(error).__name__}: {error}") from None
        if found.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        return Reply(
            open=found.open,
            cost=found.cost,
            status=found.status,
            lower_bound=found.lower_bound,
            ratio=found.approximation.guarantee if found.approximation else None,
            method=found.method,
            stopped=found.stopped,
        )

    def arguments(self) -> list[str]:
        settings = self.settings
        stage1 = [] if settings.stage1 == Settings.stage1 else ["--stage1", settings.stage1]
        return ["--method", settings.method, *stage1, *["--as-printed"] * settings.as_printed]
