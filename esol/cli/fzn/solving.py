"""Solves one FlatZinc file, and reports as MiniZinc expects."""

import time
from argparse import Namespace
from contextlib import suppress

from esol.api.compiled import exact_prover
from esol.api.result import Result
from esol.cli.fzn import protocol
from esol.cli.fzn.model import FlatZincModel
from esol.cli.interrupts import interrupts
from esol.cli.streams import show, tell
from esol.flatzinc.reader import read_file
from esol.flatzinc.translate import Translation
from esol.limits import OutOfTime, current_budget
from esol.search.listing import Listing
from esol.search.options import ALL, Options
from esol.search.outcome import Outcome
from esol.search.run import run

# The last recheck and the output take about this share of the time to load. MiniZinc kills a solver that is late.
_WINDING_UP = 0.1


class _Printer:
    def __init__(self, model: FlatZincModel, arguments: Namespace, started: float) -> None:
        self._model, self._arguments, self._started = model, arguments, started
        self._translation: Translation = model.translation
        self._optimises = self._translation.flat.objective is not None
        self._prints_each = arguments.all or arguments.solutions or arguments.intermediate
        self._best: Result | None = None
        self._printed: Result | None = None
        self._texts: set[str] = set()  # of the solutions printed, where there is no objective to tell them apart
        self._solutions = 0

    def log(self, message: str) -> None:
        if self._arguments.verbose:
            tell(f"% {time.monotonic() - self._started:.2f} s: {message}")

    def found(self, outcome: Outcome) -> bool:
        """Take a solution, and tell whether the search should stop."""
        with interrupts.held():  # half a solution would be a syntax error to MiniZinc
            self._take(outcome)
        return interrupts.asked or self._has_enough()

    def _has_enough(self) -> bool:
        return bool(0 < self._arguments.solutions <= self._solutions)

    def _take(self, outcome: Outcome) -> None:
        result = Result(self._model.compiled.answer(outcome))
        if self._has_enough() or (self._optimises and self._best and result.objective == self._best.objective):
            return
        if not self._optimises:
            if (text := self._text(result)) in self._texts:
                return
            self._texts.add(text)
        self._best = result
        self._solutions += 1
        self.log(f"objective {result.objective}" if self._optimises else "solved")
        if self._prints_each:
            self._print_best()

    def _text(self, result: Result) -> str:
        return protocol.solution_text(self._translation.flat.outputs, self._translation.values(result.solution))

    def _print_best(self) -> None:
        if self._best is not None and self._best is not self._printed:
            show(self._text(self._best))
            self._printed = self._best

    def finish(self, outcome: Outcome | None) -> None:
        """`outcome` is None if the search was cut short."""
        result = outcome and Result(self._model.compiled.answer(outcome))
        status = outcome.status if outcome else "unsolved"
        if outcome and status in ("solved", "optimal"):
            self._take(outcome)
        self._print_best()
        proven = not self._translation.network.narrowed
        if self._best is None:
            self.log(f"no solution; the least penalty was {result.penalty}" if result else "no solution")
            show(protocol.UNSATISFIABLE if proven and status == "infeasible" else protocol.UNKNOWN)
        elif proven and outcome and result:
            is_best = self._optimises and status == "optimal" and result.objective == self._best.objective
            if is_best or (outcome.is_complete and not self._optimises and not self._has_enough()):
                show(protocol.COMPLETE)
        if result and self._arguments.statistics:
            show(protocol.statistics_text(self._statistics(result)))

    def _statistics(self, result: Result) -> dict[str, object]:
        return {
            "objective": self._best and self._best.objective,
            "objectiveBound": None if self._translation.network.narrowed else result.bound,
            "nSolutions": self._solutions,
            "penalty": result.penalty,
            **{name: result.stats[name] for name in ("steps", "probes", "terms")},
            "initTime": round(result.stats["compile_seconds"], 3),
            "solveTime": round(result.stats["search_seconds"], 3),
        }


def solve_file(arguments: Namespace, started: float) -> None:
    prover = exact_prover() if arguments.exact else None
    wanted = arguments.solutions or (ALL if arguments.all else 1)
    model = FlatZincModel(read_file(arguments.model), wanted > 1)
    compiled, translation, network = model.compiled, model.translation, model.translation.network
    printer = _Printer(model, arguments, started)
    printer.log(f"{len(network.rules):,} constraints, and {len(network.definitions):,} variables defined by others")
    if network.narrowed:
        tell("warning: some integer variables have no bounds, so esol searches only part of their range")
    start: Listing | None = compiled.listing(translation.start(), []) if translation.flat.warm_start else None
    options = Options(
        max(0.0, current_budget().deadline - time.monotonic() - _WINDING_UP * compiled.seconds),
        arguments.steps,
        seed=arguments.seed,
        threads=arguments.threads,
        search=arguments.search,
        solutions=wanted if wanted > 1 and translation.flat.objective is None else None,
        exact=arguments.exact,
    )
    is_watched = arguments.all or arguments.solutions or arguments.intermediate or arguments.verbose
    outcome = None
    with suppress(KeyboardInterrupt, OutOfTime):
        on_solution = printer.found if is_watched else None  # each costs a recheck
        begin = (start.values, start.known) if start else None
        outcome = run(compiled.ground, options, begin, compiled.seconds, on_solution, prover=prover)
    with suppress(KeyboardInterrupt), interrupts.held():
        printer.finish(outcome)
