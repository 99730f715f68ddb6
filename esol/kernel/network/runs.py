"""Moves of runs of cells along an axis. Under a rule on runs of days, any change of one cell is uphill."""

from math import prod
from typing import Any

import cython
from cython.cimports.esol.kernel.network.proposal import Proposal


class _Runs(Proposal):
    """A run has from `lengths[0]` to `lengths[1]` cells, and no more than the axis has."""

    def __init__(self, evaluator: Any, random: Any, network: Any, grid: Any, axis: int, lengths: Any) -> None:
        Proposal.__init__(self, evaluator, random, network, grid)
        self.stride, self.length = prod(grid.shape[axis + 1 :]), grid.shape[axis]
        self.shortest, self.longest = lengths
        self.is_small = self.longest == 1

    def _draw_run(self, cell: int) -> None:
        self.size = self.shortest + self.random.below(self.longest - self.shortest + 1)
        place = cython.cast(cython.int, cython.cast(cython.uint, cell - self.first) // self.stride % self.length)
        self.place = min(max(place - self.random.below(self.size), 0), self.length - self.size)
        self.start = cell + (self.place - place) * self.stride


class Fills(_Runs):
    """A run takes one label: any, or that of another cell of its row, so that common labels are tried often."""

    def draw(self) -> bool:
        cell = self.any_cell()
        self._draw_run(cell)
        if self.random.below(2):
            label = self.any_label(cell)
        else:
            label = self.evaluator.value[self.start + (self.random.below(self.length) - self.place) * self.stride]
        for k in range(self.size):  # noqa: SIM110 (a generator needs the GIL)
            if not self.evaluator.put(self.start + k * self.stride, label):
                return False
        return True


class Swaps(_Runs):
    """A run changes places with another that lies `across` from it, which may be along its own row.

    With `times` 2, so does a second run of the same two rows. That can keep both the rows' totals and the columns'.
    """

    def __init__(
        self, evaluator: Any, random: Any, network: Any, grid: Any, axis: int, lengths: Any, across: int, times: int = 1
    ) -> None:
        _Runs.__init__(self, evaluator, random, network, grid, axis, lengths)
        self.across, self.width, self.times = prod(grid.shape[across + 1 :]), grid.shape[across], times

    def draw(self) -> bool:
        cell = self.any_cell()
        self._draw_run(cell)
        if self.across == self.stride:
            shift = self.random.below(self.length - self.size + 1) - self.place
            if -self.size < shift < self.size:
                return False
        else:
            place = cython.cast(cython.uint, cell - self.first) // self.across % self.width
            shift = self.random.below(self.width) - place
        shift *= self.across
        first, place, size = self.start, self.place, self.size
        if self.times == 1:
            return self._copy(first, size, shift) and self._copy(first + shift, size, -shift)
        self._draw_run(first + (self.random.below(self.length) - place) * self.stride)
        if -self.size < self.place - place < size:
            return False
        if not (self._copy(first, size, shift) and self._copy(self.start, self.size, shift)):
            return False
        return self._copy(first + shift, size, -shift) and self._copy(self.start + shift, self.size, -shift)

    def _copy(self, start: int, size: int, shift: int) -> bool:
        for k in range(size):
            cell = start + k * cython.cast(cython.int, self.stride)
            if not self.evaluator.put(cell, self.evaluator.value[cell + shift]):
                return False
        return True
