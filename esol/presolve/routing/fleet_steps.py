"""Measures a fleet's clocks: recurrences over each stop's predecessor, and scalars that roots space out along legs."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import partial

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, spread, zeros
from esol.presolve.routing import role
from esol.presolve.routing.clocks import highest_allowed, measure_clock
from esol.presolve.routing.fleet import PRESENCE, Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import first_alike
from esol.presolve.routing.scenes import UNKNOWN
from esol.presolve.routing.tables import RESET, Clock, Legs

Scene = dict[str, Array | int]
_SAMPLED_STOPS = 12  # a vehicle's own depot or speed shows at any stop


def measure_clocks(fleet: Fleet) -> Iterator[tuple[int, list[Clock], int]]:
    """Each clock's number, its steps for each vehicle, and a reading above any that it needs. Timetables come first."""
    for number, leaves in fleet.timetables.items():
        if clocks := _Timetable(fleet, number, leaves).measure():
            yield number, clocks, int(fleet.terms.high[leaves].max()) + 1
    cells = np.flatnonzero((fleet.terms.op == Op.CELL) & (fleet.supports["clock"] >= 0) & (fleet.supports["stops"] > 0))
    for number in np.unique(fleet.supports["clock"][cells]).tolist():
        own = cells[fleet.supports["clock"][cells] == number]
        high = int(fleet.terms.high[own[0]]) - 1  # the highest value stands for "undefined"
        if clocks := _measure_recurrence(fleet, own, int(fleet.terms.low[own[0]]), high):
            yield number, clocks, high


def _for_each_vehicle(
    fleet: Fleet, sample: Callable[[int, Array, Array], Array], measure: Callable[[int], Clock | None]
) -> list[Clock] | None:
    """Only one is measured of the vehicles that agree on a sample of legs, which is given as sources and targets."""
    stops = np.arange(0, fleet.stops, fleet.stops // _SAMPLED_STOPS + 1)
    legs = fleet.samples(stops).ravel(), stops.repeat(3)
    alike = first_alike(np.array([np.append(sample(v, *legs), fleet.slot[v] > 0) for v in range(fleet.vehicles)]))
    found = {v: clock for v in np.unique(alike).tolist() if (clock := measure(v)) is not None}
    return [copy(found[v]) for v in alike.tolist()] if found.keys() >= set(alike.tolist()) else None


def _measure_recurrence(fleet: Fleet, cells: Array, low: int, high: int) -> list[Clock] | None:
    cell = np.zeros(fleet.slot.shape, np.int64)
    row, vehicle, stop = fleet.rows(cells)
    cell[vehicle, stop] = cells[row]
    # A stop that has no such cell is one at which the clock starts afresh, as a copy of the depot is.
    if 2 * (cell > 0).sum() < (fleet.slot > 0).sum():
        return None

    def advance(vehicle: int, before: Array, stop: Array, time: int = high) -> Array:
        scene = {"stop": stop, "vehicle": vehicle, "before": before, "other": before, "other_time": time}
        readings: Array = fleet.scenes(cell[vehicle, stop], **scene)
        readings = readings if cell[vehicle].all() else np.where(cell[vehicle, stop] > 0, readings, low)
        is_barred = np.append(fleet.slot[vehicle] == 0, False)  # a leg that it cannot drive is given a long step
        return (
            np.where(is_barred[before] | is_barred[stop], time + high - low, readings) if is_barred.any() else readings
        )

    def measure(vehicle: int) -> Clock | None:
        out = advance(vehicle, filled(1, -1), np.arange(fleet.stops))
        return None if out.min() == UNKNOWN else measure_clock(partial(advance, vehicle), fleet.stops, low, high, out)

    return _for_each_vehicle(fleet, advance, measure)


class _Timetable:
    """A scalar for each stop, under roots such as `arrival[b] >= arrival[a] + drive[a, b]` for the legs of routes."""

    def __init__(self, fleet: Fleet, number: int, leaves: Array) -> None:
        self._fleet, self._low, self._high = fleet, fleet.terms.low[leaves], fleet.terms.high[leaves]
        self._top, self._span = int(self._high.max()), int(self._high.max() - self._low.min()) + 1
        roots = fleet.program.roots
        self._roots = roots[fleet.supports["clock"][roots] == number]

    def measure(self) -> list[Clock] | None:
        return _for_each_vehicle(self._fleet, self._sample, self._clock) if self._span < NEVER >> 8 else None

    def _pairs(self, vehicle: int, stops: int, way: int, stop: Array) -> tuple[Array, Array]:
        """Each root of this vehicle and role, with each row whose stop it is about. `way` is 0 for no role."""
        found = self._fleet.supports.take(self._roots)
        fits = (found["stops"] == stops) & (found["roles"] & ~PRESENCE == role.CLOCK | way)
        fits &= (found["vehicle"] < 0) | (found["vehicle"] == vehicle)
        order = np.argsort(stop, kind="stable")
        first, end = (np.searchsorted(stop[order], found["low"][fits], side) for side in ("left", "right"))
        first, counts = (first, end - first) if stops else (first * 0, first * 0 + len(stop))
        return self._roots[fits].repeat(counts), order[spread(first, counts)]

    def _steps(self, vehicle: int, source: Array, target: Array) -> Array:
        """The least gap that the roots allow on each leg, by how late its source may be while its target is last."""
        latest = filled(len(source), NEVER)
        for way, own, other in ((role.NEXT, source, target), (role.PREVIOUS, target, source)):
            roots, rows = self._pairs(vehicle, 1, way, own)
            scene: Scene = {
                "stop": own[rows],
                "vehicle": vehicle,
                "other": other[rows],
                "before": other[rows],
                "after": other[rows],
            }

            def penalty(time: Array, roots: Array = roots, scene: Scene = scene, way: int = way) -> Array:
                ours, theirs = (time, self._top) if way == role.NEXT else (self._top, time)
                return self._fleet.value(roots, time=ours, other_time=theirs, **scene)

            lowest = filled(len(rows), self._top - 2 * self._span)
            np.minimum.at(latest, rows, highest_allowed(penalty, lowest, self._top + self._span))
        return np.where(latest == NEVER, RESET, self._top - latest)

    def _earliest(self, vehicle: int, stop: Array, is_first: bool) -> Array:
        earliest = self._low[stop]
        for stops, way in ((1, 0), (1, role.PREVIOUS), (0, role.FIRST))[: 3 if is_first else 1]:
            roots, rows = self._pairs(vehicle, stops, way, stop)

            def penalty(time: Array, roots: Array = roots, rows: Array = rows) -> Array:
                return self._fleet.value(roots, stop=stop[rows], vehicle=vehicle, time=-time)

            np.maximum.at(earliest, rows, -highest_allowed(penalty, -self._high[stop[rows]], self._span - self._top))
        return earliest

    def _sample(self, vehicle: int, source: Array, target: Array) -> Array:
        steps = self._steps(vehicle, source[source >= 0], target[source >= 0])
        return np.append(steps, self._earliest(vehicle, target[source < 0], True))

    def _clock(self, vehicle: int) -> Clock | None:
        stops = np.arange(self._fleet.stops)
        step = self._steps(vehicle, stops.repeat(len(stops)), np.tile(stops, len(stops))).reshape(len(stops), -1)
        np.fill_diagonal(step, RESET)
        if (step == RESET).all():
            return None
        np.fill_diagonal(step, 0)
        out, opens = (self._earliest(vehicle, stops, is_first) for is_first in (True, False))
        clock = Clock(Legs(step, out, zeros(len(stops))), opens)
        clock.closes = self._high
        return clock
