"""Rewords a clock that never waits as something quicker to price: a cost of legs, or a load."""

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.tables import Clock, Legs, Tables, Vehicle


def simplify_clocks(tables: Tables) -> None:
    """Vehicles mostly share their tables, so what is found about one is kept under its id, with the table itself."""
    splits: dict[int, tuple[Array, tuple[Array, Array] | None]] = {}
    sums: dict[tuple[int, int, int], tuple[Array, Array | None]] = {}
    for vehicle in tables.vehicles:
        for clock in vehicle.clocks[len(tables.timetables) :]:
            step, cost = clock.step.between, vehicle.cost.between
            if clock.rate_if_last and (clock.due_if_last <= clock.opens).all():
                if (key := (id(step), id(cost), clock.rate_if_last)) not in sums:
                    sums[key] = cost, cost + clock.rate_if_last * step if _never_waits(clock) else None
                if (between := sums[key][1]) is not None:
                    _price_legs(vehicle, clock, between)
            if id(step) not in splits:
                splits[id(step)] = step, _split(step)
            if (split := splits[id(step)][1]) and (capacity := _capacity(clock, *split)) is not None:
                vehicle.loads.append((split[0] + split[1], capacity))
                vehicle.clocks = [other for other in vehicle.clocks if other is not clock]


def _never_waits(clock: Clock) -> bool:
    waits = clock.opens[:, None] + clock.step.between < clock.opens
    np.fill_diagonal(waits, False)
    return not waits.any()


def _price_legs(vehicle: Vehicle, clock: Clock, between: Array) -> None:
    """The reading at a route's end is then the sum of its steps."""
    cost, rate, clock.rate_if_last = vehicle.cost, clock.rate_if_last, 0
    vehicle.cost = Legs(between, cost.out + rate * clock.step.out, cost.back - rate * clock.due_if_last, cost.empty)


def _split(step: Array) -> tuple[Array, Array] | None:
    """What is added on leaving each stop, and on reaching each, if those two make up every step."""
    if len(step) < 3:
        return None
    reaching = np.append(step[1, 0] - step[1, 2] + step[0, 2], step[0, 1:])
    leaving = np.append(0, step[1:, 0] - reaching[0])
    for rows in (slice(0, 2), slice(None)):  # most clocks fail in their first rows
        differs = step[rows] != leaving[rows, None] + reaching
        np.fill_diagonal(differs, False)
        if differs.any():
            return None
    return (leaving, reaching) if (leaving + reaching).min() >= 0 else None


def _capacity(clock: Clock, leaving: Array, reaching: Array) -> int | None:
    start = clock.step.out - reaching
    limit = np.minimum(clock.closes, clock.closes_if_last)
    is_plain = not (np.ptp(start) or clock.rate.any() or clock.rate_if_last or (clock.opens > clock.step.out).any())
    return (
        int(limit[0] + leaving[0] - start[0])
        if is_plain and limit.max() < NEVER and not np.ptp(limit + leaving)
        else None
    )
