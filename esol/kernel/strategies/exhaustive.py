"""Visits every point that keeps the cardinalities, permutations and sequences, to give small models proofs."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.strategies.fillings import Fillings
from cython.cimports.esol.kernel.strategies.strategy import Strategy


class Exhaustive(Strategy):
    def __init__(self, worker: Any) -> None:
        Strategy.__init__(self, worker, 1, 0)
        self.group_bits, self.slots = worker.structure.group_bits, worker.structure.slots.copy()
        self.point = np.array(self.graph.low[: self.graph.leaves], np.int64)
        self.fillings = Fillings(self.state, worker.plan.sharing)
        is_free = (worker.structure.group_of < 0) & (worker.structure.permutation_of < 0)
        is_free[worker.plan.sequences.leaves()] = False
        self.free = np.flatnonzero(is_free).astype(np.int32)
        self.patterns = np.zeros(self.group_bits.shape[0], np.int64)
        for group in range(self.state.cardinality.shape[0]):
            end = self.state.group_start[group + 1]
            self.patterns[end - self.state.cardinality[group] : end] = 1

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
        """Like an odometer. False once it has come round to the first point."""
        for at in range(self.free.shape[0]):
            leaf = self.free[at]
            rank = self.graph.rank_of(leaf, self.point[leaf])
            self.point[leaf] = self.graph.value_at(leaf, rank + 1 if rank < self.graph.last_rank(leaf) else 0)
            if rank < self.graph.last_rank(leaf):
                return True
        for group in range(self.state.cardinality.shape[0]):
            end = self.state.group_start[group + 1]
            if self._rearrange(self.patterns, self.state.group_start[group], end, end):
                return True
        for permutation in range(self.state.permutation_start.shape[0] - 1):
            first = self.state.slot_start[permutation]
            used = first + self.state.permutation_start[permutation + 1] - self.state.permutation_start[permutation]
            if self._rearrange(self.slots, first, used, self.state.slot_start[permutation + 1]):
                return True
        return self.fillings.advance()

    def step(self) -> None:
        for at in range(self.group_bits.shape[0]):
            self.point[self.group_bits[at]] = self.patterns[at]
        for permutation in range(self.state.permutation_start.shape[0] - 1):
            shift = self.state.slot_start[permutation] - self.state.permutation_start[permutation]
            for at in range(self.state.permutation_start[permutation], self.state.permutation_start[permutation + 1]):
                self.point[self.state.permutation_members[at]] = self.slots[at + shift]
        self.fillings.write(self.point)
        self.state.jump(self.point)
        self.engine.visit(self.graph.leaves)
        self.worker.is_exhausted = not self._advance()
