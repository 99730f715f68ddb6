"""A routing problem as plain tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esol.dag.ragged import Array

NEVER = 1 << 56  # a limit that is never reached, or a cost that is never paid
WINDOW = np.dtype([("opens", "i8"), ("closes", "i8"), ("due", "i8"), ("rate", "i8")])
BEFORE, AFTER, APART = range(3)  # what a stop must be to another that is on its route
_NEIGHBOURS = 96  # a ruin takes about ten stops, and seldom has to look further than this for them


def open_windows(*shape: int) -> Array:
    windows = np.zeros(shape, WINDOW)
    windows["opens"], windows["closes"] = -NEVER, NEVER
    return windows


@dataclass(eq=False, repr=False)
class Network:
    """The nodes are the stops, then a depot for each kind of vehicle: its row is the way out, its column the way back.

    A load is a total over a route's stops. A clock is anything that is carried along a route, such as the time, the
    distance so far, or a load that rises and falls: on the leg from a to b it becomes
    `max(opens[b], clock + step[a, b])`. It must not pass `closes[b]`, and costs `rate[b]` for each unit past `due[b]`.
    """

    kind: Array  # of each vehicle; those of one kind are interchangeable
    matrices: Array  # [matrix, node, node]
    cost_matrix: Array  # [kind]; a depot's entry on the diagonal is the cost of an empty route
    stop_cost: Array  # [kind, stop]; NEVER where that kind may not call
    prize: Array  # [stop]: the cost of leaving it out; NEVER if it is required
    demand: Array  # [stop, load]
    capacity: Array  # [kind, load]
    step_matrix: Array  # [kind, clock]
    departure: Array  # [kind, clock]: its reading on leaving the depot
    windows: Array  # [kind, clock, node]
    bundle: Array  # [stop]: stops with one number ride in one vehicle, or are all left out
    relations: Array  # rows of stop, other stop and BEFORE, AFTER or APART; each pair is listed both ways
    barred: int = NEVER  # the cost given to a leg that must not be driven; it is more than any solution costs
    most_routes: int = NEVER  # that are not empty
    cost_scale: int = 1  # a unit of the model's cost; anything less only breaks ties

    @property
    def stops(self) -> int:
        return len(self.prize)

    @property
    def is_tour(self) -> bool:
        """Whether there is nothing to it but one round trip through every stop."""
        is_plain = not (self.departure.size or len(self.relations))
        return is_plain and len(self.kind) == 1 and bool((self.prize == NEVER).all())

    @property
    def has_dear_vehicles(self) -> bool:
        """Whether any route costs more to begin than any leg between stops does, so that it pays to need fewer."""
        stops = self.stops
        for depot, number in enumerate(self.cost_matrix.tolist(), stops):
            costs = self.matrices[number]
            cheapest = (costs[depot, :stops] + costs[:stops, depot]).min() - costs[depot, depot]
            if cheapest <= 2 * costs[:stops, :stops].max():
                return False
        return len(self.kind) > 1

    @cached_property
    def fewest_vehicles(self) -> int:
        """So many are needed for the loads of the required stops."""
        totals = self.demand[self.prize == NEVER].sum(axis=0)
        return int((-(-totals // np.maximum(self.capacity.max(axis=0), 1))).max(initial=1))

    @cached_property
    def transposed(self) -> Array:
        """The legs into a node lie side by side here, as those out of it do in `matrices`."""
        flipped = self.matrices.transpose(0, 2, 1)
        return self.matrices if np.array_equal(flipped, self.matrices) else np.ascontiguousarray(flipped)

    @cached_property
    def distance(self) -> Array:
        """What says which nodes are near: the first matrix, of costs and then of steps, that tells stops apart."""
        for number in [*self.cost_matrix.tolist(), *self.step_matrix.ravel().tolist()]:
            if np.ptp(self.matrices[number, : self.stops, : self.stops], axis=0).any():
                return np.asarray(self.matrices[number])
        return np.asarray(self.matrices[self.cost_matrix[0]])

    @cached_property
    def neighbours(self) -> Array:
        """For each stop, itself and then the nearest others, there and back."""
        between = self.distance[: self.stops, : self.stops]
        return nearest(between + between.T, _NEIGHBOURS)


def nearest(matrix: Array, count: int) -> Array:
    """For each row of a square matrix, its own column and then those of its least entries, in order."""
    matrix = matrix.copy()
    np.fill_diagonal(matrix, -NEVER)
    count = min(count, len(matrix))
    chosen = np.argpartition(matrix, count - 1, axis=1)[:, :count]
    order = np.argsort(np.take_along_axis(matrix, chosen, 1), axis=1, kind="stable")
    return np.take_along_axis(chosen, order, 1).astype(np.int32)
