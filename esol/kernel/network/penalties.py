"""The constraints' weights during a cooling.

Each is a common *floor*, times the constraint's natural unit, times a factor of its own that rises while it is violated
and fades while it holds. The floor is steered so that a few constraints are violated, and fewer as the cooling goes
on: the way from one solution to a better one often leads through points that are none.
"""

from math import exp
from typing import Any

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.network.network import Network
from esol.presolve.network.prices import Prices

_FIRST_FLOOR = 3.0  # times the hottest temperature
_LEAST_FLOOR = 3.0  # times the temperature: less would hardly count, and would take long to come back
_MOST_RAISED = 30.0  # times the first floor; if that is not enough, the search lacks time and not weight
_KEPT = 1e4  # the factor of a cardinality or permutation, which swaps can keep without ever breaking it
_RISE = 0.002  # at each review; a faster rise overshoots, and freezes the search
_PATIENCE = 200  # reviews; a violation that outlasts them is stubborn, and not the passing kind that helps
_LAST_RISE = 0.01  # by the end, when whatever is still violated must give way
_LEAST_FADE = 1.5e-4  # at each review, so that a factor is remembered for most of a cooling
_VIOLATED_PER_CELL = 0.007  # at the start of a cooling
_VIOLATED_AT_LAST = 0.5  # so that every other point is a solution
_VIOLATED_WITH_PRICES = 2.5  # one point in ten is then a solution, and such a search is lively enough to find them
_FOCUS, _CLOSING_FOCUS = 0.15, 0.6  # of the moves, that go to the rows which are violated
_MENDING_HEAT = 0.1  # of the floor: the temperature at which constraints alone are soonest satisfied
_SEEKING_RANGE = 2.0  # that search cools from so many times the heat, which suits a colouring better
_CARE_WHEN_SEEKING = 0.003  # for the cost, while there is no solution at all
_LEAST_CARE, _MENDING_RAMP = 0.1, 0.3  # a stuck row comes to count its cost this little, over this part of a cooling
_LARGEST_ERROR, _CLOSING_ERROR = 3.0, 0.5  # the last few violations call for mending, more than for a higher floor
_STEERING = 8.0  # the floor can change by a factor of e in an eighth of a cooling; faster, and it swings
_CLOSING, _EARLY_CLOSING = 0.97, 0.65  # from here on no violation is wanted; early, if the cooling has met no solution


class Penalties:
    def __init__(self, metropolis: Any, network: Network, prices: Prices | None) -> None:
        self._metropolis, self._cells, self._prices = metropolis, network.cells.count, prices
        roots = slice(network.wiring.first_cost_node)
        self._units: Array = network.wiring.weights[roots] * np.where(network.wiring.is_kept[roots], _KEPT, 1)
        self._floor, self._progress = 0.0, 0.0
        count = max(1, int(np.count_nonzero(self._units)))
        metropolis.patience = _PATIENCE
        metropolis.fall = 1 - max(_LEAST_FADE, _RISE * min(0.5, 4 / count))
        if prices is not None:  # a row without a price still needs a weight
            self._units *= 0.8 * prices.rows + 0.2 * prices.rows.mean()

    def begin(self, hot: float, rebate: float) -> None:
        """With prices, all but `rebate` of a row's price is charged on its total, so that the hinge can be light."""
        self._progress, self._has_solved = 0.0, False
        self._floor = _FIRST_FLOOR * (hot if self._prices is None else rebate)
        self._highest = _MOST_RAISED * self._floor
        if self._prices is not None:
            self._metropolis.bias = (1 - rebate) * self._prices.bias
        self._metropolis.reset_weights(self._units, self._floor)

    def steer(self, progress: float, violations: float) -> None:
        """`violations` is their mean number since the last call."""
        metropolis = self._metropolis
        self._has_solved |= not metropolis.violations and progress > _EARLY_CLOSING / 2
        is_stuck = progress > _EARLY_CLOSING and not self._has_solved and self._prices is None
        wanted = _VIOLATED_AT_LAST + _VIOLATED_PER_CELL * self._cells * (1 - progress) ** 2
        wanted = wanted if self._prices is None else min(_VIOLATED_WITH_PRICES, len(self._units) / 4)
        wanted *= progress < _CLOSING and not is_stuck
        metropolis.rise = 1 + _RISE + (_LAST_RISE * progress**4 if violations > wanted else 0)
        error = min(_LARGEST_ERROR, max(-1.0, (violations - wanted) / (wanted + 1)))
        error = min(error, _CLOSING_ERROR) if not wanted else error
        floor = self._floor * exp(_STEERING * (progress - self._progress) * error)
        floor = floor if self._prices is not None else max(floor, _LEAST_FLOOR * metropolis.temperature)
        self._floor, self._progress = min(floor, self._highest), progress
        metropolis.scale(self._floor)
        self.mend(min(1.0, (progress - _EARLY_CLOSING) / _MENDING_RAMP) if is_stuck else 0)
        metropolis.focus = _FOCUS if wanted else _CLOSING_FOCUS

    def mend(self, degree: float) -> None:
        """From 0 to 1: how far moves in violated rows ignore the cost, at the temperature that best suits the rules."""
        metropolis = self._metropolis
        warmer = max(1.0, _MENDING_HEAT * self._floor / metropolis.temperature) if self._prices is None else 1
        metropolis.mending_temperature = metropolis.temperature * warmer**degree
        metropolis.mending_care, metropolis.focus = _LEAST_CARE**degree, 1

    def seek_any_solution(self, progress: float) -> None:
        heat = _MENDING_HEAT * _SEEKING_RANGE ** (1 - progress)
        self._metropolis.temperature, self._metropolis.rise = heat * self._floor, 1 + _RISE
        self.mend(1)
        self._metropolis.mending_care = _CARE_WHEN_SEEKING
