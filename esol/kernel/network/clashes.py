"""Where cells must differ from their rivals, most moves make a clash. These counts show that in constant time."""

from typing import Any

import cython
import numpy as np


class Clashes:
    """`counts` has, for each cell and label, how many of the cell's rivals have that label."""

    def __init__(self, evaluator: Any, network: Any) -> None:
        self.evaluator, self.first_rival, self.rivals = evaluator, network.first_rival, network.rivals
        self.counts = np.zeros(len(network.allowed), np.int32)

    def added(self) -> int:
        """About how many clashes the move in hand adds. One that it mends counts for more, as it may weigh more."""
        fresh, edits = 0, cython.address(self.evaluator.edits[0])
        for at in range(self.evaluator.edit_count):
            first = self.evaluator.first_entry[edits[at].cell]
            fresh -= self.counts[first + edits[at].old] + (self.counts[first + edits[at].old] > 0)
            count = self.counts[first + edits[at].new]
            for other in range(self.evaluator.edit_count if count == 1 else 0):
                if edits[other].old == edits[at].new and self._are_rivals(edits[at].cell, edits[other].cell):
                    count = 0
            fresh += count - (count > 1 and self.evaluator.edit_count > 1)
        return fresh

    def _are_rivals(self, cell: int, other: int) -> bool:
        low, high = self.first_rival[cell], self.first_rival[cell + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.rivals[middle] < other:
                low = middle + 1
            else:
                high = middle
        return low < self.first_rival[cell + 1] and self.rivals[low] == other

    def shift(self, cell: int, label: int, amount: int) -> None:
        for at in range(self.first_rival[cell], self.first_rival[cell + 1]):
            self.counts[self.evaluator.first_entry[self.rivals[at]] + label] += amount
        self.evaluator.work += (self.first_rival[cell + 1] - self.first_rival[cell]) >> 2

    def load(self) -> None:
        self.counts[:] = 0
        for cell in range(self.evaluator.value.shape[0]):
            self.shift(cell, self.evaluator.value[cell], 1)
