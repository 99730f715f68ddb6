"""Solves one FlatZinc file, and reports as MiniZinc expects."""

import gc
import time
from argparse import Namespace
from contextlib import suppress

from esol.api.compiled import Compiled
from esol.api.model import Model
from esol.api.result import Result
from esol.cli.fzn import protocol
from esol.cli.interrupts import interrupts
from esol.cli.streams import show, tell
from esol.errors import EsolError, Place, Source
from esol.flatzinc.reader import read_file
from esol.flatzinc.translate import Translation
from esol.grounding.model import ground_problem
from esol.limits import OutOfTime, current_budget

# The last recheck and the output take about this share of the time to load. MiniZinc kills a solver that is late.
_WINDING_UP = 0.1


class FlatZincModel(Model):
    """A model whose `Problem` comes from FlatZinc rather than from esol text."""

    def __init__(self, source: Source) -> None:
        started = time.perf_counter()
        gc.disable()  # it would scan millions of new objects again and again, and none of them is garbage
        try:
            self.translation = Translation(source)
            ground = ground_problem(self.translation.problem)
        except EsolError as error:
            if error.place and error.place.file == source.name:
                raise
            raise EsolError(error.message, Place(source.name), error.hint) from None  # the user wrote no esol
        finally:
            gc.enable()
        self.compiled = Compiled(source, ground, time.perf_counter() - started)
        super().__init__(self.compiled)


class _Printer:
    def __init__(self, translation: Translation, arguments: Namespace, started: float) -> None:
        self._translation, self._arguments, self._started = translation, arguments, started
        self._best: Result | None = None
        self._printed: Result | None = None
        self._solutions = 0

    def log(self, message: str) -> None:
        if self._arguments.verbose:
            tell(f"% {time.monotonic() - self._started:.2f} s: {message}")

    def found(self, result: Result) -> bool:
        """Take a solution, and tell whether the search should stop."""
        with interrupts.held():  # half a solution would be a syntax error to MiniZinc
            self._take(result)
        return interrupts.asked

    def _take(self, result: Result) -> None:
        if self._best is None or result.objective != self._best.objective:
            self._best = result
            self._solutions += 1
            self.log("solved" if result.objective is None else f"objective {result.objective}")
            if self._arguments.intermediate:
                self._print_best()

    def _print_best(self) -> None:
        if self._best is not None and self._best is not self._printed:
            values = self._translation.values(self._best.solution)
            show(protocol.solution_text(self._translation.flat.outputs, values))
            self._printed = self._best

    def finish(self, result: Result | None) -> None:
        """`result` is None if the search was cut short."""
        status = result.status if result else "unsolved"
        if result and status in ("solved", "optimal"):
            self._take(result)
        self._print_best()
        proven = not self._translation.network.narrowed
        if self._best is None:
            self.log(f"no solution; the least penalty was {result.penalty}" if result else "no solution")
            show(protocol.UNSATISFIABLE if proven and status == "infeasible" else protocol.UNKNOWN)
        elif proven and status == "optimal" and self._best.objective is not None:
            show(protocol.COMPLETE)
        if result and self._arguments.statistics:
            show(protocol.statistics_text(self._statistics(result)))

    def _statistics(self, result: Result) -> dict[str, object]:
        return {
            "objective": self._best and self._best.objective,
            "nSolutions": self._solutions,
            "penalty": result.penalty,
            **{name: result.stats[name] for name in ("steps", "probes", "terms")},
            "initTime": round(result.stats["compile_seconds"], 3),
            "solveTime": round(result.stats["search_seconds"], 3),
        }


def solve_file(arguments: Namespace, started: float) -> None:
    model = FlatZincModel(read_file(arguments.model))
    translation = model.translation
    printer = _Printer(translation, arguments, started)
    network = translation.network
    printer.log(f"{len(network.rules):,} constraints, and {len(network.definitions):,} variables defined by others")
    if network.narrowed:
        tell("warning: some integer variables have no bounds, so esol searches only part of their range")
    result = None
    with suppress(KeyboardInterrupt, OutOfTime):
        result = model.solve(
            max(0.0, current_budget().deadline - time.monotonic() - _WINDING_UP * model.compiled.seconds),
            arguments.seed,
            steps=arguments.steps,
            threads=arguments.threads,
            search=arguments.search,
            start=translation.start() or None,
            on_solution=printer.found if arguments.intermediate or arguments.verbose else None,  # each costs a recheck
        )
    with suppress(KeyboardInterrupt), interrupts.held():
        printer.finish(result)
