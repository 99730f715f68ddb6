"""Runs a portfolio on each of several threads. They share the graph, and the kernel frees the GIL for each turn."""

import math
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from esol.dag.ragged import Array
from esol.kernel.engine.graph import Graph
from esol.kernel.strategies.worker import Worker
from esol.presolve.pipeline import Plan
from esol.search.budget import ENDLESS as ENDLESS
from esol.search.budget import Budget
from esol.search.incumbent import Incumbent
from esol.search.points import Start, first_point
from esol.search.portfolio import Portfolio

_STACK_BYTES = 16 << 20  # the kernel recurses through the DAG, and some systems give a thread very little


@dataclass(eq=False, repr=False)
class Job:
    plan: Plan
    start: Start | None
    search: str
    seed: int
    goal: int  # a solution that costs this or less ends the search
    steps: int  # for all workers together
    seconds: float = math.inf  # that are left when the job is made
    made: float = field(default_factory=time.time)

    def portfolio(self, graph: Any, stop: Array, index: int, workers: int = 1) -> Portfolio:
        seed = self.seed * 1_000_003 + 2 * index
        point = first_point(self.plan, self.start, seed)
        worker = Worker(graph, self.plan, point, seed + 1, self.goal, stop, index)
        steps = self.steps // workers if self.steps < ENDLESS else ENDLESS
        return Portfolio(worker, self.search, Budget(steps, self.made, self.seconds))


class Threads:
    """The others start only when the first stops making steady progress, which an easy model never does."""

    def __init__(self, job: Job, incumbent: Incumbent, workers: int) -> None:
        self._job, self._incumbent, self._workers = job, incumbent, max(1, min(workers, job.steps))
        self._threads: list[threading.Thread] = []
        self._graph: Any = None
        self._running = 0
        self._lock = threading.Lock()

    def start(self) -> None:
        self._launch(0)

    def join(self) -> None:
        for thread in self._threads:  # the list is whole once the first has ended
            thread.join()

    def _launch(self, index: int) -> None:
        thread = threading.Thread(target=self._guard, args=(index,), name=f"esol-{index}", daemon=True)
        with self._lock:
            usual = threading.stack_size(_STACK_BYTES)
            try:
                thread.start()
            finally:
                threading.stack_size(usual)
            self._running += 1
            self._threads.append(thread)

    def _guard(self, index: int) -> None:
        try:
            self._work(index)
        except BaseException as failure:
            self._incumbent.close(failure)
        with self._lock:
            self._running -= 1
            if not self._running:
                self._incumbent.close()

    def _work(self, index: int) -> None:
        job, incumbent = self._job, self._incumbent
        if not index:
            self._graph = Graph(job.plan.program)
        portfolio = job.portfolio(self._graph, incumbent.stop, index, self._workers)
        if not index:
            incumbent.open(portfolio.best)
        worker, steps = portfolio.worker, (job.steps + self._workers - 1 - index) // self._workers
        unstarted = [] if index else list(range(self._workers - 1, 0, -1))
        while True:
            portfolio.learn(incumbent.best)
            portfolio.turn(steps - worker.steps)
            incumbent.post(index, portfolio.best, worker.steps, worker.selector.probes, worker.is_exhausted)
            if portfolio.is_done:
                incumbent.close()
            if incumbent.stop[0]:
                return
            if not portfolio.is_descending or worker.steps >= steps:
                with suppress(RuntimeError):  # if the system allows no more threads, the others can do the work
                    while unstarted:
                        self._launch(unstarted.pop())
            if worker.steps >= steps:
                return
