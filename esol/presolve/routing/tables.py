"""What is read off a program about one vehicle, and about all of them."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from esol.dag.ragged import Array, filled, zeros
from esol.presolve.routing.network import NEVER

RESET = -(NEVER >> 2)  # the step of a leg on which a clock forgets what it read


class Legs(NamedTuple):
    """A number for each leg. Vehicles may share `between`, so it is never changed in place."""

    between: Array
    out: Array  # from the depot
    back: Array
    empty: int = 0  # for a route with no stop

    @staticmethod
    def none(stops: int) -> "Legs":
        return Legs(np.broadcast_to(np.int64(0), (stops, stops)), zeros(stops), zeros(stops))

    def plus(self, other: "Legs") -> "Legs":
        return Legs(
            self.between + other.between, self.out + other.out, self.back + other.back, self.empty + other.empty
        )


@dataclass(eq=False, repr=False)
class Clock:
    """As in a `Network`, with a departure at 0. The limit and the cost of a route's end are said of its last stop."""

    step: Legs
    opens: Array
    fresh: Array | None = None  # the reading after each leg that resets it; NEVER after the others
    closes: Array = field(init=False)
    due: Array = field(init=False)
    rate: Array = field(init=False)
    closes_if_last: Array = field(init=False)
    due_if_last: Array = field(init=False)
    rate_if_last: int = 0

    def __post_init__(self) -> None:
        self.closes, self.closes_if_last = filled(len(self.opens), NEVER), filled(len(self.opens), NEVER)
        self.due, self.rate, self.due_if_last = np.zeros((3, len(self.opens)), np.int64)


@dataclass(eq=False, repr=False)
class Vehicle:
    cost: Legs
    stop_cost: Array  # NEVER where it may not call
    barred: Legs | None = None  # above 0 for the legs that it must not drive
    loads: list[tuple[Array, int]] = field(default_factory=list)  # each stop's demand, and the capacity
    clocks: list[Clock] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class Tables:
    vehicles: list[Vehicle]
    is_required: Array
    ties: Array = field(default_factory=lambda: np.zeros((0, 2), np.int64))  # pairs that ride in one vehicle
    relations: Array = field(default_factory=lambda: np.zeros((0, 3), np.int64))  # as in a `Network`, but one way
    closing: Array | None = None  # [last, first]: the cost of the leg that closes a lone round trip
    timetables: list[Array] = field(default_factory=list)  # for the first clocks, the leaf of each stop's reading
    resting: Array = field(default_factory=lambda: zeros(0))  # scalars that are taken to be at their lowest
    most_routes: int = NEVER
    cost_scale: int = 1  # as in a `Network`
    is_cost_whole: bool = True  # False once a part of the cost has been left out
