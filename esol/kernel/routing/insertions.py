"""Prices the places in one route for a stop, or for a pair of stops that ride together."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.insertions import AFTER, BEFORE, Span
from cython.cimports.esol.kernel.routing.routes import NEVER


class Insertions:
    """`best` is replaced by any place that costs less and breaks no limit, unless a blink passes that place over."""

    def __init__(self, routes: Any, network: Any, random: Any) -> None:
        self.routes, self.random = routes, random
        relations = network.relations[np.argsort(network.relations[:, 0], kind="stable")].astype(np.int32)
        self.relations = relations
        self.relation_start = np.searchsorted(relations[:, 0], np.arange(network.stops + 1)).astype(np.int32)
        self.times = np.zeros(self.routes.clocks + 1, np.int64)
        self.rises = (network.matrices[:, :, : network.stops].min(axis=(1, 2)) >= 0)[network.step_matrix].view(np.uint8)
        self.widest_gap = NEVER  # how many stops may come between the two of a pair
        self.has_lateness = network.windows["rate"].any()

    def _span(self, stop: int, vehicle: int) -> Any:
        """The places that the stop may follow, as far as its relations and the clocks that only rise can tell."""
        span = cython.declare(Span)
        span.first, span.last = 0, self.routes.length[vehicle]
        for at in range(self.relation_start[stop], self.relation_start[stop + 1]):
            other, relation = self.relations[at, 1], self.relations[at, 2]
            if self.routes.vehicle_of[other] == vehicle:
                if relation == AFTER:
                    span.first = max(span.first, self.routes.place[other])
                else:
                    span.last = min(span.last, self.routes.place[other] - 1 if relation == BEFORE else -1)
        kind = self.routes.kind[vehicle]
        for clock in range(self.routes.clocks):
            if self.rises[kind, clock]:
                window = cython.address(self.routes.windows[kind, clock, stop])
                while span.last >= span.first and self.routes.earliest[vehicle, span.last, clock] > window.closes:
                    span.last -= 1
                while span.first < span.last and self.routes.latest[vehicle, span.first + 1, clock] < window.opens:
                    span.first += 1
        return span

    def _fits(self, vehicle: int, source: int, times: Any, stop: int, at: int) -> bool:
        """Whether a stop can follow `source`, where the clocks read `times`, and be followed by the place `at`."""
        kind, target = self.routes.kind[vehicle], self.routes.order[vehicle, at]
        for clock in range(self.routes.clocks):
            window, matrix = (
                cython.address(self.routes.windows[kind, clock, stop]),
                self.routes.step_matrix[kind, clock],
            )
            time = max(window.opens, times[clock] + self.routes.transposed[matrix, stop, source])
            if time > window.closes:
                return False
            if time + self.routes.matrices[matrix, stop, target] > self.routes.latest[vehicle, at, clock]:
                return False
        return True

    def _added_lateness(self, vehicle: int, source: int, times: Any, stop: int, at: int) -> int:
        """For the same insertion. A clock is followed only until it reads as it did."""
        kind, length = self.routes.kind[vehicle], self.routes.length[vehicle]
        added = 0
        for clock in range(self.routes.clocks):
            windows = cython.address(self.routes.windows[kind, clock, 0])
            node, time = stop, max(windows[stop].opens, times[clock] + self.routes.step(kind, clock, source, stop))
            added += self.routes.late_cost(windows + stop, time)
            for place in range(at, length + 2):
                target, old = self.routes.order[vehicle, place], self.routes.earliest[vehicle, place, clock]
                node, time = target, max(windows[target].opens, time + self.routes.step(kind, clock, node, target))
                if length and time == old:
                    break
                added += self.routes.late_cost(windows + node, time)
                added -= self.routes.late_cost(windows + node, old) if length else 0
                self.routes.work += 2
        return added

    def _advance(self, kind: int, source: int, target: int) -> int:
        """Carry `times` over one leg. Gives the cost of being late at its end, or NEVER if that is past a limit."""
        lateness = 0
        for clock in range(self.routes.clocks):
            window = cython.address(self.routes.windows[kind, clock, target])
            self.times[clock] = max(window.opens, self.times[clock] + self.routes.step(kind, clock, source, target))
            if self.times[clock] > window.closes:
                return NEVER
            lateness += self.routes.late_cost(window, self.times[clock])
        return lateness

    def offer(self, stop: int, vehicle: int) -> None:
        kind = self.routes.kind[vehicle]
        fixed = self.routes.stop_cost[kind, stop]
        if fixed == NEVER or not self.has_room(stop, vehicle):
            return
        row, legs = cython.address(self.routes.order[vehicle, 0]), cython.address(self.routes.leg[vehicle, 0])
        into = cython.address(self.routes.transposed[self.routes.cost_matrix[kind], stop, 0])
        out_of = cython.address(self.routes.matrices[self.routes.cost_matrix[kind], stop, 0])
        span, bound = self._span(stop, vehicle), self.best.delta - fixed
        self.routes.work += 6 + ((self.routes.length[vehicle] + span.last - span.first) >> 2)
        for at in range(span.first, span.last + 1):
            delta = into[row[at]] + out_of[row[at + 1]] - legs[at]
            if delta < bound:
                times = cython.address(self.routes.earliest[vehicle, at, 0])
                if not self._fits(vehicle, row[at], times, stop, at + 1):
                    continue
                if self.has_lateness:
                    delta += self._added_lateness(vehicle, row[at], times, stop, at + 1)
                if delta < bound and self.random.fraction() >= self.blink_rate:
                    bound, self.best.delta = delta, delta + fixed
                    self.best.vehicle, self.best.stop, self.best.after, self.best.second = vehicle, stop, at, -1

    def offer_pair(self, stop: int, second: int, vehicle: int) -> None:
        """The second goes later in the route than the first."""
        kind = self.routes.kind[vehicle]
        if self.routes.stop_cost[kind, stop] == NEVER or self.routes.stop_cost[kind, second] == NEVER:
            return
        for load in range(self.routes.loads):
            if self.routes.demand[stop, load] + self.routes.demand[second, load] > self.routes.room[vehicle, load]:
                return
        fixed = self.routes.stop_cost[kind, stop] + self.routes.stop_cost[kind, second]
        row, matrix = cython.address(self.routes.order[vehicle, 0]), self.routes.cost_matrix[kind]
        span, second_span = self._span(stop, vehicle), self._span(second, vehicle)
        self.routes.work += 10 + self.routes.length[vehicle]
        for at in range(span.first, min(span.last, second_span.last) + 1):
            delta = fixed + self.routes.transposed[matrix, stop, row[at]] - self.routes.leg[vehicle, at]
            # A further stop is taken to be no short cut.
            if delta + self.routes.matrices[matrix, stop, row[at + 1]] < self.best.delta:
                for clock in range(self.routes.clocks):
                    self.times[clock] = self.routes.earliest[vehicle, at, clock]
                lateness = self._advance(kind, row[at], stop)
                if lateness != NEVER:
                    self._offer_second(stop, second, vehicle, at, delta + lateness, second_span)

    def _offer_second(self, stop: int, second: int, vehicle: int, after: int, delta: int, span: Any) -> None:
        """Walk on from the first stop. `delta` is the change in cost so far, without the leg out of `source`."""
        row, kind = cython.address(self.routes.order[vehicle, 0]), self.routes.kind[vehicle]
        matrix, times = self.routes.cost_matrix[kind], cython.address(self.times[0])
        source = stop
        for at in range(after, min(span.last, after + self.widest_gap) + 1):
            target = row[at + 1]
            total = (
                delta + self.routes.transposed[matrix, second, source] + self.routes.matrices[matrix, second, target]
            )
            self.routes.work += 2 + 2 * self.routes.clocks
            if total < self.best.delta and at >= span.first and self._fits(vehicle, source, times, second, at + 1):
                if self.has_lateness:
                    total += self._added_lateness(vehicle, source, times, second, at + 1)
                if total < self.best.delta and self.random.fraction() >= self.blink_rate:
                    self.best.delta, self.best.vehicle, self.best.stop, self.best.after = total, vehicle, stop, after
                    self.best.second, self.best.second_after = second, at + 1
            lateness = self._advance(kind, source, target) if at < span.last else NEVER
            if lateness == NEVER:
                return
            for clock in range(self.routes.clocks if self.has_lateness else 0):
                window = cython.address(self.routes.windows[kind, clock, target])
                lateness -= self.routes.late_cost(window, self.routes.earliest[vehicle, at + 1, clock])
            kept = self.routes.matrices[matrix, stop, target] if at == after else self.routes.leg[vehicle, at]
            delta += lateness + kept - self.routes.leg[vehicle, at + 1]
            source = target
