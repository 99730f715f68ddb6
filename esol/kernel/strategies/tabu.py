"""Tabu search, as in Ågren, Flener and Pearson, Comet and Kangaroo: the best move of the variables in conflict.

A tabu move passes if it beats the best since the last restart. When that best, `home`, has stood for `patience` steps
the search goes back to it; after a few fruitless returns it restarts.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.conflict_heap import ConflictHeap
from cython.cimports.esol.kernel.engine.native import HIGHEST
from cython.cimports.esol.kernel.strategies.strategy import Strategy

_BREADTH = cython.declare(cython.int, 128)  # it makes one move for many probes, so it can afford to look widely
_MOST_OF_A_GROUP = cython.declare(cython.int, 16)  # set bits of one conflicting variable that are tried
# The objective's weight crosses its useful range in about 100 steps.
_WEIGHT_STEP = cython.declare(cython.double, 1.05)
_LEAST_WEIGHT = cython.declare(cython.double, 0.001)  # below this the objective no longer even breaks ties
_MOST_WEIGHT = cython.declare(cython.double, 100.0)  # above this it would take too long to return to solutions
_RETURNS = cython.declare(cython.int, 3)  # fruitless returns to its best before it restarts


class Tabu(Strategy):
    """It looks at the `focus` most conflicting variables, or with a focus of 0 at all that have any conflict."""

    def __init__(
        self, worker: Any, focus: int = 0, patience: int = 20000, tenure: int = 10, odds_factor: float = 2
    ) -> None:
        Strategy.__init__(self, worker, _BREADTH, odds_factor)
        self.focus, self.patience, self.tenure, self.objective_weight = focus, patience, tenure, 1
        self.home = np.zeros(self.graph.leaves, np.int64)
        if focus:
            self.conflicts = ConflictHeap(self.engine, self.random)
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
            for k in range(min(count, _MOST_OF_A_GROUP)):
                pick = k if count <= _MOST_OF_A_GROUP else self.random.below(count)
                self.explore(self.state.arranged[first + pick], 0)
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
        """With scores kept, that is quicker than finding which of them could lower the cost."""
        bit = self.random.below(self.graph.bits)
        for _ in range(min(self.graph.bits, self.selector.effort)):
            if self.state.group_of[bit] < 0 or self.engine.bit(bit):
                self.explore(bit, 0)
                if self.selector.is_content():
                    break
            bit = bit + 1 if bit + 1 < self.graph.bits else 0
        self.engine.scan(min(self.graph.bits, self.selector.effort) >> 1)

    def step(self) -> None:
        self.selector.aspiration = self.least_level - self.level
        if self.is_optimising():
            # The cost weighs more while the roots hold, and less while they do not, so the search follows the border.
            self.objective_weight = (
                max(_LEAST_WEIGHT, self.objective_weight / _WEIGHT_STEP)
                if self.engine.violations
                else min(_MOST_WEIGHT, self.objective_weight * _WEIGHT_STEP)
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
            self.engine.scan(self.graph.leaves >> 1)
            self.is_home = False
        # The tenure is that of Galinier and Hao: a random part, and 0.6 for each variable in conflict.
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
            self.stretch = self.returns % _RETURNS  # it may have been going round in circles
            if self.returns >= _RETURNS:
                self.kick(2 + self.random.below(min(self.graph.variables, 4096)))
                self.patience += 1 + (self.patience >> 5)
                self._forget()
            elif not self.is_home:
                self.state.jump(self.home)
                self.level = self.least_level
