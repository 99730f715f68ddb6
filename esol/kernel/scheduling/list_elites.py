"""A few good and different lists of priorities, and new starting points between them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST, scramble
from cython.cimports.esol.kernel.scheduling.merit import beats
from cython.cimports.esol.kernel.scheduling.sorting import sort_by
from cython.cimports.libc.math import llround
from cython.cimports.libc.stdlib import llabs

_MERIT = np.dtype([("fault", "i8"), ("cost", "i8")])
_GATHERING = cython.declare(cython.double, 0.1)  # of a round, spent on fresh starts; so the elites suit the budget


class ListElites:
    """A row holds each task's place and floor, and the choices. The row `most` holds the best of the present run.

    Two lists count as one if their tasks are fewer than `spacing` places apart on average; less as a round goes on.
    """

    def __init__(self, schedule: Any, moves: Any, random: Any, most: int, spacing: float) -> None:
        self.moves, self.random, self.most, self.spacing = moves, random, most, spacing
        self.pricing, self.merits = self.moves.pricing, np.zeros(most + 1, _MERIT)
        self.places, self.floors = np.zeros((2, most + 1, len(schedule.times)), np.int64)
        self.choices = np.zeros((most + 1, len(schedule.choices)), np.int64)
        self.urgency = np.searchsorted(np.sort(schedule.latest), schedule.latest)

    def save(self, merit: Any) -> None:
        """Note the last schedule that was kept as the best of the run."""
        self.merits[self.most] = merit
        for task in range(self.moves.tasks):
            self.places[self.most, task], self.floors[self.most, task] = self.moves.place[task], self.moves.floor[task]
        for at in range(self.choices.shape[1]):
            self.choices[self.most, at] = self.pricing.engine.value(self.pricing.choices[at])

    def _is_gathering(self, progress: float) -> bool:
        return self.count < 2 or (self.count < self.most and progress < _GATHERING)

    def admit(self, progress: float) -> None:
        """Let the run's best replace an elite that is nearly the same, or else the worst, if it is no worse."""
        worst, nearest, least = 0, -1, llround(self.moves.tasks * self.spacing * (1 - progress)) + 1
        for elite in range(self.count):
            worst, distance = elite if beats(self.merits[worst], self.merits[elite]) else worst, 0
            for task in range(self.moves.tasks):
                distance += llabs(self.places[elite, task] - self.places[self.most, task])
            if distance < least:
                nearest, least = elite, distance
        self.moves.builder.work += self.count * self.moves.tasks >> 1
        if nearest < 0 and self._is_gathering(progress):
            worst, self.merits[self.count] = self.count, self.merits[self.most]
            self.count += 1
        worst = worst if nearest < 0 else nearest
        if beats(self.merits[worst], self.merits[self.most]):
            return
        self.merits[worst] = self.merits[self.most]
        for task in range(self.moves.tasks):
            self.places[worst, task], self.floors[worst, task] = (
                self.places[self.most, task],
                self.floors[self.most, task],
            )
        for at in range(self.choices.shape[1]):
            self.choices[worst, at] = self.choices[self.most, at]

    def restart(self, progress: float) -> None:
        """Propose a trial: the most urgent tasks first, with noise; or an average of two elites' places."""
        if self._is_gathering(progress):
            for task in range(self.moves.tasks):
                self.moves.key[task] = self.urgency[task] + self.random.below(self.moves.tasks)
                self.moves.hold(task, LOWEST)
        else:
            one, share, salt = self.random.below(self.count), 0.25 + 0.5 * self.random.fraction(), self.random.word()
            other = (one + 1 + self.random.below(self.count - 1)) % self.count
            for task in range(self.moves.tasks):
                place = share * self.places[one, task] + (1 - share) * self.places[other, task]
                self.moves.key[task] = llround(16 * place)
                self.moves.hold(task, min(self.floors[one, task], self.floors[other, task]))
            for at in range(self.choices.shape[1]):
                leaf = self.pricing.choices[at]
                unit = max(self.pricing.group_of[leaf], self.pricing.permutation_of[leaf])  # these come whole from one
                row = one if scramble(scramble(salt + (unit if unit >= 0 else ~leaf))) >> 31 else other
                self.pricing.engine.assign(leaf, self.choices[row, at])
        trial, key = cython.address(self.moves.trial[0]), cython.address(self.moves.key[0])
        sort_by(trial, self.moves.tasks, key, cython.address(self.moves.spare[0]))
