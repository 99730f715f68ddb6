"""Focused weighting: mend one violated root if that does no harm, and make it weigh more if nothing helps.

Once there is a solution, a cost that is no better than the best counts as one more violated root.
"""

from typing import Any

from cython.cimports.esol.kernel.native import BOTH, BUCKET
from cython.cimports.esol.kernel.strategy import Strategy
from cython.cimports.libc.math import llround


class Weighting(Strategy):
    """The added weights shrink after every `period` raises."""

    def __init__(self, walker: Any, period: int = 100, breadth: int = 128, eagerness: float = 8) -> None:
        Strategy.__init__(self, walker, breadth, eagerness)
        self.period = period
        self.k0, self.k1, self.k2, self.k3, self.k4 = 2, 0, 0.8, 1, 1024

    def step(self) -> None:
        if self.is_optimising():
            self.picker.cost_weight = self.cost_unit() * (1 + self.cost_raises)
            self.picker.floor = self.walker.best_known - 1
        self.steps += 1
        self.picker.patience = llround(self.k4)
        if self.steps > 200 + 20 * self.graph.leaves:  # level moves can go round in a circle for ever
            self.steps = 0
            self.kick(1 + self.chance.below(4))
        self.picker.begin()
        self.blame.begin(self.breadth * (8 if self.position.scores is not None else 1))
        root = part = -1
        if self.position.cost >= self.walker.best_known and not self.chance.below(self.engine.violations + 1):
            part = self.trace_cost()
        elif self.engine.violations:
            root = self.any_violated()
            self.blame.trace(root, -self.engine.nodes[root].value)
        self.explore_culprits()
        price = self.picker.best_price
        self.idle += 1
        if price <= 0 or self.idle > 64:  # weights cannot help where no single move mends the root
            self.idle = 0
            if not self.take_best(llround(self.k0) + self.chance.below(llround(self.k1))):
                self.kick(1)
        if price < 0:
            return
        if root >= 0:
            self.weights.add(root, self.weights.base(root), self.k3)
        elif self.is_optimising():
            self._raise_cost(part)
        self.raises += 1
        # Shrinking visits every raised weight, so it must be rare when they are many.
        if self.raises >= max(self.period, self.weights.count >> 3):
            self.raises = 0
            self.weights.shrink(self.k2)
            self.cost_raises *= 0.8

    def _raise_cost(self, part: int) -> None:
        """Raise the part of the cost that was to blame. A leaf or a bypassed term has no weight of its own."""
        if part >= 0:
            term = self.graph.child[part]
            op = self.graph.op[term]
            if term >= self.graph.leaves and op != BOTH and op != BUCKET and not self.graph.weight[term]:
                self.weights.add(term, self.cost_unit() * self.graph.coef[part], 1)
                self.cost_raises += 1.0 / self.graph.count[self.graph.cost]
                return
        self.cost_raises += 0.25
