"""Ruiz and Stützle's iterated greedy search for a flow shop: take a few jobs out, put them back, and descend."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.scheduling.insertion import Insertion
from cython.cimports.esol.kernel.scheduling.specialist import Specialist
from cython.cimports.libc.math import exp


class IteratedGreedy(Specialist):
    """A step inserts one job. At first all are out, the longest to go in first, which is the heuristic NEH.

    `heat` is the first temperature, as a share of the mean work. It falls to a quarter over a round of the budget.
    """

    def __init__(self, worker: Any, shop: Any, removals: int, heat: float) -> None:
        Specialist.__init__(self, worker, 1, 1)
        self.shop, self.line, self.jobs = shop, Insertion(shop.work, self.random), len(shop.work)
        self.removed = np.argsort(shop.work.sum(axis=1), kind="stable").astype(np.int32)
        self.turns, self.accepted, self.best = np.tile(np.arange(self.jobs, dtype=np.int32), (3, 1))
        self.waiting, self.removals, self.temperature = self.jobs, min(removals, self.jobs - 1), heat * shop.work.mean()
        self.accepted_makespan = self.best_makespan = HIGHEST

    def resume(self) -> None:
        Specialist.resume(self)
        order = self.shop.read(self.state.point()).astype(np.int32)
        makespan = self.shop.makespan(order)
        if len(order) == self.jobs and makespan < self.best_makespan:  # the user's start, or another search's solution
            self.accepted, self.accepted_makespan, self.best_makespan = order, makespan, makespan

    def write_best(self, point: Any) -> None:
        self.shop.write(point, np.asarray(self.best))

    def step(self) -> None:
        if self.waiting:
            self.waiting -= 1
            self.makespan, self.idle = self.line.insert(self.removed[self.waiting]), 0
        elif self.idle < self.jobs:
            self._reinsert()
        else:
            self._accept_and_remove()
        if not self.waiting and self.makespan < self.best_makespan:
            self.best_makespan, self.has_news = self.makespan, True
            for at in range(self.jobs):
                self.best[at] = self.line.order[at]
        self.charge(self.line.effort)
        self.line.effort = 0

    def _reinsert(self) -> None:
        """The jobs take turns, in an order that is shuffled as it goes."""
        self.turn = (self.turn + 1) % self.jobs
        other = self.turn + self.random.below(self.jobs - self.turn)
        self.turns[self.turn], self.turns[other] = self.turns[other], self.turns[self.turn]
        place = 0
        while self.line.order[place] != self.turns[self.turn]:
            place += 1
        makespan = self.line.insert(self.line.remove(place))
        self.idle, self.makespan = 0 if makespan < self.makespan else self.idle + 1, makespan

    def _accept_and_remove(self) -> None:
        temperature = self.temperature * (1 - 0.75 * self.worker.progress)
        if self.makespan <= self.accepted_makespan or self.random.fraction() < exp(
            (self.accepted_makespan - self.makespan) / temperature
        ):
            self.accepted_makespan = self.makespan
            for at in range(self.jobs):
                self.accepted[at] = self.line.order[at]
        else:
            self.line.load(self.accepted)
        for at in range(self.removals):
            self.removed[at] = self.line.remove(self.random.below(self.line.count))
        self.waiting = self.removals
