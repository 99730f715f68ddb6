"""A few good and different schedules of a shop, and new starting points between them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.libc.math import INFINITY, llround

from esol.presolve.scheduling.paths import longest_paths

_MOST_ELITES = cython.declare(cython.int, 24)
_GATHERING = cython.declare(cython.double, 0.15)  # of a round, spent on fresh starts; so the elites suit the budget
_SPACING = cython.declare(cython.double, 0.2)  # the distance for each task within which two count as one, at first
_PAIRS_COMPARED = cython.declare(cython.int, 48)  # for each visit; a sample is enough on a long machine


class Elites:
    """A row holds a schedule: its makespan, its heads and its chosen visits. The last two rows are the caller's."""

    def __init__(self, shop: Any, paths: Any, random: Any) -> None:
        self.paths, self.random = paths, random
        shape = (_MOST_ELITES + 2, self.paths.tasks)
        self.heads, self.choices = np.zeros(shape, np.int64), np.zeros(shape, np.int32)
        self.makespans, self.key = np.full(shape[0], HIGHEST), np.zeros(shape[1], np.int64)
        self.lengths = np.concatenate([machine.gaps.max(axis=1) for machine in shop.machines])
        self.loads, self.jitter = np.zeros(self.lengths.shape[0], np.int64), int(np.mean(self.lengths))
        self.predecessors = np.bincount(shop.after, minlength=shape[1])
        self.ready, self.waiting, self.latest_visit = np.zeros((3, max(shape[1], self.lengths.shape[0]) + 1), np.int32)
        remaining = longest_paths(np.maximum(shop.tail, 0), shop.after, shop.before, shop.lag)
        urgency = self.jitter * remaining / max(remaining.max(), 1)
        for machine in shop.machines:
            urgency[machine.tasks] += 0 if machine.lead_ins is None else machine.lead_ins
        self.favour, self.urgency = np.zeros(shape[1], np.int64), urgency

    def save(self, row: int) -> None:
        self.makespans[row] = self.paths.makespan
        for task in range(self.paths.tasks):
            self.heads[row, task], self.choices[row, task] = self.paths.head[task], self.paths.chosen[task]

    def _is_gathering(self, progress: float) -> bool:
        return self.count < 2 or (self.count < _MOST_ELITES and progress < _GATHERING)

    def admit(self, row: int, progress: float) -> None:
        """Let a schedule replace an elite that is nearly the same, or else the worst, if it is no worse."""
        worst, nearest, least = 0, -1, HIGHEST
        for elite in range(self.count):
            worst, distance = (
                elite if self.makespans[elite] > self.makespans[worst] else worst,
                self._distance(row, elite),
            )
            if distance < least:
                nearest, least = elite, distance
        if least <= self.paths.tasks * _SPACING * (1 - progress):
            worst = nearest
        elif self._is_gathering(progress):
            worst = self.count
            self.count += 1
        if self.makespans[row] <= self.makespans[worst]:
            self.makespans[worst] = self.makespans[row]
            for task in range(self.paths.tasks):
                self.heads[worst, task], self.choices[worst, task] = self.heads[row, task], self.choices[row, task]

    def _distance(self, row: int, other: int) -> int:
        """How many choices differ, and how many pairs that now share a machine are in another order."""
        distance = 0
        for task in range(self.paths.tasks):
            distance += self.choices[row, task] != self.choices[other, task]
        for first in range(self.paths.visits.shape[0]):
            for at in range(first, self.paths.last[first]):
                task, last = self.paths.task_at(at), min(self.paths.last[first], at + _PAIRS_COMPARED)
                for later in range(at + 1, last + 1):
                    rival = self.paths.task_at(later)
                    ours = self.heads[row, task] < self.heads[row, rival]
                    distance += ours != (self.heads[other, task] < self.heads[other, rival])
                self.paths.work += last - at
        return distance

    def restart(self, progress: float) -> None:
        if self._is_gathering(progress):
            self._start_afresh()
        else:
            one = self.random.below(self.count)
            self._start_between(one, (one + 1 + self.random.below(self.count - 1)) % self.count)
        self.paths.arrange(cython.address(self.key[0]))

    def _start_afresh(self) -> None:
        """Dispatch the task that can start first, favouring those with much work to follow, with some noise."""
        count = 0
        for first in range(self.loads.shape[0]):
            self.loads[first], self.latest_visit[first] = 0, -1
        for task in range(self.paths.tasks):
            if self.paths.is_flexible:
                self._choose_afresh(task)
            self.key[task], self.waiting[task] = self.paths.release[task], self.predecessors[task]
            self.favour[task] = llround(self.urgency[task] + self.jitter * self.random.fraction())
            self.ready[count] = task
            count += not self.waiting[task]
        while count:
            chosen, least = 0, HIGHEST
            for at in range(count):
                task = self.ready[at]
                self._catch_up(task)
                if self.key[task] - self.favour[task] < least:
                    chosen, least = at, self.key[task] - self.favour[task]
            self.paths.work += 2 * count
            count -= 1
            task, self.ready[chosen] = self.ready[chosen], self.ready[count]
            for k in range(self.paths.out_start[task], self.paths.out_start[task + 1]):
                arc = self.paths.arcs_out[k]
                if arc.visit >= 0:
                    self.latest_visit[self.paths.visits[arc.visit].first] = arc.visit
                    continue
                self.key[arc.task] = max(self.key[arc.task], self.key[task] + arc.lag)
                self.waiting[arc.task] -= 1
                self.ready[count] = arc.task
                count += not self.waiting[arc.task]

    def _catch_up(self, task: int) -> None:
        """Let a task wait for the last that each of its machines was given."""
        for k in range(self.paths.in_start[task], self.paths.in_start[task + 1]):
            visit = self.paths.arcs_in[k].visit
            latest = self.latest_visit[self.paths.visits[visit].first] if visit >= 0 else -1
            if latest >= 0:
                self.key[task] = max(
                    self.key[task], self.key[self.paths.visits[latest].task] + self.paths.gap(latest, visit)
                )

    def _choose_afresh(self, task: int) -> None:
        """A quick machine, and the more likely the less it has to do."""
        chosen, least = -1, INFINITY
        for at in range(self.paths.option_start[task], self.paths.option_start[task + 1]):
            visit = self.paths.options[at]
            length = self.lengths[visit] or self.jitter + self.paths.visits[visit].extra
            price = (
                (1 + self.random.fraction() / 4)
                * length
                * (self.loads[self.paths.visits[visit].first] + 4.0 * self.jitter)
            )
            if price < least:
                chosen, least = visit, price
        self.loads[self.paths.visits[chosen].first] += self.lengths[chosen]
        self.paths.choose(chosen)

    def _start_between(self, one: int, other: int) -> None:
        """An average of two schedules' starts keeps every order that they agree on."""
        share = 0.3 + 0.4 * self.random.fraction()
        for at in range(self.paths.tasks):
            task = self.paths.order[at]
            if self.paths.is_flexible:
                self.paths.choose(self.choices[one if self.random.fraction() < share else other, task])
            time = llround(16 * (share * self.heads[one, task] + (1 - share) * self.heads[other, task]))
            for k in range(self.paths.in_start[task], self.paths.in_start[task + 1]):
                if self.paths.arcs_in[k].visit < 0:
                    time = max(time, self.key[self.paths.arcs_in[k].task])
            self.key[task] = time
