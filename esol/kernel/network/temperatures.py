"""The temperatures of a cooling, from a sample of the moves at a good point. They follow the cost's own units."""

import numpy as np

from esol.dag.ragged import Array

_LARGE_QUANTILE = 0.7  # of the rises in cost, for a rise that is large and yet common
_HOT = 0.15  # of that rise: it is then accepted about once in a thousand tries, which just melts a solution
_EXCITATIONS = 0.3  # uphill moves that stand accepted, in the whole model, when it counts as frozen
_NARROWEST = 6  # hot over cold
_LIVELY_SHARE = 0.01  # a temperature gets its full time if this share of the rises is within its reach
_LEAST_TIME = 0.03  # what it gets otherwise, as between two priorities
_REACH = 16  # times the temperature: a larger rise is never accepted
_POINTS = 96


class Temperatures:
    """`costs` are changes in cost, `deltas` the same with the constraints, and `moves` about how many a point has."""

    def __init__(self, costs: Array, deltas: Array, moves: int) -> None:
        rises = np.sort(costs[costs > 0]) if (costs > 0).any() else np.append(-costs[costs < 0], 1)
        self.hot = _HOT * float(np.quantile(rises, _LARGE_QUANTILE))
        uphill = np.maximum(costs, deltas)[costs > 0] if (costs > 0).any() else rises
        trials = np.geomspace(rises.min() / _REACH, self.hot, _POINTS)
        values, counts = np.unique(uphill.astype(np.float32), return_counts=True)
        excitations = np.exp(-values / trials[:, None]) @ counts * moves / max(1, len(deltas))
        self.cold = min(float(trials[max(0, np.searchsorted(excitations, _EXCITATIONS) - 1)]), self.hot / _NARROWEST)
        self._temperatures = np.geomspace(self.hot, self.cold, _POINTS)
        within = np.searchsorted(rises, _REACH * self._temperatures) - np.searchsorted(rises, self._temperatures)
        time = np.clip(within / (_LIVELY_SHARE * len(rises)), _LEAST_TIME, 1).cumsum()
        self._times = (time - time[0]) / (time[-1] - time[0])

    def at(self, progress: float) -> float:
        return float(np.interp(progress, self._times, self._temperatures))
