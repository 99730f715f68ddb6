"""A whole search, from the ground model to an outcome that has been rechecked."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np

from esol.dag.memory import give_back
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked, recheck
from esol.limits import OutOfTime, current_budget, within
from esol.presolve.pipeline import Plan, prepare
from esol.search.incumbent import Incumbent
from esol.search.options import Options
from esol.search.outcome import Outcome, Progress
from esol.search.points import Decoder, Start, snap
from esol.search.portfolio import HIGHEST, Record
from esol.search.threads import ENDLESS, Job, Threads

_PROGRESS_SECONDS = 0.05
_STEPS_FOR_AN_ATTEMPT = 20_000  # at a model that is known to have no solution


class Team(Protocol):
    def start(self) -> None: ...

    def join(self) -> None: ...


def run(
    ground: GroundModel,
    options: Options,
    start: Start | None = None,
    load_seconds: float = 0.0,
    on_solution: Callable[[Outcome], object] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Outcome:
    """The time limit counts from this call. Callbacks come on this thread, and stop the search by returning true."""
    search = _Search(ground, options, start, load_seconds)
    try:
        search.begin()
        search.watch(on_solution, on_progress)
    except KeyboardInterrupt:
        search.interrupted = True
    except OutOfTime:
        pass
    finally:
        search.end()
    search.take_best()
    outcome = search.outcome()
    if on_solution is not None and search.has_news and not search.is_dismissed:
        try:
            on_solution(outcome)
        except KeyboardInterrupt:
            outcome.interrupted = True
    return outcome


class _Search:
    def __init__(self, ground: GroundModel, options: Options, start: Start | None, load_seconds: float) -> None:
        self._ground, self._options, self._start = ground, options, start
        self._began, self._load_seconds = time.perf_counter(), load_seconds
        self._deadline = time.monotonic() + options.seconds
        self._plan: Plan | None = None
        self._incumbent: Incumbent | None = None
        self._team: Team | None = None
        self._ended: float | None = None
        self._checked: Checked | None = None
        self._taken: Record | None = None
        self.interrupted = self.has_news = self.is_dismissed = False

    def begin(self) -> None:
        if self._start is not None and self._start[1].all():
            self._keep(recheck(self._ground, self._start[0]))
        with within(replace(current_budget(), deadline=self._deadline)):
            self._plan = plan = prepare(self._ground)
        self._decode = Decoder(self._ground, plan)
        options, goal = self._options, plan.least_cost
        if options.target is not None and self._ground.cost is not None:
            goal = max(goal, min(self._ground.sign * options.target, HIGHEST - 1))
        steps = min(ENDLESS if options.steps is None else options.steps, ENDLESS)
        if plan.infeasible:
            steps = min(steps, _STEPS_FOR_AN_ATTEMPT)
        job = Job(plan, self._start, options.search, options.seed, goal, steps)
        self._incumbent = Incumbent()
        if options.cluster is None:
            self._team = Threads(job, self._incumbent, options.workers)
        else:
            from esol.search.cluster import Cluster

            self._team = Cluster(job, self._incumbent, options.cluster, self._deadline)
        self._team.start()

    def watch(
        self, on_solution: Callable[[Outcome], object] | None, on_progress: Callable[[Progress], object] | None
    ) -> None:
        incumbent = self._incumbent
        assert incumbent is not None
        next_progress = 0.0
        while not incumbent.stop[0] and (left := self._deadline - time.monotonic()) > 0:
            incumbent.news.clear()
            if on_solution is not None:
                if incumbent.best is not None and not incumbent.best.penalty:
                    self.take_best()
                if self.has_news:
                    self.has_news = False
                    if on_solution(self.outcome()):
                        self.is_dismissed = True
                        return
            if on_progress is not None and incumbent.records and time.monotonic() >= next_progress:
                next_progress = time.monotonic() + _PROGRESS_SECONDS
                if on_progress(self._progress(time.perf_counter() - incumbent.began, *incumbent.records[-1][1:])):
                    return
            if not incumbent.stop[0]:
                incumbent.news.wait(min(left, _PROGRESS_SECONDS))

    def end(self) -> None:
        if self._incumbent is None or self._team is None:
            return
        self._incumbent.close()
        try:
            self._team.join()
        except KeyboardInterrupt:
            self.interrupted = True
        self._ended = time.perf_counter()
        give_back(self._ground.terms.size)
        if self._incumbent.failure is not None:
            raise self._incumbent.failure

    def take_best(self) -> None:
        record = None if self._incumbent is None else self._incumbent.best
        if record is not None and record is not self._taken:
            self._keep(recheck(self._ground, self._decode(record.point)))
            self._taken = record
        if self._checked is None:  # there was no time to search
            leaves = self._ground.layout.terms
            values = np.zeros(len(leaves), np.int64) if self._start is None else self._start[0] * self._start[1]
            self._keep(recheck(self._ground, snap(self._ground.terms, leaves, values)))

    def _keep(self, checked: Checked) -> None:
        if self._checked is None or checked.rank < self._checked.rank:
            self._checked = checked
            self.has_news = checked.feasible

    def _progress(self, seconds: float, penalty: int, cost: int) -> Progress:
        return Progress(seconds, penalty, None if self._ground.cost is None else self._ground.sign * cost)

    def _status(self, checked: Checked) -> str:
        plan, incumbent = self._plan, self._incumbent
        best = incumbent.best if incumbent is not None and incumbent.is_exhausted else None
        if not checked.feasible:
            is_proven = (plan is not None and plan.infeasible) or (best is not None and best.penalty > 0)
            return "infeasible" if is_proven else "unsolved"
        bound = None if plan is None else best.cost if best is not None and not best.penalty else plan.least_cost
        return "optimal" if checked.cost is not None and checked.cost == bound else "solved"

    def outcome(self) -> Outcome:
        assert self._checked is not None
        now, incumbent = self._ended or time.perf_counter(), self._incumbent
        searching_since = now if incumbent is None else incumbent.began
        counts = [] if incumbent is None else list(incumbent.counts.values())
        stats = {
            "steps": sum(steps for steps, _ in counts),
            "probes": sum(probes for _, probes in counts),
            "terms": self._ground.terms.size if self._plan is None else self._plan.program.terms.size,
            "compile_seconds": round(self._load_seconds + searching_since - self._began, 6),
            "search_seconds": round(now - searching_since, 6),
        }
        history = [] if incumbent is None else [self._progress(*record) for record in list(incumbent.records)]
        return Outcome(self._status(self._checked), self._checked, stats, history, self.interrupted)
