"""One run of `esol solve`: loading, the search, and all that is printed and written afterwards."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from esol.api.compiled import exact_prover
from esol.cli.interrupts import Parting, cut_off_at, interrupts
from esol.cli.loading import load_model, show_warnings
from esol.cli.progress import ProgressLine
from esol.cli.saving import SolutionFile, refuse_unwritable, save
from esol.cli.streams import complain, is_terminal, output_width, paint_for, show, show_json, tell
from esol.errors import EsolError
from esol.limits import OutOfTime
from esol.render.account import result_paragraphs
from esol.render.answer import Answer
from esol.render.documents import result_document
from esol.render.figures import has_costs
from esol.render.verdict import effort, progress_text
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
    def __init__(self, arguments: Namespace, options: Options, line: ProgressLine, parting: Parting) -> None:
        self._arguments, self._options, self._line = arguments, options, line
        self._deadline = time.monotonic() + options.seconds
        self._prover = exact_prover() if options.exact else None
        with line.showing("compiling"), cut_off_at(self._deadline, parting):
            self._model = model = load_model(arguments)
            self._start, self._near, self._pins = (
                model.listing(path, model.problem.warnings, lenient=is_lenient) if path else None
                for path, is_lenient in ((arguments.start, True), (arguments.near, True), (arguments.pin, False))
            )
        show_warnings(model)
        refuse_unwritable(arguments, model)
        self._file = SolutionFile(arguments.output) if arguments.output else None
        omissible = sum(rule.hard for rule in model.ground.parts) + bool(self._pins)
        reruns = not arguments.json and options.steps is None and omissible > 1
        share = max(_SHARE_FOR_RERUNS * options.seconds, min(_SHORTEST_RERUNS, options.seconds / 4))
        self._held_back = min(share, _LONGEST_RERUNS) if reruns else 0.0
        self._shows_costs = is_terminal(sys.stderr) and has_costs(model.problem)
        self._latest: Answer | None = None
        self._hold: ExitStack | None = None
        self._faults: list[EsolError] = []

    def search(self) -> Answer:
        model, start, options = self._model, self._start, self._options
        is_brief = self._near is not None and options.leaves_the_end_open
        if options.time_limit is not None or options.steps is None:
            options = replace(options, time_limit=max(0.0, self._deadline - time.monotonic()))
        with ExitStack() as self._hold, self._line.showing("compiling"):
            outcome = run(
                model.ground,
                options,
                None if start is None else (start.values, start.known),
                model.seconds,
                self._found if self._file or self._shows_costs else None,  # each solution handed over costs a recheck
                self._progressed,
                self._prover,
                pins=self._pins,
                near=self._near,
                is_brief=is_brief,
            )
        outcome.interrupted |= interrupts.asked
        if not (outcome.history or outcome.checked.feasible or start or self._near or outcome.status == "infeasible"):
            raise KeyboardInterrupt if outcome.interrupted else OutOfTime  # no attempt was made, so none is explained
        for warning in outcome.warnings:
            complain(warning)
        return model.answer(outcome)

    def _found(self, outcome: Outcome) -> None:
        is_better = self._latest is None or outcome.near is not None or bool(self._model.ground.levels)
        if is_better:  # with nothing to rank by, later solutions are only different
            self._latest = self._model.answer(outcome)
            if self._file:
                self._file.offer(self._latest)

    def _progressed(self, progress: Progress) -> bool:
        if self._hold:  # from here on there is something to lose, so an interrupt only asks the search to stop
            self._hold.enter_context(interrupts.held())
            self._hold = None
        if is_terminal(sys.stderr):
            self._line.phase = "searching"
            self._line.figures = progress_text(progress, self._latest if self._shows_costs else None)
        if self._file:
            self._file.catch_up()
        stuck = progress.penalty > 0 and self._held_back > 0 and time.monotonic() >= self._deadline - self._held_back
        return stuck or interrupts.asked

    def present(self, answer: Answer) -> None:
        """Each destination is served even if another fails."""
        with interrupts.held():
            if self._file:
                self._attempt(self._file.write, answer)
            self._attempt(self._print, answer)
        omissions = self._omissions(answer)
        with interrupts.held():
            if omissions:
                self._attempt(self._print_omissions, answer, omissions)
            if self._arguments.report:
                self._attempt(self._write_report, answer, omissions)
        if is_terminal(sys.stderr):
            tell(paint_for(sys.stderr)("faint", effort(answer.outcome)))
        if self._faults:
            raise self._faults[0]

    def _attempt(self, deliver: Callable[..., None], *what: object) -> None:
        try:
            deliver(*what)
        except EsolError as fault:
            self._faults.append(fault)

    def _print(self, answer: Answer) -> None:
        if self._arguments.json:
            show_json(result_document(answer))
        else:
            show(*result_paragraphs(answer, output_width(), paint_for(sys.stdout)))

    def _omissions(self, answer: Answer) -> "list[Omission]":
        if not self._held_back or not answer.penalty or answer.outcome.core is not None or interrupts.asked:
            return []
        from esol.cli.omissions import try_omissions

        def announce(title: str) -> None:
            self._line.figures = f"without {title}"

        deadline = min(self._deadline, time.monotonic() + max(self._held_back, _RERUNS_AFTER_A_PROOF))
        options = replace(self._options, cluster=None, solutions=None, exact=False)
        with self._line.showing("rerunning"):
            return try_omissions(answer, options, deadline, announce)

    def _print_omissions(self, answer: Answer, omissions: "list[Omission]") -> None:
        from esol.explain.omissions import omissions_text

        show("\n" + omissions_text(omissions, paint_for(sys.stdout), answer.outcome.status == "infeasible"))

    def _write_report(self, answer: Answer, omissions: "list[Omission]") -> None:
        from esol.render.page import report_page

        page = report_page(self._model.source, answer, omissions)
        save(self._arguments.report, answer, page, "The report on the best attempt")
