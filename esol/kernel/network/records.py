"""Moves of whole records. Arrays with one index, such as `period[l]` and `room[l]`, are the fields of records."""

from math import prod
from typing import Any

import numpy as np
from cython.cimports.esol.kernel.network.proposal import Proposal


class Records(Proposal):
    """Some fields of a record get new labels. If another record has just the labels that result, it takes the old ones.

    `holder` gives the record that was last seen with each combination. It is a hint, and is checked when it is read.
    """

    def __init__(self, evaluator: Any, random: Any, network: Any, grids: Any) -> None:
        Proposal.__init__(self, evaluator, random, network, grids[0])
        labels = [grid.labels for grid in grids]
        self.shifts = np.array([grid.first - grids[0].first for grid in grids], np.int32)
        self.strides = np.array([prod(labels[:field]) for field in range(len(grids))], np.int32)
        self.holder = np.full(prod(labels), grids[0].first, np.int32)
        self.draw_from(grids[0].first + np.arange(prod(grids[0].shape)), network)

    def _code(self, cell: int) -> int:
        code = 0
        for field in range(self.shifts.shape[0]):
            code += self.strides[field] * self.evaluator.value[cell + self.shifts[field]]
        return code

    def draw(self) -> bool:
        cell = self.any_cell()
        code, fields = self._code(cell), 1 + self.random.below((1 << self.shifts.shape[0]) - 1)
        self.holder[code] = cell
        for field in range(self.shifts.shape[0]):
            if fields >> field & 1:
                own = cell + self.shifts[field]
                label = self.any_label(own)
                code += self.strides[field] * (label - self.evaluator.value[own])
                self.evaluator.put(own, label)
        other = self.holder[code]
        if other == cell or self._code(other) != code:
            return True
        for field in range(self.shifts.shape[0]):
            if not self.evaluator.put(other + self.shifts[field], self.evaluator.value[cell + self.shifts[field]]):
                return False
        return True
