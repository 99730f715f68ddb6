"""Tabu search, as in Ågren, Flener and Pearson, Comet and Kangaroo: the best move of the most conflicting variables.

A tabu move passes if it beats the best since the last restart. When that best, `home`, has stood for `patience` steps
the search goes back to it; after a few fruitless returns it restarts.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.conflicts import Conflicts
from cython.cimports.esol.kernel.native import HIGHEST
from cython.cimports.esol.kernel.strategy import Strategy


class Tabu(Strategy):
    """It looks at the `focus` most conflicting variables, or with a focus of 0 at all that have any conflict."""

    def __init__(
        self, walker: Any, focus: int = 0, patience: int = 20000, tenure: int = 10, eagerness: float = 2
    ) -> None:
        Strategy.__init__(self, walker, 128, eagerness)
        self.focus, self.patience, self.tenure, self.zeal = focus, patience, tenure, 1
        self.home = np.zeros(self.graph.leaves, np.int64)
        if focus:
            self.conflicts = Conflicts(self.engine, self.chance)
            self.resting = np.zeros(self.graph.variables, np.int64)
            self.leaf_of = np.zeros(self.graph.variables, np.int32)
            for leaf in range(self.graph.leaves):
                self.leaf_of[self.graph.owner[leaf]] = leaf
        self._forget()

    def resume(self) -> None:
        Strategy.resume(self)
        self.picker.aspires = self.position.scores is not None or self.focus > 0
        self.picker.effort = self.breadth * (512 if self.position.scores is not None else 32)
        self.picker.patience = self.breadth * 256
        if self.focus:
            self.position.conflicts = self.conflicts
            self.conflicts.forget()

    def _forget(self) -> None:
        self.least_penalty, self.least_cost = self.engine.penalty, HIGHEST
        self.level = self.least_level = 0
        self.stale, self.returns, self.is_home = 0, 0, True

    def _explore_worst(self) -> int:
        for _ in range(self.focus):
            variable = self.conflicts.worst(self.resting, self.picker.now)
            if variable < 0 or not self.conflicts.conflict[variable]:
                break
            self.resting[variable] = self.picker.now + 1 + self.chance.below(3)
            group = self.position.group_of[self.leaf_of[variable]]
            if group < 0:
                self.explore(self.leaf_of[variable], 0)
                continue
            first, count = self.position.group_start[group], self.position.quota[group]
            for k in range(min(count, 16)):
                self.explore(self.position.slots[first + (k if count <= 16 else self.chance.below(count))], 0)
        return min(self.engine.violations, 16)

    def _explore_all(self) -> int:
        self.blame.begin(self.picker.effort >> 3)
        at, explored = self.chance.below(self.engine.violations), 0
        for _ in range(min(self.engine.violations, self.blame.most)):
            self.blame.trace_root(self.engine.violated[at])
            while explored < self.blame.count:
                self.explore(self.blame.culprits[explored].term, self.blame.culprits[explored].change)
                explored += 1
                if self.picker.is_content() or self.walker.stop[0]:
                    return min(explored, 2 * self.engine.violations)
            at = at + 1 if at + 1 < self.engine.violations else 0
        return min(explored, 2 * self.engine.violations)

    def _explore_every_bit(self) -> None:
        """With scores kept, that is quicker than finding which of them the cost could blame."""
        bit = self.chance.below(self.graph.bits)
        for _ in range(min(self.graph.bits, self.picker.effort)):
            if self.position.group_of[bit] < 0 or self.engine.bit(bit):
                self.bit_moves.explore(bit)
                if self.picker.is_content():
                    break
            bit = bit + 1 if bit + 1 < self.graph.bits else 0
        self.engine.work += min(self.graph.bits, self.picker.effort) >> 3

    def step(self) -> None:
        self.picker.aspiration = self.least_level - self.level
        if self.is_optimising():
            # The cost weighs more while the roots hold, and less while they do not, so the search follows the border.
            self.zeal = max(0.001, self.zeal / 1.05) if self.engine.violations else min(100.0, self.zeal * 1.05)
            self.picker.cost_weight = self.cost_unit() * self.zeal
            self.picker.aspiration = self.picker.cost_weight * (self.walker.best_known - self.position.cost)
            self.picker.aspiration -= self.engine.penalty
        self.picker.begin()
        conflicting = 0
        if self.engine.violations:
            conflicting = self._explore_worst() if self.focus else self._explore_all()
        if self.is_optimising() and self.position.scores is not None:
            self._explore_every_bit()
        elif self.is_optimising() or self.picker.probes == self.picker.probes_before:
            self.blame.begin(self.breadth)
            self.blame.trace(self.graph.cost if self.is_optimising() else self.any_violated(), -1)
            self.explore_culprits()
        if self.is_home and self.picker.best_price > 0:
            for leaf in range(self.graph.leaves):
                self.home[leaf] = self.engine.value(leaf)
            self.engine.work += self.graph.leaves >> 3
            self.is_home = False
        if self.take_best(1 + self.chance.below(self.tenure << self.stretch) + conflicting * 6 // 10):
            self.level += self.picker.best_price
            self.least_level = min(self.least_level, self.level)
        self._review()

    def _review(self) -> None:
        penalty, cost = self.engine.penalty, self.position.cost
        self.stale += 1
        if penalty < self.least_penalty or (not penalty and cost < self.least_cost):
            self.least_penalty, self.least_cost = penalty, cost
            self.stale, self.returns, self.is_home = 0, 0, True
        elif self.stale >= self.patience:
            self.stale, self.returns = 0, self.returns + 1
            self.stretch = self.returns % 3  # it may have been going round in circles
            if self.returns >= 3:
                self.kick(2 + self.chance.below(min(self.graph.variables, 4096)))
                self.patience += 1 + (self.patience >> 5)
                self._forget()
            elif not self.is_home:
                self.position.jump(self.home)
                self.level = self.least_level
