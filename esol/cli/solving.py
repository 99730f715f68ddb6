"""One run of `esol solve`: loading, the search, and all that is printed and written afterwards."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from esol.api.result import Result
from esol.cli.interrupts import cut_off_at, interrupts
from esol.cli.loading import load_model, show_warnings
from esol.cli.progress import ProgressLine
from esol.cli.saving import SolutionFile, refuse_unwritable
from esol.cli.streams import is_terminal, output_width, paint_for, show, show_json, tell
from esol.data.solutions import write_atomically
from esol.errors import EsolError
from esol.limits import OutOfTime
from esol.render.documents import result_document
from esol.render.text import solution_text
from esol.render.verdict import effort, search_verdict
from esol.search.options import Options
from esol.search.outcome import Outcome, Progress
from esol.search.run import run

if TYPE_CHECKING:
    from esol.explain.omissions import Omission

_SHARE_FOR_RERUNS = 0.1  # of the time limit, and only while there is no solution
_LONGEST_RERUNS = 30.0  # seconds
_SHORTEST_RERUNS = 0.5  # seconds, or a quarter of a time limit that is shorter still
_RERUNS_AFTER_A_PROOF = 3.0  # seconds, at least, of the time that an early proof has left over


class Solving:
    def __init__(self, arguments: Namespace, options: Options, line: ProgressLine) -> None:
        self._arguments, self._options, self._line = arguments, options, line
        self._deadline = time.monotonic() + options.seconds
        with line.showing("compiling"), cut_off_at(self._deadline):
            self._model = load_model(arguments)
            self._start = self._model._read(arguments.start) if arguments.start else None
        show_warnings(self._model)
        refuse_unwritable(arguments, self._model)
        self._ground = self._model._ground
        self._file = SolutionFile(arguments.output) if arguments.output else None
        reruns = not arguments.json and options.steps is None and sum(rule.hard for rule in self._ground.parts) > 1
        share = max(_SHARE_FOR_RERUNS * options.seconds, min(_SHORTEST_RERUNS, options.seconds / 4))
        self._held_back = min(share, _LONGEST_RERUNS) if reruns else 0.0
        self._hold: ExitStack | None = None
        self._faults: list[EsolError] = []

    def search(self) -> Result:
        options = replace(self._options, time_limit=max(0.0, self._deadline - time.monotonic()))
        found = self._found if self._file else None  # each solution that is handed over costs a recheck
        with ExitStack() as self._hold, self._line.showing("compiling"):
            outcome = run(self._ground, options, self._start, self._model._load_seconds, found, self._progressed)
        outcome.interrupted |= interrupts.asked
        if not (outcome.history or outcome.checked.feasible or self._start or outcome.status == "infeasible"):
            raise KeyboardInterrupt if outcome.interrupted else OutOfTime  # no attempt was made, so none is explained
        return Result(self._ground, outcome)

    def _found(self, outcome: Outcome) -> None:
        assert self._file
        self._file.offer(Result(self._ground, outcome))

    def _progressed(self, progress: Progress) -> bool:
        if self._hold:  # from here on there is something to lose, so an interrupt only asks the search to stop
            self._hold.enter_context(interrupts.held())
            self._hold = None
        best = "" if progress.objective is None or progress.penalty else f"  best objective {progress.objective}"
        self._line.phase, self._line.figures = "searching", f"penalty {progress.penalty:,}{best}"
        if self._file:
            self._file.catch_up()
        stuck = progress.penalty > 0 and self._held_back > 0 and time.monotonic() >= self._deadline - self._held_back
        return stuck or interrupts.asked

    def present(self, result: Result) -> None:
        """Each destination is served even if another fails."""
        with interrupts.held():
            if self._file:
                self._attempt(self._file.write, result)
            self._attempt(self._print, result)
        omissions = self._omissions(result)
        with interrupts.held():
            if omissions:
                self._attempt(self._print_omissions, omissions)
            if self._arguments.report:
                self._attempt(self._write_report, result, omissions)
        if is_terminal(sys.stderr):
            tell(paint_for(sys.stderr)("faint", effort(result._outcome)))
        if self._faults:
            raise self._faults[0]

    def _attempt(self, deliver: Callable[..., None], *what: object) -> None:
        try:
            deliver(*what)
        except EsolError as fault:
            self._faults.append(fault)

    def _print(self, result: Result) -> None:
        outcome, paint = result._outcome, paint_for(sys.stdout)
        if self._arguments.json:
            show_json(result_document(self._ground, outcome, result._assignment))
            return
        tables = solution_text(self._ground.problem, result._assignment, output_width(), paint)
        verdict = search_verdict(self._ground, outcome)
        if not outcome.checked.feasible:
            show(tables, paint("bad", verdict))
            show("\n" + result._explanation.text(paint, with_preferences=False))
        elif all(rule.hard for rule in self._ground.parts):
            show(tables, paint("good", verdict))
        else:
            show(tables, result._explanation.text(paint), paint("good", verdict))

    def _omissions(self, result: Result) -> "list[Omission]":
        if not self._held_back or not result.penalty or interrupts.asked:
            return []
        from esol.cli.omissions import try_omissions

        def announce(title: str) -> None:
            self._line.figures = f"without {title}"

        deadline = min(self._deadline, time.monotonic() + max(self._held_back, _RERUNS_AFTER_A_PROOF))
        with self._line.showing("rerunning"):
            return try_omissions(result._explanation, replace(self._options, cluster=None), deadline, announce)

    def _print_omissions(self, omissions: "list[Omission]") -> None:
        from esol.explain.omissions import omissions_text

        show("\n" + omissions_text(omissions, paint_for(sys.stdout)))

    def _write_report(self, result: Result, omissions: "list[Omission]") -> None:
        from esol.render.page import report_page

        page = report_page(self._model._source, result._outcome, result._assignment, result._explanation, omissions)
        write_atomically(self._arguments.report, page)
