"""Runs of simulated annealing over lists of priorities, for a schedule with any resources, choices and cost."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, LOWEST
from cython.cimports.esol.kernel.scheduling.list_elites import ListElites
from cython.cimports.esol.kernel.scheduling.list_moves import ListMoves
from cython.cimports.esol.kernel.scheduling.merit import beats
from cython.cimports.esol.kernel.scheduling.pricing import Pricing
from cython.cimports.esol.kernel.scheduling.specialist import Specialist
from cython.cimports.libc.math import exp, fabs, pow

_MEDIAN_STEP = cython.declare(cython.double, 1.01)  # builds are dear, so the median must settle within a few hundred
_WEIGHT_STEP = cython.declare(cython.double, 1.003)  # a weight doubles or halves in about 200 steps


class ListSearch(Specialist):
    """A run has `length` steps, in which the temperature falls from `hottest` to `coldest` times the median rise.

    Its best then joins the elites, and the next starts between two of them. The overrun and the penalty each have a
    weight, which rises while they are above 0. The cost counts only once there is a solution.
    `lead` is the work of the runs that group cycles, less that of the others.
    """

    def __init__(
        self,
        worker: Any,
        schedule: Any,
        length: int,
        hottest: float,
        coldest: float,
        justifies: bool,
        most: int,
        spacing: float,
    ) -> None:
        Specialist.__init__(self, worker, 1, 1)
        self.schedule, self.length, self.justifies = schedule, length, justifies
        self.hottest, self.coldest, self.penalty_weight, self.overrun_weight = hottest, coldest, 1, 1
        point = worker.state.point()
        self.best_point, self.best_start = point, np.zeros(len(schedule.times), np.int64)
        self.pricing = Pricing(schedule, worker.structure, point if schedule.orders is None else None, self.random)
        self.builder, self.moves = self.pricing.forward, ListMoves(schedule, self.pricing, self.random)
        self.elites = ListElites(schedule, self.moves, self.random, most, spacing)
        self.builder.groups_cycles = self.has_limits = bool(schedule.is_limit.any())
        self.best.fault = HIGHEST
        self._evaluate()
        self._accept()

    def resume(self) -> None:
        Specialist.resume(self)
        if not self.engine.penalty and (
            self.best.fault or (not self.elites.count and self.state.cost < self.best.cost)
        ):
            self._adopt(self.state.point())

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

    def write_best(self, point: Any) -> None:
        point[:] = self.best_point
        self.schedule.write(point, np.asarray(self.best_start))

    def step(self) -> None:
        self.elapsed += 1
        if self.elapsed > self.length or self.lead < 0:
            # Grouping cycles is much faster, but it misses some schedules, so runs without it get half the work.
            self.builder.groups_cycles, self.builder.trusted = self.has_limits and not self.builder.groups_cycles, 0
            self.lead = max(self.lead, 0)
            self.elites.admit(self.worker.progress)
            self.elites.restart(self.worker.progress)
            self.elapsed = 0
        else:
            self.moves.propose()
            if self.pricing.graph.roots.shape[0] and self.random.below(4):  # the rest cross through violations
                self.pricing.mend()
        self._evaluate()
        if not self.elapsed or self._is_accepted():
            self._accept()
        else:
            self.moves.discard()
            self.pricing.discard()
        if not self.best.fault:
            self.penalty_weight = _adjusted(self.penalty_weight, self.penalty)
            self.overrun_weight = _adjusted(self.overrun_weight, self.overrun)
        self.charge(self.builder.work + self.pricing.engine.work)
        self.lead += self.builder.work * (1 if self.builder.groups_cycles else -self.has_limits)
        self.builder.work = self.pricing.engine.work = 0

    def _evaluate(self) -> None:
        self.pricing.choose()
        self.builder.build(self.moves.trial)
        if self.justifies:
            self.moves.justify()
            self.builder.build(self.moves.trial)
        self.pricing.price()

    def _is_accepted(self) -> bool:
        if not self.pricing.penalty + self.builder.overrun and (self.best.fault or self.pricing.cost < self.best.cost):
            return True
        rise = self.penalty_weight * (self.pricing.penalty - self.penalty)
        rise += self.overrun_weight * (self.builder.overrun - self.overrun)
        rise += 0 if self.best.fault else self.pricing.cost - self.cost
        if rise <= 0:
            return True
        self.typical_rise = (self.typical_rise or rise) * (
            _MEDIAN_STEP if rise > self.typical_rise else 1 / _MEDIAN_STEP
        )
        # A first run that is too long for the budget still cools.
        done = max((self.elapsed + 0.0) / self.length, 0 if self.elites.count else self.worker.progress)
        return self.random.fraction() < exp(
            -rise / (self.typical_rise * self.hottest * pow(self.coldest / self.hottest, done))
        )

    def _accept(self) -> None:
        self.pricing.keep()
        self.moves.keep()
        self.cost, self.penalty, self.overrun = self.pricing.cost, self.pricing.penalty, self.builder.overrun
        merit = self.best
        merit.fault, merit.cost = self.penalty + self.overrun, self.cost
        if not self.elapsed or not beats(self.elites.merits[self.elites.most], merit):
            self.elites.save(merit)
        if not beats(merit, self.best):
            return
        if self.best.fault and not merit.fault:  # from here on the cost counts, and it sets the scale
            self.penalty_weight = self.overrun_weight = 1 + fabs(self.cost) / self.moves.tasks
            self.typical_rise = 0
        self.best, self.has_news = merit, True
        for at in range(self.pricing.choices.shape[0]):
            self.best_point[self.pricing.choices[at]] = self.pricing.engine.value(self.pricing.choices[at])
        for task in range(self.moves.tasks):
            self.best_start[task] = self.builder.start[task]


def _adjusted(weight: float, violation: int) -> float:
    return min(weight * _WEIGHT_STEP, 1e15) if violation else max(weight / _WEIGHT_STEP, 1e-6)
