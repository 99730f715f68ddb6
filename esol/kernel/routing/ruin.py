"""Takes strings of neighbouring stops out of their routes, after Christiaens and Vanden Berghe (SISR, 2020)."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.routing.routes import NEVER

_LONGEST_STRING = cython.declare(cython.double, 10)  # the paper's value
_END_OF_SPARING = cython.declare(cython.double, 0.1)  # the chance that a split string spares no further stop
_FEW_ROUTES = cython.declare(cython.int, 3)  # with no more than these, one route may give several strings


def _rings(bundle: Any) -> Any:
    """For each stop the next of its bundle, round in a circle."""
    order = np.argsort(bundle, kind="stable")
    firsts = np.flatnonzero(np.diff(bundle[order], prepend=-1))
    following = np.roll(order, -1)
    following[np.roll(firsts, -1) - 1] = order[firsts]
    return following[np.argsort(order)].astype(np.int32)


class Ruin:
    """`taken` lists the `count` stops that are to be placed afresh, in whole bundles. A ruin takes about `size`."""

    def __init__(self, routes: Any, network: Any, random: Any) -> None:
        self.routes, self.random, self.neighbours = routes, random, network.neighbours
        self.next_in_bundle = _rings(network.bundle)
        self.taken, self.moving = np.zeros((2, network.stops), np.int32)
        self.is_taken, self.is_ruined = np.zeros(network.stops, np.uint8), np.zeros(len(network.kind), np.uint8)
        self.has_kinds = len(network.cost_matrix) > 1

    def begin(self) -> None:
        for at in range(self.count):
            self.is_taken[self.taken[at]] = False
        self.count = 0

    def take(self, stop: int) -> None:
        member = stop
        while not self.is_taken[member]:
            self.is_taken[member], self.taken[self.count] = True, member
            self.count += 1
            member = self.next_in_bundle[member]
        if self.routes.vehicle_of[stop] >= 0:
            self.is_ruined[self.routes.vehicle_of[stop]] = True

    def take_strings(self, seed: int) -> None:
        """One from each of a few routes that pass near the seed. Absent stops that are as near get another chance."""
        served = self.routes.stops - self.routes.absent_count
        longest = max(1.0, min(_LONGEST_STRING, self.size, served / (self.routes.used + 1e-9)))
        strings = 1 + cython.cast(cython.int, self.random.fraction() * (4 * self.size / (1 + longest) - 1))
        absent = 1 + self.random.below(cython.cast(cython.int, 2 * self.size))
        for rank in range(self.neighbours.shape[1]):
            stop = self.neighbours[seed, rank]
            vehicle = self.routes.vehicle_of[stop]
            if self.is_taken[stop]:
                continue
            if vehicle < 0:
                if absent:
                    absent -= 1
                    self.take(stop)
            elif strings and (not self.is_ruined[vehicle] or self.routes.used <= _FEW_ROUTES):
                self._take_string(stop, longest)
                strings -= 1
            if not strings and (not absent or not self.routes.absent_count):
                return

    def _take_string(self, stop: int, longest: float) -> None:
        """Half of the strings are split: they spare a run of stops in their middle."""
        vehicle, place = self.routes.vehicle_of[stop], self.routes.place[stop]
        length = self.routes.length[vehicle]
        count, spared = 1 + cython.cast(cython.int, self.random.fraction() * min(longest, length + 0.0)), 0
        if 1 < count < length and self.random.below(2):
            spared = 1
            while count + spared < length and self.random.fraction() >= _END_OF_SPARING:
                spared += 1
        lowest, highest = max(1, place - count - spared + 1), min(place, length - count - spared + 1)
        first, gap = lowest + self.random.below(highest - lowest + 1), 1 + self.random.below(count - 1)
        for k in range(count):
            self.take(self.routes.order[vehicle, first + k + (spared if k >= gap else 0)])

    def take_route(self, vehicle: int) -> None:
        for at in range(1, self.routes.length[vehicle] + 1):
            self.take(self.routes.order[vehicle, at])

    def take_absent(self, most: int) -> None:
        """The required ones among so many, from a random place in their list."""
        start = self.random.below(self.routes.absent_count)
        for k in range(self.routes.absent_count):
            stop = self.routes.absent[(start + k) % self.routes.absent_count]
            if self.routes.prize[stop] == NEVER and most:
                most -= 1
                self.take(stop)

    def change_vehicles(self, vehicle: int) -> None:
        """Exchange the routes of two vehicles, which no insertion of single stops would find worth beginning."""
        other = self.random.below(self.routes.vehicles)
        if self.routes.kind[other] == self.routes.kind[vehicle]:
            return
        ours, theirs = self.routes.length[vehicle], self.routes.length[other]
        for at in range(ours + theirs):
            stop = self.routes.order[vehicle, at + 1] if at < ours else self.routes.order[other, at - ours + 1]
            self.moving[at] = stop
            if self.routes.stop_cost[self.routes.kind[other if at < ours else vehicle], stop] == NEVER:
                return
        self.routes.touch(vehicle)
        self.routes.touch(other)
        self.routes.clear(vehicle)
        self.routes.clear(other)
        self.routes.fill(other, cython.address(self.moving[0]), ours)
        self.routes.fill(vehicle, cython.address(self.moving[0]) + ours, theirs)

    def finish(self) -> None:
        """Take the chosen stops out."""
        for at in range(self.count):
            vehicle = self.routes.vehicle_of[self.taken[at]]
            if vehicle >= 0:
                self.is_ruined[vehicle] = False
                self.routes.remove_marked(vehicle, cython.address(self.is_taken[0]))
        self.routes.work += 8 * self.count
