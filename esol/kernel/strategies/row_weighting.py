"""Row weighting, for a cost that is a sum of free bits, as in covering and cliques.

The cost is kept just below the best found. Each step mends a violated root as cheaply as it can, gives up whatever is
least missed until the cost is low enough again, and raises all that is then violated. The method is that of Gao, Yao,
Weise and Li (2015), and of Cai, Su, Luo and Sattar (2013).
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import FLIP, move_of
from cython.cimports.esol.kernel.moves.selector import PER_COST, PER_SAVING
from cython.cimports.esol.kernel.strategies.strategy import Strategy

_MOST_SAVINGS = cython.declare(cython.int, 64)  # flips to pay for one repair; more would make a step long
# The weights are to remember for long, so they fade only after so many.
_RAISES_PER_ROOT = cython.declare(cython.int, 100)
_FADE = cython.declare(cython.double, 0.8)  # what is then left of the added weights


class RowWeighting(Strategy):
    """A bit is `dear` if flipping it would lower the cost."""

    def __init__(self, worker: Any, breadth: int = 64) -> None:
        Strategy.__init__(self, worker, breadth, 0)
        self.scores = self.state.scores
        self.per_unit = np.zeros(self.graph.leaves)  # 1 / its factor in the cost, or 0
        self.dear, self.dear_at = np.zeros((2, self.graph.leaves), np.int32)  # the position + 1, or 0
        first = self.graph.first[self.graph.cost]
        for at in range(first, first + self.graph.count[self.graph.cost]):
            self.per_unit[self.graph.child[at]] = 1.0 / self.graph.coef[at] if self.graph.coef[at] else 0

    def resume(self) -> None:
        Strategy.resume(self)
        self.selector.patience = 1 << 40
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
        for at in range(self.state.edit_count):
            if self.per_unit[self.state.edits[at].leaf]:
                self._file(self.state.edits[at].leaf)
        return True

    def _save(self) -> bool:
        """Flip the dear bit that adds the least weighted violation for what it saves."""
        self.selector.mode = PER_SAVING
        self.selector.begin()
        sample, probes = self.breadth * (1 if self.scores is None else 8), self.selector.probes
        for k in range(min(self.dear_count, sample)):
            bit = self.dear[k if self.dear_count <= sample else self.random.below(self.dear_count)]
            if self.scores is None:
                delta = self.bit_moves.flip_delta(bit)
            else:
                delta = -self.scores.weighted_violation[self.scores.cell[bit]] * self.per_unit[bit]
            if delta <= self.selector.best_delta:
                self.selector.offer(move_of(FLIP, bit, 0, 0, 0, 0), delta, self.selector.is_tabu_flip(bit))
        self.selector.probes = probes + min(self.dear_count, sample)
        self.engine.scan(min(self.dear_count, sample))
        return self._take(2 + self.random.below(7))

    def step(self) -> None:
        if not self.engine.violations:
            self._save()
            return
        self.selector.mode = PER_COST
        self.selector.begin()
        self.candidates.begin(16 * self.breadth)
        root = self.any_violated()
        self.candidates.trace_root(root)
        self.explore_candidates()
        self._take(self.random.below(2))
        for _ in range(_MOST_SAVINGS):
            if self.state.cost < self.worker.best_known or not self._save():
                break
        if self.is_optimising() or self.selector.best_delta >= 0:
            self.raises += self.engine.violations
            self.weights.raise_violated()
        if self.raises > _RAISES_PER_ROOT * self.graph.roots.shape[0]:
            self.raises = 0
            self.weights.shrink(_FADE)
