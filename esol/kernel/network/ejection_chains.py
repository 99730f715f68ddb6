"""Ejection chains: a cell takes a label, a cell that had that label takes another, and so on."""

from math import prod
from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.network.proposal import Proposal

from esol.dag.ragged import owners, tally

_TRIES = cython.declare(cython.int, 6)  # draws for a cell that has a given label, of the few that may have it


class EjectionChains(Proposal):
    """Only the options in `core` are taken. The last cell takes the first one's old label, if it may."""

    def __init__(self, evaluator: Any, random: Any, network: Any, grid: Any, core: Any, length: int) -> None:
        Proposal.__init__(self, evaluator, random, network, grid)
        cells = owners(np.diff(network.first_option))
        core = core & (cells >= grid.first) & (cells < grid.first + prod(grid.shape))
        core = core & (tally(cells[core], network.cells.count)[cells] > 1)
        cells, labels = cells[core].astype(np.int32), network.options[core]
        self.first_option = np.append(0, tally(cells, network.cells.count).cumsum()).astype(np.int32)
        self.first_taker = np.append(0, tally(labels, grid.labels).cumsum()).astype(np.int32)
        self.options, self.takers = labels, cells[np.argsort(labels, kind="stable")]
        self.length = length
        self.draw_from(cells, network)

    def _holder(self, label: int) -> int:
        first, count = self.first_taker[label], self.first_taker[label + 1] - self.first_taker[label]
        for _ in range(_TRIES):
            cell = self.takers[first + self.random.below(count)]
            if self.evaluator.value[cell] == label:
                for at in range(self.evaluator.edit_count):
                    if self.evaluator.edits[at].cell == cell:
                        return -1
                return cell
        return -1

    def _other_label(self, cell: int, wanted: int) -> int:
        first, count = self.first_option[cell], self.first_option[cell + 1] - self.first_option[cell]
        for at in range(first, first + count if wanted >= 0 and wanted != self.evaluator.value[cell] else first):
            if self.options[at] == wanted:
                return wanted
        label = self.options[first + self.random.below(count - 1)]
        return self.options[first + count - 1] if label == self.evaluator.value[cell] else label

    def draw(self) -> bool:
        cell = self.any_cell()
        vacated = self.evaluator.value[cell]
        for done in range(self.length):
            label = self._other_label(cell, vacated if done == self.length - 1 else -1)
            self.evaluator.put(cell, label)
            self.evaluator.work += 2
            if done < self.length - 1:
                cell = self._holder(label)
                if cell < 0:
                    break
        return True
