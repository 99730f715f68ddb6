"""Chained Lin-Kernighan for a lone round trip, for as long as the engine finds nothing else in the model."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.annealing import RuinAndRecreate
from cython.cimports.esol.kernel.routing.lin_kernighan import LinKernighan

_WARMTH = cython.declare(cython.double, 0.2)  # a kick ends in a local optimum, so it needs less heat than a ruin


def _round_trip_costs(network: Any) -> Any:
    """If only the depot spoils the symmetry it becomes two nodes, a start and an end, which are bound together."""
    costs, stops = network.matrices[network.cost_matrix[0]], network.stops
    between = costs[:stops, :stops]
    if np.array_equal(costs, costs.T) or not np.array_equal(between, between.T):
        return costs
    split = np.pad(between, (0, 2))
    split[stops, :stops] = split[:stops, stops] = costs[stops, :stops]
    split[stops + 1, :stops] = split[:stops, stops + 1] = costs[:stops, stops]
    split[stops, stops + 1] = split[stops + 1, stops] = -int(np.abs(costs).max(axis=1).sum()) * 4 - 1
    return split


class TourSearch(RuinAndRecreate):
    def __init__(self, worker: Any, routing: Any) -> None:
        RuinAndRecreate.__init__(self, worker, routing)
        self.costs = _round_trip_costs(routing.network)
        self._begin()

    def _begin(self) -> None:
        """From the best route that is known."""
        depots = range(self.costs.shape[0] - 1, self.routes.stops - 1, -1)
        order = np.array([*depots, *self.best.lists()[0]], np.int32)
        self.search, self.shortest = LinKernighan(self.costs, order, self.random), order
        self._keep_shortest()

    def _keep_shortest(self) -> None:
        self.least, self.direction = self.search.cost, self.search.tour.direction
        for at in range(self.shortest.shape[0]):
            self.shortest[at] = self.search.tour.order[at]

    def adopt(self, routes: Any) -> None:
        RuinAndRecreate.adopt(self, routes)
        if not self.is_judged:
            self._begin()

    def report(self) -> None:
        stops, order = self.routes.stops, np.asarray(self.shortest)[:: self.direction]
        order = np.roll(order, -int(np.argmax(order == stops)))[1:]
        order = order[::-1] if order[0] > stops else order
        self.routes.load([order[order < stops]])
        self._record()
        RuinAndRecreate.report(self)

    def step(self) -> None:
        if self.is_judged:
            RuinAndRecreate.step(self)
            return
        work = self.search.tour.work
        self.thermostat.note(self.search.kick(_WARMTH * self.thermostat.allowance()))
        self.engine.visit(self.search.tour.work - work)
        self.selector.probes += 1
        if self.search.cost < self.least:
            self._keep_shortest()
