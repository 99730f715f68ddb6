"""Row weighting, for a cost that is a sum of free bits, as in covering and cliques.

The cost is kept just below the best found. Each step mends a violated root as cheaply as it can, gives up whatever is
least missed until the cost is low enough again, and raises all that is then violated. The method is that of Gao, Yao,
Weise and Li (2015), and of Cai, Su, Luo and Sattar (2013).
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.native import FLIP, move_of
from cython.cimports.esol.kernel.picker import THRIFTY
from cython.cimports.esol.kernel.strategy import Strategy
from cython.cimports.libc.math import fabs


class RowWeighting(Strategy):
    """A bit is `dear` if flipping it would lower the cost."""

    def __init__(self, walker: Any, breadth: int = 64) -> None:
        Strategy.__init__(self, walker, breadth, 0)
        self.scores = self.position.scores
        self.per_unit = np.zeros(self.graph.leaves)  # 1 / its factor in the cost, or 0
        self.dear, self.dear_at = np.zeros((2, self.graph.leaves), np.int32)  # the position + 1, or 0
        first = self.graph.first[self.graph.cost]
        for at in range(first, first + self.graph.count[self.graph.cost]):
            self.per_unit[self.graph.child[at]] = 1.0 / self.graph.coef[at] if self.graph.coef[at] else 0

    def resume(self) -> None:
        Strategy.resume(self)
        self.picker.mode, self.picker.patience = THRIFTY, 1 << 40
        for bit in range(self.graph.bits):
            self._file(bit)

    def _file(self, bit: int) -> None:
        is_dear = self.per_unit[bit] != 0 and (self.per_unit[bit] > 0) == self.engine.bit(bit)
        if is_dear and not self.dear_at[bit]:
            self.dear[self.dear_count] = bit
            self.dear_count += 1
            self.dear_at[bit] = self.dear_count
        elif self.dear_at[bit] and not is_dear:
            self.dear_count -= 1
            last = self.dear[self.dear_count]
            self.dear[self.dear_at[bit] - 1], self.dear_at[last] = last, self.dear_at[bit]
            self.dear_at[bit] = 0

    def _take(self, tenure: int) -> bool:
        if not self.take_best(tenure):
            return False
        for at in range(self.position.edit_count):
            if self.per_unit[self.position.edits[at].leaf]:
                self._file(self.position.edits[at].leaf)
        return True

    def _save(self) -> bool:
        """Flip the dear bit that adds the least strain for what it saves."""
        self.picker.begin()
        sample, probes = self.breadth * (1 if self.scores is None else 8), self.picker.probes
        for k in range(min(self.dear_count, sample)):
            bit = self.dear[k if self.dear_count <= sample else self.chance.below(self.dear_count)]
            if self.scores is None:
                price = self.bit_moves.flip_price(bit) * fabs(self.per_unit[bit])
            else:
                price = -self.scores.strain[self.scores.cell[bit]] * self.per_unit[bit]
            if price <= self.picker.best_price:
                self.picker.offer(move_of(FLIP, bit, 0, 0, 0, 0), price, self.picker.bars_flip(bit))
        self.picker.probes = probes + min(self.dear_count, sample)
        self.engine.work += min(self.dear_count, sample) >> 2
        return self._take(2 + self.chance.below(7))

    def step(self) -> None:
        if not self.engine.violations:
            self._save()
            return
        self.picker.begin()
        self.blame.begin(16 * self.breadth)
        root = self.any_violated()
        self.blame.trace_root(root)
        self.explore_culprits()
        self._take(self.chance.below(2))
        for _ in range(64):
            if self.position.cost < self.walker.best_known or not self._save():
                break
        if self.is_optimising() or self.picker.best_price >= 0:
            self.raises += self.engine.violations
            self.weights.raise_violated()
        if self.raises > 100 * self.graph.roots.shape[0]:
            self.raises = 0
            self.weights.shrink(0.8)
