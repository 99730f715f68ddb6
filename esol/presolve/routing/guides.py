"""Gives a cost to legs that have none, since an insertion that is short leaves the most room for the others."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import filled, peak
from esol.presolve.routing.fleet import Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.tables import Legs, Tables

_LARGEST_SCALED = NEVER >> 20  # leaves room for a sum over every leg


def has_leg_costs(tables: Tables) -> bool:
    return any(vehicle.cost.between.any() for vehicle in tables.vehicles[:: len(tables.vehicles) // 4 + 1])


def add_guide(fleet: Fleet, tables: Tables) -> None:
    """The legs that count inside some other cost, such as the longest route's length; or else a clock's steps."""
    below = fleet.terms.under(np.array([fleet.program.cost]))
    lookups = below[(fleet.terms.op[below] == Op.LOOKUP) & fleet.is_leg[below]]
    is_inside = len(lookups) and not tables.is_cost_whole
    guides = fleet.legs(Parts(lookups, filled(len(lookups), 1))) if is_inside else _steps(tables)
    if not guides or (tables.is_cost_whole and not _scale_up(tables, guides)):
        return
    for vehicle, guide in zip(tables.vehicles, guides):
        cost = vehicle.cost
        vehicle.cost = Legs(guide.between, guide.out + cost.out, guide.back + cost.back, cost.empty)


def _steps(tables: Tables) -> list[Legs]:
    """For each vehicle, those of its first clock that only rises; none unless all have one."""
    known: dict[int, Legs | None] = {}
    guides = []
    for vehicle in tables.vehicles:
        for step in (clock.step for clock in vehicle.clocks):
            if id(step.between) not in known:
                # The steps from the depot have waiting in them, so a typical leg stands for the way out and back.
                ends = step.between.sum(axis=0) // len(step.between)
                rises = step.between.min() >= 0 and np.ptp(step.between[1:, 0])
                known[id(step.between)] = Legs(step.between, ends, ends) if rises else None
            if (guide := known[id(step.between)]) is not None:
                guides.append(guide)
                break
    return guides if len(guides) == len(tables.vehicles) else []


def _scale_up(tables: Tables, guides: list[Legs]) -> bool:
    """Make a unit of the model's cost outweigh any sum of guiding legs. False where that would not be exact."""
    vehicles, steps = tables.vehicles, {id(guide.between): guide.between for guide in guides}
    longest = max(int(between.max()) for between in steps.values())
    scale = (len(tables.is_required) + len(vehicles)) * longest + 1
    costs = [row for v in vehicles for row in (v.cost.out, v.cost.back, v.stop_cost[v.stop_cost != NEVER])]
    is_timed = any(clock.rate.any() or clock.rate_if_last for vehicle in vehicles for clock in vehicle.clocks)
    if is_timed or tables.closing is not None or scale * max(peak(row) for row in costs if len(row)) > _LARGEST_SCALED:
        return False
    for vehicle in vehicles:
        between, out, back, empty = vehicle.cost
        vehicle.cost = Legs(between, out * scale, back * scale, empty * scale)
        vehicle.stop_cost = np.where(vehicle.stop_cost == NEVER, NEVER, vehicle.stop_cost * scale)
    tables.cost_scale = scale
    return True
