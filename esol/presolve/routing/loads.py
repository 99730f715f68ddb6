"""Turns a clock that only adds up the stops' demands into a load, which rules out a whole route in one test."""

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.tables import Clock, Tables


def find_loads(tables: Tables) -> None:
    splits: dict[int, tuple[Array, Array] | None] = {}
    for vehicle in tables.vehicles:
        for clock in vehicle.clocks[len(tables.timetables) :]:
            between = clock.step.between
            if id(between) not in splits:
                splits[id(between)] = _split(between)
            if (split := splits[id(between)]) and (capacity := _capacity(clock, *split)) is not None:
                vehicle.loads.append((split[0] + split[1], capacity))
                vehicle.clocks = [other for other in vehicle.clocks if other is not clock]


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
