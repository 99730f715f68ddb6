"""Kempe chains, where some cells must differ, as exams with a student in common must."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.network.evaluator import MOST_EDITS
from cython.cimports.esol.kernel.network.proposal import Proposal


class KempeChains(Proposal):
    """A cell takes another label; the rivals that have that label take its old one, and so on. No new clash results."""

    def __init__(self, evaluator: Any, random: Any, network: Any, grid: Any) -> None:
        Proposal.__init__(self, evaluator, random, network, grid)
        self.first_rival, self.rivals = network.first_rival, network.rivals
        self.is_small = False
        self.joined = np.zeros(network.cells.count, np.int64)

    def draw(self) -> bool:
        cell, done = self.any_cell(), 0
        self.chains += 1
        self.joined[cell] = self.chains
        self.evaluator.put(cell, self.any_label(cell))
        while done < self.evaluator.edit_count:
            edit = self.evaluator.edits[done]
            done += 1
            self.evaluator.work += (self.first_rival[edit.cell + 1] - self.first_rival[edit.cell]) >> 1
            for at in range(self.first_rival[edit.cell], self.first_rival[edit.cell + 1]):
                rival = self.rivals[at]
                if self.evaluator.value[rival] == edit.new and self.joined[rival] != self.chains:
                    self.joined[rival] = self.chains
                    if self.evaluator.edit_count == MOST_EDITS or not self.evaluator.put(rival, edit.old):
                        return False
        return True
