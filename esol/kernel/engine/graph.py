"""A program as the kernel reads it. It never changes, so all workers share one."""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import clamp


class Graph:
    def __init__(self, program: Any) -> None:
        terms, wiring = program.terms, program.wiring
        self.program = program
        self.size, self.bits, self.leaves = terms.size, program.bits, program.leaves
        self.op, self.param, self.first, self.count = terms.op, terms.param, terms.first, terms.count
        self.low, self.high, self.tables = terms.low, terms.high, terms.tables
        self.child, self.coef, self.offset = terms.child, terms.coef, terms.offset
        self.roots, self.weight, self.cost = program.roots, program.weight, program.cost
        self.owner, self.variables = program.owner, program.variables
        self.wires, self.addends, self.signals = wiring.wires, wiring.addends, wiring.signals
        self.runs, self.pairs, self.popcounts = wiring.runs, wiring.pairs, wiring.popcounts
        self.histograms, self.bins = wiring.histograms, wiring.bins
        self.histogram_of, self.slot_term = wiring.histogram_of, wiring.slot_term
        self.level = np.zeros(self.size, np.int32)
        self._measure_levels()

    def _measure_levels(self) -> None:
        """A term's level is above those of its children."""
        self.depth = 0
        for term in range(self.leaves, self.size):
            for at in range(self.first[term], self.first[term] + self.count[term]):
                self.level[term] = max(self.level[term], self.level[self.child[at]] + 1)
            self.depth = max(self.depth, self.level[term])

    def search_bins(self, histogram: int, value: int) -> int:
        low = self.histograms[histogram].first
        high = low + self.histograms[histogram].size - 1
        while low < high:
            middle = (low + high) >> 1
            if self.bins[middle].value < value:
                low = middle + 1
            else:
                high = middle
        return low if self.bins[low].value == value else -1

    def rank_of(self, leaf: int, value: int) -> int:
        """The rank of the first value in a leaf's domain that is no less than `value`, or of its last."""
        if not self.param[leaf]:
            return clamp(value, self.low[leaf], self.low[leaf] + self.last_rank(leaf)) - self.low[leaf]
        low, high = 0, self.last_rank(leaf)
        while low < high:
            middle = (low + high) >> 1
            if self.value_at(leaf, middle) < value:
                low = middle + 1
            else:
                high = middle
        return low
