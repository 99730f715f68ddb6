"""Reads the roots that limit a fleet's clocks, and the costs of being late by them."""

from functools import partial

import numpy as np

from esol.dag.ragged import Array, filled, owners, spread
from esol.presolve.routing import role
from esol.presolve.routing.clocks import Probe, easiest_legs, fit_lateness, highest_allowed
from esol.presolve.routing.fleet import PRESENCE, Fleet
from esol.presolve.routing.fleet_steps import measure_clocks
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts, totals
from esol.presolve.routing.tables import Clock, Tables

_NEIGHBOURLY = PRESENCE | role.NEXT | role.PREVIOUS | role.FIRST | role.LAST


def read_clocks(fleet: Fleet, tables: Tables, cost: Parts) -> set[int]:
    """`cost` has the parts that depend on clocks. Gives the numbers of the clocks that never run backwards."""
    is_read, rising = np.zeros(len(cost.term), bool), set()
    for number, clocks, high in measure_clocks(fleet):
        reader = _Reader(fleet, clocks, number, high)
        reader.read_limits()
        is_ours = reader.concerns(cost.term)
        if is_ours.any():
            is_read |= is_ours & reader.read_lateness(tables, cost.of(is_ours))
        for vehicle, clock in zip(tables.vehicles, clocks):
            vehicle.clocks.append(clock)
        if number in fleet.timetables:
            tables.timetables.append(fleet.timetables[number])
        if reader.rises:
            rising.add(number)
    tables.is_cost_whole &= bool(is_read.all())
    return rising


class _Reader:
    """Evaluates terms that read one clock at one stop: its own cell, its predecessor's, or that of a route's last."""

    def __init__(self, fleet: Fleet, clocks: list[Clock], number: int, high: int) -> None:
        self._fleet, self._clocks, self._number, self._high = fleet, clocks, number, high
        easiest = {id(clock.step): clock for clock in clocks}
        legs = {key: easiest_legs(clock.step.between) for key, clock in easiest.items()}
        self._source, self._step = np.array([legs[id(clock.step)] for clock in clocks]).transpose(1, 0, 2)
        self.rises = self._step.min() >= 0
        self._opens = np.array([clock.opens for clock in clocks])

    def concerns(self, terms: Array) -> Array:
        fleet = self._fleet
        at_last = fleet.depends_on(terms, 0, role.CLOCK, role.LAST) & (fleet.supports["vehicle"][terms] >= 0)
        fits: Array = fleet.depends_on(terms, 1, role.CLOCK, _NEIGHBOURLY) | at_last
        fits &= fleet.supports["clock"][terms] == self._number
        return fits

    def _rows(self, terms: Array, is_last: bool) -> tuple[Array, Array, Array]:
        """A term about a route's last stop has a row for every stop."""
        row, vehicle, stop = self._fleet.rows(terms)
        is_about_last = self._fleet.supports["stops"][terms[row]] == 0
        counts = np.where(is_about_last, self._fleet.stops * is_last, 1)
        row, vehicle, stop = row[owners(counts)], vehicle[owners(counts)], spread(stop * ~is_about_last, counts)
        can = self._fleet.slot[vehicle, stop] > 0
        return row[can], vehicle[can], stop[can]

    def _value(self, terms: Array, vehicle: Array, stop: Array, is_last: bool, time: Array) -> Array:
        before = self._source[vehicle, stop]
        scene = {"before": before, "after": -1 if is_last else before, "other": before, "time": time}
        return self._fleet.value(
            terms, stop=stop, vehicle=vehicle, other_time=time - self._step[vehicle, stop], **scene
        )

    def read_limits(self) -> None:
        fleet = self._fleet
        roots = fleet.program.roots[self.concerns(fleet.program.roots)]
        found = fleet.supports[roots]
        closes, closes_if_last = np.full((2, *fleet.slot.shape), NEVER)
        # A root that asks neither for the vehicle nor for the neighbours has one limit, which is sought only once.
        is_plain = (found["roles"] == role.CLOCK) & (found["vehicle"] < 0)
        stop, plain = found["low"][is_plain], roots[is_plain]
        limits = highest_allowed(
            lambda time: fleet.value(plain, stop=stop, time=time), self._opens.min(axis=0)[stop], self._high
        )
        np.minimum.at(closes.T, stop, limits[:, None])
        for is_last, table in ((False, closes), (True, closes_if_last)):
            chosen = roots[~is_plain & (found["roles"] & (role.NEXT | role.LAST) > 0 if is_last else True)]
            row, vehicle, stop = self._rows(chosen, is_last)
            penalty = partial(self._value, chosen[row], vehicle, stop, is_last)
            np.minimum.at(table, (vehicle, stop), highest_allowed(penalty, self._opens[vehicle, stop], self._high))
        for clock, row, row_if_last in zip(self._clocks, closes, closes_if_last):
            clock.closes, clock.closes_if_last = np.minimum(clock.closes, row), row_if_last

    def read_lateness(self, tables: Tables, cost: Parts) -> bool:
        """Tells whether the costs have the shape that the tables can hold."""
        fleet, opens = self._fleet, self._opens.ravel()

        def total(is_last: bool, time: Array) -> Array:
            row, vehicle, stop = self._rows(cost.term, is_last)
            keys, terms = vehicle * fleet.stops + stop, cost.term[row]
            return totals(keys, self._value(terms, vehicle, stop, is_last, time[keys]) * cost.coef[row], len(opens))

        def if_last(time: Array) -> Array:
            return total(True, time) - total(False, time)

        costs: tuple[Probe, Probe] = partial(total, False), if_last
        high = min(self._high, NEVER >> 12)
        fits = [fit_lateness(function, opens, high) for function in costs]
        is_exact = all(
            np.array_equal(function(time), base + rate * np.maximum(time - due, 0))
            for function, (base, rate, due) in zip(costs, fits)
            for time in (np.maximum(due, opens), opens + 1, filled(len(opens), high))
        )
        for vehicle, clock, (base, rate, due), (last_base, last_rate, last_due) in zip(
            tables.vehicles, self._clocks, *(np.reshape(fit, (3, *fleet.slot.shape)).transpose(1, 0, 2) for fit in fits)
        ):
            clock.rate, clock.due, clock.rate_if_last, clock.due_if_last = rate, due, int(last_rate.max()), last_due
            vehicle.stop_cost = np.where(vehicle.stop_cost == NEVER, NEVER, vehicle.stop_cost + base)
            vehicle.cost = vehicle.cost._replace(back=vehicle.cost.back + last_base)
        return is_exact
