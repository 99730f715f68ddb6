"""A whole run, from the ground model to an outcome that has been rechecked.

A run has one round for each solution that is asked for, and a round has one attempt for each stage of the costs.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from esol.dag.ragged import Array
from esol.errors import EsolWarning
from esol.grounding.model import GroundModel
from esol.limits import OutOfTime, check_time, current_budget, within
from esol.search.attempt import Allowance, Attempt, MakeProver
from esol.search.candidates import Candidate, Candidates
from esol.search.listing import Listing
from esol.search.log import Log
from esol.search.options import DEFAULT_SECONDS, Options
from esol.search.outcome import Outcome, Progress
from esol.search.points import Start, snap
from esol.search.request import Request
from esol.search.starts import completed, is_lost
from esol.search.threads import ENDLESS

_TICK_SECONDS = 0.05
_SEARCH_FOR_A_RECHECK = 5  # between two rechecks for a prover, the search has this many times as long as one took
# A repair is wanted at once. Unless a limit is given, it ends when it has not improved for this long.
_PATIENCE_FOR_A_REPAIR = 0.3
_STEPS_TO_MEND = 10_000  # a broken spot takes far fewer, and what needs more needs the whole portfolio
_PATIENCE_FOR_A_CORE = 0.3  # once there is known to be no solution, the best attempt may go this long unimproved


class _Stopped(Exception):
    """The caller has asked for the run to end, or its target is met."""


def run(
    ground: GroundModel,
    options: Options,
    start: Start | None = None,
    load_seconds: float = 0.0,
    on_solution: Callable[[Outcome], object] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    prover: MakeProver | None = None,
    *,
    pins: Listing | None = None,
    near: Listing | None = None,
    is_brief: bool = False,
) -> Outcome:
    """The time limit counts from this call. Callbacks come on this thread, and stop the search by returning true.

    A run that `is_brief` ends once it has a solution that has stopped improving.
    """
    began, deadline = time.perf_counter(), time.monotonic() + options.seconds
    with within(replace(current_budget(), deadline=math.inf)):  # without the request's terms there is no outcome
        request = Request(ground, pins, near)
    search = _Run(request, options, Log(request, began, load_seconds), deadline, is_brief)
    search.on_solution, search.on_progress, search.make_prover = on_solution, on_progress, prover
    try:
        with within(replace(current_budget(), deadline=deadline, stop=options.stop)):
            search.play(request.start(start))
    except KeyboardInterrupt:
        search.interrupted = True
    except (OutOfTime, _Stopped):
        pass
    return search.finish(request.start(start))


class _Run:
    def __init__(self, request: Request, options: Options, log: Log, deadline: float, is_brief: bool) -> None:
        self._request, self._options, self._log, self._deadline = request, options, log, deadline
        self._is_brief = is_brief
        keeps_all = options.solutions is not None
        self._seen = Candidates(request.ground, request.searched, request.pins, request.changes, keeps_all)
        self._settled: list[Array] = []  # the solutions of the rounds so far
        self._attempt: Attempt | None = None
        self._is_complete = False
        self._caller = current_budget()
        self.on_solution: Callable[[Outcome], object] | None = None
        self.on_progress: Callable[[Progress], object] | None = None
        self.make_prover: MakeProver | None = None
        self.interrupted = False

    def play(self, start: Start | None) -> None:
        if start is not None and start[1].all():
            self._seen.consider(start[0])
        if self._request.near is not None and self._options.search == "auto" and self._steps_left():
            self._repair(start)
        wanted = self._options.solutions or 1
        while True:
            # The best solution has half of the effort, and the others share the rest.
            self._round(start, min(wanted, 2) if not self._settled else wanted - len(self._settled))
            if not self._seen.has_solution or len(self._settled) + 1 >= wanted:
                return
            self._settled.append(self._seen.settle().checked.point)
            start = _whole(self._settled[0])

    def _repair(self, start: Start | None) -> None:
        from esol.search.repair import repair

        check_time()
        if (found := repair(self._request, _any_point(self._request.ground, start))) is None:
            return
        self._log.prove(0, found.least)
        if found.point is not None:
            costs = self._seen.consider(found.point).costs
            for number, stage in enumerate(self._request.stages if found.is_best else ()):
                self._log.prove(number, stage.cost_of(costs))
            self._report()

    def _round(self, start: Start | None, shares: int) -> None:
        request, seen = self._request, self._seen
        if not request.stages and self._settled and self._restart():
            return
        searched = request.other_than(seen.places, self._settled) if self._settled else request.searched
        if not request.stages:
            self._search(searched, 0, start, 1)
        for number in range(len(request.stages)):
            if number and not seen.has_solution:
                return
            # A later round begins at the best solution, since the next best are mostly near it.
            if seen.has_solution and (number or not self._settled):
                start = self._leading()
            if not self._is_proved(number):
                ground = request.staged(searched, number, seen.leader.costs if seen.leader else ())
                self._search(ground, number, start, shares * (len(request.stages) - number))
            if self._meets_target(number):
                return

    def _restart(self) -> bool:
        """With nothing to rank by, another seed mostly gives another solution, and needs no presolve."""
        if self._attempt is not None and self._attempt.has_begun and self.make_prover is None:
            options = replace(self._options, seed=self._options.seed + len(self._settled))
            self._try(Attempt(self._attempt.ground, options, self._attempt.plan), 0, None, 1)
        return self._seen.has_solution

    def _search(self, ground: GroundModel, stage: int, start: Start | None, shares: int) -> None:
        """Search with one of so many shares of the effort that is left, or with all of it until there is a solution."""
        attempt = Attempt(ground, self._options)
        if self._request.near is not None and self._options.search == "auto" and not self.make_prover:
            self._mend(attempt, stage, start, shares)
            if self._is_proved(stage):
                return
            start = self._leading() if self._seen.has_solution else start
        self._try(attempt, stage, start, shares)
        if not (self._seen.has_solution or attempt.is_infeasible) and shares > 1 and self._steps_left():
            self._try(attempt := Attempt(ground, self._options, attempt.plan), stage, self._leading(), 1)
        self._is_complete = attempt.is_infeasible and not self._seen.has_solution

    def _mend(self, attempt: Attempt, stage: int, start: Start | None, shares: int) -> None:
        """Annealing roams far before it returns, and weighting mends a plan where it is broken. So that goes first."""
        if not attempt.is_enumerable:
            mending = Attempt(attempt.ground, replace(self._options, search="weighting"), attempt.plan)
            self._try(mending, stage, start, 2 * shares, is_mending=True)

    def _leading(self) -> Start | None:
        return None if self._seen.leader is None else _whole(self._seen.leader.checked.point)

    def _steps_left(self) -> int:
        return ENDLESS if self._options.steps is None else max(0, min(self._options.steps - self._log.steps, ENDLESS))

    def _try(self, attempt: Attempt, stage: int, start: Start | None, shares: int, is_mending: bool = False) -> None:
        check_time()
        allowance = self._allowance(shares, is_mending)
        self._attempt = attempt
        self._log.follow(attempt, stage, is_first_round=not self._settled)
        try:
            if self.make_prover is not None:
                attempt.engage(self.make_prover, allowance.proving)
            if start is not None and not start[1].all() and is_lost(attempt, start):
                start = completed(attempt.ground, self._options, start, self._deadline)
                if start[1].all():
                    self._seen.consider(start[0])
            goals = [
                self._request.goal(stage, self._options.target),
                None if self._settled else self._log.proved(stage),
            ]
            attempt.begin(start, max((goal for goal in goals if goal is not None), default=None), allowance)
            self._watch(attempt, stage, allowance)
        finally:
            try:
                attempt.end()
            finally:
                self._log.close()
        self._take(attempt)
        self._report()

    def _allowance(self, shares: int, is_mending: bool) -> Allowance:
        now, steps, deadline = time.monotonic(), self._steps_left(), self._deadline
        patience = math.inf
        if self._is_brief or (is_mending and steps == ENDLESS):
            patience = _PATIENCE_FOR_A_REPAIR
        elif shares > 1 and deadline == math.inf and steps == ENDLESS:  # it must still make way for the next
            patience = DEFAULT_SECONDS
        steps = steps if steps == ENDLESS else -(-steps // shares)
        proving = min(now + DEFAULT_SECONDS, deadline) if self._options.time_limit is None else deadline
        handover = now + (deadline - now) / shares
        steps = min(steps, _STEPS_TO_MEND) if is_mending else steps
        return Allowance(steps, deadline, handover, patience, proving, needs_solution=not is_mending)

    def _watch(self, attempt: Attempt, stage: int, allowance: Allowance) -> None:
        incumbent, next_tick, next_trade = attempt.incumbent, 0.0, 0.0
        # The solutions on the way can fill a list of several. Which of them are seen depends on the clock.
        collects = self._options.solutions is not None and self._options.steps is None
        while attempt.is_searching or (attempt.is_proving and time.monotonic() < allowance.proving):
            check_time()
            incumbent.news.clear()
            now = time.monotonic()
            if attempt.has_solution and (self.on_solution is not None or collects):
                self._take(attempt)
            if self.make_prover is not None and now >= next_trade:
                if self._trade(attempt, stage):
                    return
                next_trade = now + _SEARCH_FOR_A_RECHECK * (time.monotonic() - now)
            self._report()
            if self.on_progress is not None and incumbent.records and now >= next_tick:
                next_tick = now + _TICK_SECONDS
                progress = self._log.progress(self._seen.best, self.make_prover is not None)
                if self.on_progress(progress):
                    raise _Stopped
            is_due = now >= allowance.handover or incumbent.idle > allowance.patience
            if is_due and (attempt.has_solution or self._seen.has_solution or not allowance.needs_solution):
                return
            if attempt.is_searching or attempt.is_proving:
                incumbent.news.wait(max(0.0, min(self._deadline - now, _TICK_SECONDS)))

    def _trade(self, attempt: Attempt, stage: int) -> bool:
        """Exchange solutions with the prover, and tell whether the attempt has nothing more to gain."""
        seen, stages = self._seen, self._request.stages
        if attempt.has_solution:
            self._take(attempt)
        found = attempt.trade(seen.leader.checked.point if seen.leader and seen.has_solution else None)
        if found is not None:
            seen.consider(found)
        if seen.leader is not None and seen.has_solution:
            is_best = not stages or stages[stage].cost_of(seen.leader.costs) == attempt.bound
            return is_best or self._is_proved(stage) or self._meets_target(stage)
        if attempt.proof.is_infeasible and attempt.incumbent.idle > _PATIENCE_FOR_A_CORE:
            attempt.incumbent.close()
        return attempt.is_infeasible and bool(self._settled)  # nobody wants a core of why there is no other solution

    def _is_proved(self, stage: int) -> bool:
        """Whether the first round can gain nothing at this stage."""
        return not self._settled and self._seen.leader is not None and self._log.is_proved(stage, self._seen.leader)

    def _meets_target(self, stage: int) -> bool:
        goal, leader = self._request.goal(stage, self._options.target), self._seen.leader
        if goal is None or leader is None or not self._seen.has_solution:
            return False
        return self._request.stages[stage].cost_of(leader.costs) <= goal

    def _take(self, attempt: Attempt) -> None:
        if (point := attempt.take()) is not None:
            self._seen.consider(point)

    def _report(self) -> None:
        while self.on_solution is not None and self._seen.unreported:
            outcome = self._outcome(self._seen.unreported.pop(0), is_final=False)
            on_solution, self.on_solution = self.on_solution, None  # one that stops the run is not called again
            with within(self._caller):
                if on_solution(outcome):
                    raise _Stopped
            self.on_solution = on_solution

    def finish(self, start: Start | None) -> Outcome:
        seen, ground = self._seen, self._request.ground
        if self._attempt is not None:
            self._take(self._attempt)
        if seen.best is None:  # there was no time to search
            seen.consider(_any_point(ground, start))
        try:
            with suppress(_Stopped):
                self._report()
        except KeyboardInterrupt:
            self.interrupted = True
        assert seen.best is not None
        return self._outcome(seen.best, is_final=True)

    def _outcome(self, best: Candidate, is_final: bool) -> Outcome:
        request, log, wanted = self._request, self._log, self._options.solutions
        outcome = Outcome(log.status(best), best.checked, log.stats(), log.history(best), self.interrupted)
        outcome.pins, outcome.near, outcome.changes = request.pins, request.near, request.changes_of(best)
        outcome.changes_are_fewest = request.near is not None and log.is_proved(0, best)
        if wanted is not None:
            solutions = self._seen.solutions[:wanted] if is_final else [best]
            outcome.solutions = [(one.checked, request.changes_of(one)) for one in solutions]
            outcome.is_complete = is_final and self._is_complete
        outcome.is_exact, outcome.bound = self.make_prover is not None, log.bound(best)
        outcome.core = log.core() if outcome.status == "infeasible" else None
        outcome.warnings = [EsolWarning(text) for text in log.warnings(best)]
        return outcome


def _whole(point: Array) -> Start:
    return point, np.ones(len(point), bool)


def _any_point(ground: GroundModel, start: Start | None) -> Array:
    blank, _ = ground.layout.point({})
    return snap(ground.terms, ground.layout.terms, blank if start is None else np.where(start[1], start[0], blank))
