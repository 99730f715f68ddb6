"""Focused weighting: mend one violated root if that does no harm, and make it weigh more if nothing helps.

Once there is a solution, a cost that is no better than the best counts as one more violated root.
"""

from typing import Any

import cython
from cython.cimports.esol.kernel.strategies.strategy import Strategy

_BREADTH = cython.declare(cython.int, 128)  # only one root's candidates are explored, so each can be tried widely
_ODDS_FACTOR = cython.declare(cython.double, 8.0)  # a compound move that mends a root saves many raises
# Weights cannot help where no single move mends the root, so then it goes uphill.
_MOST_IDLE = cython.declare(cython.int, 64)
_FADE = cython.declare(cython.double, 0.8)  # what is left of the added weights after each period


class Weighting(Strategy):
    """A raise adds `rise` times a root's own weight, and what was added shrinks after every `period` raises.

    A move may not be undone for `tenure` steps, and up to `spread` more.
    """

    def __init__(self, worker: Any, period: int = 150, rise: float = 1, tenure: int = 2, spread: int = 0) -> None:
        Strategy.__init__(self, worker, _BREADTH, _ODDS_FACTOR)
        self.period, self.rise, self.tenure, self.spread = period, rise, tenure, spread

    def step(self) -> None:
        self.demand_better()
        self.steps += 1
        if self.steps > 200 + 20 * self.graph.leaves:  # level moves can go round in a circle for ever
            self.steps = 0
            self.kick(1 + self.random.below(4))
        self.selector.begin()
        self.candidates.begin(self.breadth * (8 if self.state.scores is not None else 1))
        root = part = -1
        if (
            self.is_optimising()
            and self.state.cost > self.selector.floor
            and not self.random.below(self.engine.violations + 1)
        ):
            part = self.trace_cost()
        elif self.engine.violations:
            root = self.any_violated()
            self.candidates.trace_root(root)
        self.explore_candidates()
        delta = self.selector.best_delta
        self.idle += 1
        if delta <= 0 or self.idle > _MOST_IDLE:
            self.idle = 0
            if not self.take_best(self.tenure + self.random.below(self.spread)):
                self.kick(1)
        if delta < 0:
            return
        if root >= 0:
            self.weights.add(root, self.weights.base(root), self.rise)
        elif self.is_optimising():
            self.raise_cost(part)
        self.raises += 1
        # Shrinking visits every raised weight, so it must be rare when they are many.
        if self.raises >= max(self.period, self.weights.count >> 3):
            self.raises = 0
            self.weights.shrink(_FADE)
            self.cost_raises *= _FADE
