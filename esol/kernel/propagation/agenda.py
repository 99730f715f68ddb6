"""The variables to decide on, those that took part in recent conflicts first (VSIDS)."""

import cython
import numpy as np

_DECAY = cython.declare(cython.double, 0.95)  # MiniSat's
_RESCALE_AT = cython.declare(cython.double, 1e100)


class Agenda:
    """A heap. A variable of no activity stays out of it, and `eagerness` scales what a conflict adds to each."""

    def __init__(self, variables: int) -> None:
        self.activity, self.eagerness = np.zeros((2, variables))
        self.heap, self.place = np.zeros(variables, np.int32), np.full(variables, -1, np.int32)
        self.increment = 1

    def _rise(self, variable: int, at: int) -> None:
        while at and self.activity[self.heap[(at - 1) >> 1]] < self.activity[variable]:
            self.heap[at] = self.heap[(at - 1) >> 1]
            self.place[self.heap[at]] = at
            at = (at - 1) >> 1
        self.heap[at], self.place[variable] = variable, at

    def pop(self) -> None:
        self.place[self.heap[0]] = -1
        self.size -= 1
        if not self.size:
            return
        last, at = self.heap[self.size], 0
        while 2 * at + 1 < self.size:
            child = 2 * at + 1
            child += child + 1 < self.size and self.activity[self.heap[child + 1]] > self.activity[self.heap[child]]
            if self.activity[self.heap[child]] <= self.activity[last]:
                break
            self.heap[at] = self.heap[child]
            self.place[self.heap[at]] = at
            at = child
        self.heap[at], self.place[last] = last, at

    def bump(self, variable: int, amount: float) -> None:
        self.activity[variable] += amount * self.increment
        if self.place[variable] >= 0:
            self._rise(variable, self.place[variable])

    def decay(self) -> None:
        self.increment /= _DECAY
        if self.increment > _RESCALE_AT:
            for variable in range(self.activity.shape[0]):
                self.activity[variable] /= _RESCALE_AT
            self.increment /= _RESCALE_AT

    def clear(self) -> None:
        for variable in range(self.activity.shape[0]):
            self.activity[variable], self.place[variable] = 0, -1
        self.size, self.increment = 0, 1
