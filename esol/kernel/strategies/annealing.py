"""Simulated annealing. The schedule says what share of the uphill moves to take, and the temperature follows it."""

from typing import Any

import cython
from cython.cimports.esol.kernel.engine.native import NO_MOVE
from cython.cimports.esol.kernel.strategies.strategy import Strategy
from cython.cimports.libc.math import exp, pow

_ADJUST_PERIOD = cython.declare(cython.int, 64)  # steps between changes to the schedule, which cost a power
# The temperature follows the wanted share within about a hundred uphill moves.
_GAIN = cython.declare(cython.double, 0.02)
# The objective's weight falls half as fast as it rises, so that the.
_WEIGHT_FALL = cython.declare(cython.double, 1.005)
_WEIGHT_RISE = cython.declare(cython.double, 1.01)  # search spends a third of its time among solutions
_LEAST_WEIGHT = cython.declare(cython.double, 0.0001)  # below this the objective no longer even breaks ties
_MOST_WEIGHT = cython.declare(cython.double, 10.0)  # above this it would take too long to return to solutions


class Annealing(Strategy):
    """That share falls from `hottest` to `coldest` over `length` steps. Each such round is longer than the last.

    If it is `bold`, violated constraints gain no weight while the objective is no better than the incumbent's.
    """

    def __init__(self, worker: Any, hottest: float = 0.1, coldest: float = 0.0002, bold: bool = False) -> None:
        Strategy.__init__(self, worker, 1, 2)
        self.hottest, self.coldest, self.wanted, self.objective_weight = hottest, coldest, hottest, 1
        self.is_bold = bold
        self.length = 20000 + 20 * self.graph.leaves

    def _adjust(self) -> None:
        if self.elapsed >= self.length:
            self.elapsed, self.length = 0, self.length + (self.length >> 1)
            self.kick(1 + self.random.below(min(self.graph.leaves, 8)))  # heat alone may never lift a dear root
        self.wanted = self.hottest * pow(self.coldest / self.hottest, (self.elapsed + 0.0) / self.length)
        if self.is_optimising():
            # The roots weigh more against the cost while they are violated, and less while they hold.
            if self.engine.violations and not (self.is_bold and self.state.cost >= self.worker.best_known):
                self.objective_weight = max(_LEAST_WEIGHT, self.objective_weight / _WEIGHT_FALL)
            else:
                self.objective_weight = min(_MOST_WEIGHT, self.objective_weight * _WEIGHT_RISE)

    def step(self) -> None:
        self.elapsed += 1
        if not self.elapsed % _ADJUST_PERIOD:
            self._adjust()
        if self.is_optimising():
            self.selector.cost_weight = self.cost_unit() * self.objective_weight
        self.selector.begin()
        self.candidates.begin(1)
        if self.engine.violations and not self.random.below(4):
            root = self.any_violated()
            self.candidates.trace_root(root)
        self.explore_candidates()
        if self.selector.best.kind == NO_MOVE:
            return
        rise = self.selector.best_delta / self.objective_weight
        if rise > 0:
            self.temperature = self.temperature or rise / 3
            odds = exp(-rise / self.temperature) if rise < 30 * self.temperature else 0
            self.temperature *= 1 + _GAIN * (self.wanted - odds)
            if not odds or self.random.fraction() >= odds:
                return
        self.take_best(-1)
