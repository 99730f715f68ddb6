"""A route for each vehicle, with the running totals that price an insertion in constant time."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.routes import NEVER
from cython.cimports.libc.string import memcmp


class Routes:
    """`order[v]` is the depot, `length[v]` stops, and the depot again; `leg[v, p]` is the cost of leaving place p.

    `earliest` is each clock's reading at a place, and `latest` the highest reading there that breaks no later limit.
    A stop's `place` is its position in its route or, if it has no vehicle, in `absent`. `missing` counts the required
    stops that are absent, and `broken` the routes that pass a limit. Changes since the last `keep` can be undone.
    """

    def __init__(self, network: Any) -> None:
        self.stops, self.vehicles = network.stops, len(network.kind)
        self.loads, self.clocks = network.capacity.shape[1], network.departure.shape[1]
        self.matrices, self.transposed, self.windows = network.matrices, network.transposed, network.windows
        self.stop_cost, self.demand, self.capacity = network.stop_cost, network.demand, network.capacity
        self.step_matrix, self.departure = network.step_matrix, network.departure
        self.kind, self.cost_matrix, self.prize = network.kind, network.cost_matrix, network.prize
        self.fewest_vehicles = network.fewest_vehicles

        shape = [self.vehicles, self.stops + 2]
        self.order, self.saved_order = np.zeros((2, *shape), np.int32)
        self.leg, self.room = np.zeros(shape, np.int64), np.zeros((self.vehicles, self.loads), np.int64)
        self.earliest, self.latest = np.zeros((2, *shape, max(self.clocks, 1)), np.int64)
        self.length, self.touched = np.zeros((2, self.vehicles), np.int32)
        self.saved_length = np.full(self.vehicles, -1, np.int32)
        self.vehicle_of, self.place, self.absent = np.zeros((3, self.stops), np.int32)
        self.route_cost, self.lateness = np.zeros((2, self.vehicles), np.int64)
        self.is_broken = np.zeros(self.vehicles, np.uint8)
        for stop in range(self.stops):
            self._leave_out(stop)
        for vehicle in range(self.vehicles):
            self.order[vehicle, 0] = self.stops + self.kind[vehicle]
            self._measure(vehicle)

    def lists(self) -> list[list[int]]:
        return [np.asarray(self.order[v, 1 : self.length[v] + 1]).tolist() for v in range(self.vehicles)]

    def load(self, routes: Sequence[Sequence[int]]) -> None:
        for vehicle in range(self.vehicles):
            self.touch(vehicle)
            self.clear(vehicle)
        for vehicle, route in enumerate(routes):
            np.asarray(self.order)[vehicle, 1 : len(route) + 1] = route
            self.fill(vehicle, cython.address(self.order[cython.cast(cython.int, vehicle), 1]), len(route))
        self.keep()

    def _leave_out(self, stop: int) -> None:
        self.vehicle_of[stop], self.place[stop], self.absent[self.absent_count] = -1, self.absent_count, stop
        self.absent_count += 1
        if self.prize[stop] == NEVER:
            self.missing += 1
        else:
            self.cost += self.prize[stop]

    def _take_in(self, stop: int, vehicle: int) -> None:
        self.absent_count -= 1
        last = self.absent[self.absent_count]
        self.absent[self.place[stop]], self.place[last], self.vehicle_of[stop] = last, self.place[stop], vehicle
        if self.prize[stop] == NEVER:
            self.missing -= 1
        else:
            self.cost -= self.prize[stop]

    def touch(self, vehicle: int) -> None:
        """Save a route that is about to change."""
        if self.saved_length[vehicle] < 0:
            self.saved_length[vehicle], self.touched[self.touched_count] = self.length[vehicle], vehicle
            self.touched_count += 1
            for at in range(self.length[vehicle]):
                self.saved_order[vehicle, at] = self.order[vehicle, at + 1]

    def clear(self, vehicle: int) -> None:
        """Empty a route that has been touched. Its totals are out of date until it is filled."""
        for at in range(1, self.length[vehicle] + 1):
            self._leave_out(self.order[vehicle, at])
        self.used -= self.length[vehicle] > 0
        self.length[vehicle] = 0

    def fill(self, vehicle: int, stops: Any, count: int) -> None:
        for at in range(count):
            self.order[vehicle, at + 1] = stops[at]
            self._take_in(stops[at], vehicle)
        self.length[vehicle] = count
        self.used += count > 0
        self._measure(vehicle)

    def remove_marked(self, vehicle: int, is_marked: Any) -> None:
        self.touch(vehicle)
        row, kept = cython.address(self.order[vehicle, 0]), 0
        for at in range(1, self.length[vehicle] + 1):
            if is_marked[row[at]]:
                self._leave_out(row[at])
            else:
                kept += 1
                row[kept] = row[at]
        self.used -= self.length[vehicle] > 0 and not kept
        self.length[vehicle] = kept
        self._measure(vehicle)

    def remove(self, stop: int) -> None:
        vehicle = self.vehicle_of[stop]
        if vehicle >= 0:
            self.touch(vehicle)
            for at in range(self.place[stop], self.length[vehicle]):
                self.order[vehicle, at] = self.order[vehicle, at + 1]
            self._leave_out(stop)
            self.length[vehicle] -= 1
            self.used -= not self.length[vehicle]
            self._measure(vehicle)

    def copy(self, other: Any) -> None:
        """Take on the routes of another. Only those that differ are worked out again."""
        self.keep()
        for vehicle in range(self.vehicles):
            ours, theirs = cython.address(self.order[vehicle, 0]), cython.address(other.order[vehicle, 0])
            if memcmp(ours, theirs, (self.length[vehicle] + 2) * cython.sizeof(ours[0])):
                self.touch(vehicle)
                self.clear(vehicle)
        for at in range(self.touched_count):
            vehicle = self.touched[at]
            self.fill(vehicle, cython.address(other.order[vehicle, 1]), other.length[vehicle])
        self.keep()

    def insert(self, stop: int, vehicle: int, after: int) -> None:
        self.touch(vehicle)
        self._take_in(stop, vehicle)
        row, legs = cython.address(self.order[vehicle, 0]), cython.address(self.leg[vehicle, 0])
        kind, length = self.kind[vehicle], self.length[vehicle]
        row[length + 2] = row[0]
        for at in range(length, after, -1):
            row[at + 1], legs[at + 1] = row[at], legs[at]
            self.place[row[at]] = at + 1
        row[after + 1], self.place[stop] = stop, after + 1
        change = self.stop_cost[kind, stop] - legs[after]
        legs[after] = self.transposed[self.cost_matrix[kind], stop, row[after]]
        legs[after + 1] = self.matrices[self.cost_matrix[kind], stop, row[after + 2]]
        change += legs[after] + legs[after + 1]
        self.route_cost[vehicle] += change
        self.cost += change
        self.used += not length
        self.length[vehicle] += 1
        for load in range(self.loads):
            self.room[vehicle, load] -= self.demand[stop, load]
        self._time(vehicle)

    def _measure(self, vehicle: int) -> None:
        """Work out all of a route's totals from its order."""
        row, kind, length = cython.address(self.order[vehicle, 0]), self.kind[vehicle], self.length[vehicle]
        matrix = self.cost_matrix[kind]
        row[length + 1] = row[0]
        total = self.leg[vehicle, 0] = self.matrices[matrix, row[0], row[1]]
        for at in range(1, length + 1):
            self.place[row[at]] = at
            self.leg[vehicle, at] = self.matrices[matrix, row[at], row[at + 1]]
            total += self.leg[vehicle, at] + self.stop_cost[kind, row[at]]
        for load in range(self.loads):
            room = self.capacity[kind, load]
            for at in range(1, length + 1):
                room -= self.demand[row[at], load]
            self.room[vehicle, load] = room
        self.cost += total - self.route_cost[vehicle]
        self.route_cost[vehicle] = total
        self.work += 2 * length + 4
        self._time(vehicle)

    def _time(self, vehicle: int) -> None:
        row, kind, length = cython.address(self.order[vehicle, 0]), self.kind[vehicle], self.length[vehicle]
        lateness, is_broken = 0, False
        for load in range(self.loads):
            is_broken |= self.room[vehicle, load] < 0
        for clock in range(self.clocks):
            windows = cython.address(self.windows[kind, clock, 0])
            time = self.earliest[vehicle, 0, clock] = self.departure[kind, clock]
            for at in range(1, length + 2 if length else 0):
                # `latest` holds the step out of a place until the pass backwards needs it.
                step = self.latest[vehicle, at - 1, clock] = self.step(kind, clock, row[at - 1], row[at])
                time = self.earliest[vehicle, at, clock] = max(windows[row[at]].opens, time + step)
                is_broken |= time > windows[row[at]].closes
                lateness += self.late_cost(windows + row[at], time)
            time = self.latest[vehicle, length + 1, clock] = windows[row[0]].closes
            for at in range(length, 0, -1):
                time = min(windows[row[at]].closes, time - self.latest[vehicle, at, clock])
                self.latest[vehicle, at, clock] = time
        self.cost += lateness - self.lateness[vehicle]
        self.broken += is_broken - self.is_broken[vehicle]
        self.lateness[vehicle], self.is_broken[vehicle] = lateness, is_broken
        self.work += 2 * length * self.clocks + 4

    def keep(self) -> None:
        for at in range(self.touched_count):
            self.saved_length[self.touched[at]] = -1
        self.touched_count = 0

    def undo(self) -> None:
        for at in range(self.touched_count):
            self.clear(self.touched[at])
        for at in range(self.touched_count):
            vehicle = self.touched[at]
            self.fill(vehicle, cython.address(self.saved_order[vehicle, 0]), self.saved_length[vehicle])
        self.keep()
