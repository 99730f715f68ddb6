"""Tabu search, as in Ågren, Flener and Pearson, Comet and Kangaroo: the best move of the most conflicting variables.

A tabu move passes if it beats the best since the last restart. When that best, `home`, has stood for `patience` steps
the search goes back to it; after a few fruitless returns it restarts.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.conflicts import Conflicts
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.strategies.strategy import Strategy


class Tabu(Strategy):
    """It looks at the `focus` most conflicting variables, or with a focus of 0 at all that have any conflict."""

    def __init__(
        self, worker: Any, focus: int = 0, patience: int = 20000, tenure: int = 10, odds_factor: float = 2
    ) -> None:
        Strategy.__init__(self, worker, 128, odds_factor)
        self.focus, self.patience, self.tenure, self.objective_weight = focus, patience, tenure, 1
        self.home = np.zeros(self.graph.leaves, np.int64)
        if focus:
            self.conflicts = Conflicts(self.engine, self.random)
            self.resting = np.zeros(self.graph.variables, np.int64)
            self.leaf_of = np.zeros(self.graph.variables, np.int32)
            for leaf in range(self.graph.leaves):
                self.leaf_of[self.graph.owner[leaf]] = leaf
        self._forget()

    def resume(self) -> None:
        Strategy.resume(self)
        self.selector.aspires = self.state.scores is not None or self.focus > 0
        self.selector.effort = self.breadth * (512 if self.state.scores is not None else 32)
        self.selector.patience = self.breadth * 256
        if self.focus:
            self.state.conflicts = self.conflicts
            self.conflicts.forget()

    def _forget(self) -> None:
        self.least_penalty, self.least_cost = self.engine.penalty, HIGHEST
        self.level = self.least_level = 0
        self.stale, self.returns, self.is_home = 0, 0, True

    def _explore_worst(self) -> int:
        for _ in range(self.focus):
            variable = self.conflicts.worst(self.resting, self.selector.now)
            if variable < 0 or not self.conflicts.conflict[variable]:
                break
            self.resting[variable] = self.selector.now + 1 + self.random.below(3)
            group = self.state.group_of[self.leaf_of[variable]]
            if group < 0:
                self.explore(self.leaf_of[variable], 0)
                continue
            first, count = self.state.group_start[group], self.state.cardinality[group]
            for k in range(min(count, 16)):
                self.explore(self.state.arranged[first + (k if count <= 16 else self.random.below(count))], 0)
        return min(self.engine.violations, 16)

    def _explore_all(self) -> int:
        self.candidates.begin(self.selector.effort >> 3)
        at, explored = self.random.below(self.engine.violations), 0
        for _ in range(min(self.engine.violations, self.candidates.most)):
            self.candidates.trace_root(self.engine.violated[at])
            while explored < self.candidates.count:
                self.explore(self.candidates.found[explored].term, self.candidates.found[explored].change)
                explored += 1
                if self.selector.is_content() or self.worker.stop[0]:
                    return min(explored, 2 * self.engine.violations)
            at = at + 1 if at + 1 < self.engine.violations else 0
        return min(explored, 2 * self.engine.violations)

    def _explore_every_bit(self) -> None:
        """With scores kept, that is quicker than finding which of them the cost could blame."""
        bit = self.random.below(self.graph.bits)
        for _ in range(min(self.graph.bits, self.selector.effort)):
            if self.state.group_of[bit] < 0 or self.engine.bit(bit):
                self.bit_moves.explore(bit)
                if self.selector.is_content():
                    break
            bit = bit + 1 if bit + 1 < self.graph.bits else 0
        self.engine.work += min(self.graph.bits, self.selector.effort) >> 3

    def step(self) -> None:
        self.selector.aspiration = self.least_level - self.level
        if self.is_optimising():
            # The cost weighs more while the roots hold, and less while they do not, so the search follows the border.
            self.objective_weight = (
                max(0.001, self.objective_weight / 1.05)
                if self.engine.violations
                else min(100.0, self.objective_weight * 1.05)
            )
            self.selector.cost_weight = self.cost_unit() * self.objective_weight
            self.selector.aspiration = self.selector.cost_weight * (self.worker.best_known - self.state.cost)
            self.selector.aspiration -= self.engine.penalty
        self.selector.begin()
        conflicting = 0
        if self.engine.violations:
            conflicting = self._explore_worst() if self.focus else self._explore_all()
        if self.is_optimising() and self.state.scores is not None:
            self._explore_every_bit()
        elif self.is_optimising() or self.selector.probes == self.selector.probes_before:
            self.candidates.begin(self.breadth)
            self.candidates.trace(self.graph.cost if self.is_optimising() else self.any_violated(), -1)
            self.explore_candidates()
        if self.is_home and self.selector.best_delta > 0:
            for leaf in range(self.graph.leaves):
                self.home[leaf] = self.engine.value(leaf)
            self.engine.work += self.graph.leaves >> 3
            self.is_home = False
        if self.take_best(1 + self.random.below(self.tenure << self.stretch) + conflicting * 6 // 10):
            self.level += self.selector.best_delta
            self.least_level = min(self.least_level, self.level)
        self._review()

    def _review(self) -> None:
        penalty, cost = self.engine.penalty, self.state.cost
        self.stale += 1
        if penalty < self.least_penalty or (not penalty and cost < self.least_cost):
            self.least_penalty, self.least_cost = penalty, cost
            self.stale, self.returns, self.is_home = 0, 0, True
        elif self.stale >= self.patience:
            self.stale, self.returns = 0, self.returns + 1
            self.stretch = self.returns % 3  # it may have been going round in circles
            if self.returns >= 3:
                self.kick(2 + self.random.below(min(self.graph.variables, 4096)))
                self.patience += 1 + (self.patience >> 5)
                self._forget()
            elif not self.is_home:
                self.state.jump(self.home)
                self.level = self.least_level
