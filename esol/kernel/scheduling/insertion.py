"""Taillard's speed-up: the best place for a job in a flow shop, for about the price of three makespans."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.scheduling.sorting import move_item


class Insertion:
    """The first `count` of `order` are in line. `heads[k]` says when the first k leave each machine, and `tails[k]` how
    long the last k need from each machine on. They are up to date as far as `known_heads` and `known_tails`.
    """

    def __init__(self, work: Any, random: Any) -> None:
        self.work, self.random, self.machines = np.ascontiguousarray(work), random, work.shape[1]
        self.heads, self.tails = np.zeros((2, len(work) + 1, work.shape[1]), np.int64)
        self.order = np.zeros(len(work), np.int32)

    def load(self, order: Any) -> None:
        self.count, self.known_heads, self.known_tails = order.shape[0], 0, 0
        for at in range(self.count):
            self.order[at] = order[at]

    def remove(self, place: int) -> int:
        self.count -= 1
        move_item(cython.address(self.order[0]), place, self.count)
        self.known_heads, self.known_tails = min(self.known_heads, place), min(self.known_tails, self.count - place)
        return self.order[self.count]

    def _update(self) -> None:
        for at in range(self.known_heads, self.count):
            work, time = cython.address(self.work[self.order[at], 0]), 0
            known, row = cython.address(self.heads[at, 0]), cython.address(self.heads[at + 1, 0])
            for machine in range(self.machines):
                row[machine] = time = max(time, known[machine]) + work[machine]
        for at in range(self.known_tails, self.count):
            work, time = cython.address(self.work[self.order[self.count - 1 - at], 0]), 0
            known, row = cython.address(self.tails[at, 0]), cython.address(self.tails[at + 1, 0])
            for machine in range(self.machines - 1, -1, -1):
                row[machine] = time = max(time, known[machine]) + work[machine]
        self.effort += (2 * self.count - self.known_heads - self.known_tails) * (self.machines + 8) >> 2

    def insert(self, job: int) -> int:
        """Put a job in one of its best places, and give the makespan."""
        self._update()
        work, best, chosen, ties = cython.address(self.work[job, 0]), HIGHEST, 0, 0
        for place in range(self.count + 1):
            head, tail = cython.address(self.heads[place, 0]), cython.address(self.tails[self.count - place, 0])
            time = span = machine = 0
            while machine < self.machines and span <= best:
                time = max(time, head[machine]) + work[machine]
                span = max(span, time + tail[machine])
                machine += 1
            self.effort += (machine >> 2) + 3
            if span <= best:
                ties, best = 1 if span < best else ties + 1, span
                chosen = chosen if self.random.below(ties) else place
        self.order[self.count] = job
        move_item(cython.address(self.order[0]), self.count, chosen)
        self.known_heads, self.known_tails = chosen, self.count - chosen
        self.count += 1
        return best
