"""Simulated annealing over lists of priorities, for a schedule with any resources, choices and cost."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, LOWEST
from cython.cimports.esol.kernel.scheduling.list_moves import ListMoves
from cython.cimports.esol.kernel.scheduling.pricing import Pricing
from cython.cimports.esol.kernel.strategies.strategy import Strategy
from cython.cimports.libc.math import exp, fabs, pow

_TEMPERATURE_STEP = cython.declare(cython.double, 0.05)  # builds are dear, so it must settle within a few hundred
_WEIGHT_STEP = cython.declare(cython.double, 1.003)  # a weight doubles or halves in about 200 steps
_LAST_STRETCH = 0.8  # of a round; from here on, a better solution from elsewhere is worth more than its own course


class ListSearch(Strategy):
    """The share of uphill moves that it takes falls from `hottest` to `coldest` over a round of the budget.

    A schedule's *fault* is its overrun plus the penalty of the other roots. Each of the two has a weight, which
    rises while it is above 0.
    """

    def __init__(self, worker: Any, schedule: Any, hottest: float, coldest: float, justifies: bool) -> None:
        Strategy.__init__(self, worker, 1, 1)
        self.schedule, self.hottest, self.coldest, self.justifies = schedule, hottest, coldest, justifies
        self.best_point, self.best_start = worker.state.point(), np.zeros(len(schedule.times), np.int64)
        self.pricing = Pricing(
            schedule, worker.structure, self.best_point if schedule.orders is None else None, self.random
        )
        self.builder, self.moves = self.pricing.forward, ListMoves(schedule, self.pricing, self.random)
        self.best_cost = self.best_fault = HIGHEST
        self._evaluate()
        self._accept()
        self.penalty_weight = self.overrun_weight = 1

    def resume(self) -> None:
        Strategy.resume(self)
        is_better = not self.engine.penalty and (self.best_fault or self.state.cost < self.best_cost)
        if is_better and (self.best_fault or not self.has_begun or self.worker.progress > _LAST_STRETCH):
            self._adopt(self.state.point())
        self.has_begun = True

    def _adopt(self, point: Any) -> None:
        """Go to a solution. Its tasks are held to their times only if starting them early does worse."""
        for leaf in self.schedule.choices.tolist():
            self.pricing.engine.assign(leaf, point[leaf])
        starts = self.schedule.read(point)
        for is_held in (False, True):
            np.asarray(self.moves.trial)[:] = np.argsort(starts, kind="stable")
            for task in range(self.moves.tasks):
                self.moves.hold(task, starts[task] if is_held else LOWEST)
            self._evaluate()
            self._accept()
            if not self.penalty and not self.overrun and self.cost <= self.state.cost:
                return

    def run(self, work: int, steps: int) -> None:
        Strategy.run(self, work, steps)
        if self.has_news:
            self.schedule.write(np.asarray(self.best_point), np.asarray(self.best_start))
            self.state.jump(self.best_point)
            self.has_news = False

    def step(self) -> None:
        self.moves.propose()
        self._evaluate()
        if self._is_accepted():
            self._accept()
        else:
            self.moves.discard()
            self.pricing.discard()
        if not self.best_fault:
            self.penalty_weight = _adjusted(self.penalty_weight, self.penalty)
            self.overrun_weight = _adjusted(self.overrun_weight, self.overrun)
        self.engine.visit(self.builder.work + self.pricing.engine.work)
        self.builder.work = self.pricing.engine.work = 0

    def _evaluate(self) -> None:
        self.pricing.choose()
        self.builder.build(self.moves.trial)
        if self.justifies:
            self.moves.justify()
            self.builder.build(self.moves.trial)
        self.pricing.price()

    def _is_accepted(self) -> bool:
        if (
            not self.pricing.penalty
            and not self.builder.overrun
            and (self.best_fault or self.pricing.cost < self.best_cost)
        ):
            return True
        rise = self.penalty_weight * (self.pricing.penalty - self.penalty) + self.overrun_weight * (
            self.builder.overrun - self.overrun
        )
        if not self.best_fault:
            rise += self.pricing.cost - self.cost
        if rise <= 0:
            return True
        self.temperature = self.temperature or rise / 4
        odds = exp(-rise / self.temperature)
        wanted = self.hottest * pow(self.coldest / self.hottest, self.worker.progress)
        self.temperature *= 1 + _TEMPERATURE_STEP * (wanted - odds) / max(8 * wanted, odds)
        return self.random.fraction() < odds

    def _accept(self) -> None:
        self.pricing.keep()
        self.moves.keep()
        self.cost, self.penalty, self.overrun = self.pricing.cost, self.pricing.penalty, self.builder.overrun
        fault = self.penalty + self.overrun
        if fault > self.best_fault or (fault == self.best_fault and self.cost >= self.best_cost):
            return
        if self.best_fault and not fault:  # from here on the cost counts, and it sets the scale
            self.penalty_weight = self.overrun_weight = 1 + fabs(self.cost) / self.moves.tasks
            self.temperature = 0
        self.best_fault, self.best_cost, self.has_news = fault, self.cost, True
        for at in range(self.pricing.choices.shape[0]):
            self.best_point[self.pricing.choices[at]] = self.pricing.engine.value(self.pricing.choices[at])
        for task in range(self.moves.tasks):
            self.best_start[task] = self.builder.start[task]


def _adjusted(weight: float, violation: int) -> float:
    return min(weight * _WEIGHT_STEP, 1e15) if violation else max(weight / _WEIGHT_STEP, 1e-6)
