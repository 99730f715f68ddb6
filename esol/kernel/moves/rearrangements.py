"""The moves that give new slots to three or more members of a permutation, which are named here by their ranks."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import clamp
from cython.cimports.esol.kernel.moves.neighbourhood import Neighbourhood

_LONGEST_SPAN = cython.declare(cython.int, 512)  # a probe costs as much as its span is long


class _Rearrangements(Neighbourhood):
    @staticmethod
    def supports(plan: Any) -> Any:
        return np.append(np.diff(plan.structure.permutation_start) > 2, False)[plan.structure.permutation_of]

    def explore(self, leaf: int, direction: int) -> None:
        self.first = self.state.permutation_start[self.state.permutation_of[leaf]]
        self.count = self.state.permutation_start[self.state.permutation_of[leaf] + 1] - self.first
        rank = self.state.rank[leaf]
        for k in range(self.count if self.count <= self.breadth else max(1, self.breadth >> 3)):
            other = self.first + k if self.count <= self.breadth else self._draw(rank)
            self.state.edit_count = 0
            self._write(rank, other)
            if self.state.edit_count > 2:  # fewer is a basic move
                self.selector.probe_edits(self.kind)

    def _draw(self, rank: int) -> int:
        reach = self.random.stride(min(self.count, _LONGEST_SPAN))
        return clamp(rank + reach, self.first, self.first + self.count - 1)

    def _write(self, rank: int, other: int) -> None:
        """Write the edits of the subclass's move of these two members."""
        self.engine.lacks_rule = True

    def _copy(self, rank: int, source: int) -> None:
        self.state.take_slot(self.state.permutation_members[rank], self.state.permutation_members[source])


class Cycles(_Rearrangements):
    """Three members pass their slots round."""

    def _draw(self, rank: int) -> int:
        return self.first + self.random.below(self.count)

    def _write(self, rank: int, other: int) -> None:
        third = self._draw(rank)
        if rank != other != third != rank:
            self._copy(rank, other)
            self._copy(other, third)
            self._copy(third, rank)


class Reversals(_Rearrangements):
    """The slots from one member to the other are turned round, which in a tour is 2-opt."""

    def _write(self, rank: int, other: int) -> None:
        for at in range(min(rank, other), max(rank, other) + 1):
            self._copy(at, rank + other - at)


class Rotations(_Rearrangements):
    """One member's slot goes to the other, and those between move up, which in a tour is a relocation."""

    def _write(self, rank: int, other: int) -> None:
        for at in range(min(rank, other), max(rank, other) + 1):
            self._copy(at, rank if at == other else at + 1 if rank < other else at - 1)
