"""Visits every point that satisfies the groups and pools, like an odometer. It is how a small model gets a proof."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.strategy import Strategy


class Exhaustive(Strategy):
    def __init__(self, walker: Any) -> None:
        Strategy.__init__(self, walker, 1, 0)
        self.group_bits, self.seats = walker.neighbours.group_bits, walker.neighbours.seats.copy()
        self.point = np.array(self.graph.low[: self.graph.leaves], np.int64)
        self.patterns = np.zeros(self.group_bits.shape[0], np.int64)
        for group in range(self.position.quota.shape[0]):
            end = self.position.group_start[group + 1]
            self.patterns[end - self.position.quota[group] : end] = 1

    def _reverse(self, values: Any, first: int, end: int) -> None:
        for k in range((end - first) >> 1):
            values[first + k], values[end - 1 - k] = values[end - 1 - k], values[first + k]

    def _rearrange(self, values: Any, first: int, used: int, end: int) -> bool:
        """The next order of the values that differs before `used`. After the last, it goes back to the first."""
        self._reverse(values, used, end)
        pivot = end - 2
        while pivot >= first and values[pivot] >= values[pivot + 1]:
            pivot -= 1
        if pivot >= first:
            high = end - 1
            while values[high] <= values[pivot]:
                high -= 1
            values[pivot], values[high] = values[high], values[pivot]
        self._reverse(values, max(first, pivot + 1), end)
        return pivot >= first

    def _advance(self) -> bool:
        for leaf in range(self.graph.leaves):
            if self.position.group_of[leaf] < 0 and self.position.pool_of[leaf] < 0:
                rank = self.graph.rank_of(leaf, self.point[leaf])
                self.point[leaf] = self.graph.value_at(leaf, rank + 1 if rank < self.graph.last_rank(leaf) else 0)
                if rank < self.graph.last_rank(leaf):
                    return True
        for group in range(self.position.quota.shape[0]):
            end = self.position.group_start[group + 1]
            if self._rearrange(self.patterns, self.position.group_start[group], end, end):
                return True
        for pool in range(self.position.pool_start.shape[0] - 1):
            first = self.position.seat_start[pool]
            used = first + self.position.pool_start[pool + 1] - self.position.pool_start[pool]
            if self._rearrange(self.seats, first, used, self.position.seat_start[pool + 1]):
                return True
        return False

    def step(self) -> None:
        for at in range(self.group_bits.shape[0]):
            self.point[self.group_bits[at]] = self.patterns[at]
        for pool in range(self.position.pool_start.shape[0] - 1):
            shift = self.position.seat_start[pool] - self.position.pool_start[pool]
            for at in range(self.position.pool_start[pool], self.position.pool_start[pool + 1]):
                self.point[self.position.pool_members[at]] = self.seats[at + shift]
        self.position.jump(self.point)
        self.engine.work += self.graph.leaves
        self.walker.is_exhausted = not self._advance()
