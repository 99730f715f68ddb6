"""Reads a fleet's costs, and the roots that bar legs and stops."""

import numpy as np

from esol.dag.ragged import filled
from esol.presolve.routing import role
from esol.presolve.routing.fleet import Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.tables import Tables, Vehicle


def read_costs(fleet: Fleet, cost: Parts) -> tuple[Tables, Parts]:
    """The costs of stops, legs and vehicles; and the parts that are none of those."""
    is_stay, is_leg = fleet.is_stay[cost.term], fleet.is_leg[cost.term]
    stays = np.where(fleet.slot > 0, fleet.stays(cost.of(is_stay | is_leg)), NEVER)
    tables = Tables([Vehicle(*each) for each in zip(fleet.legs(cost.of(is_leg)), stays)], np.zeros(fleet.stops, bool))
    rest = cost.of(~is_stay & ~is_leg)
    is_read = [_read_fixed_cost(fleet, tables, *part) or _read_closing_leg(fleet, tables, *part) for part in zip(*rest)]
    return tables, rest.of(~np.array(is_read, bool))


def _read_fixed_cost(fleet: Fleet, tables: Tables, term: int, coef: int) -> bool:
    """A part that is the same for a route of any one stop, or two, is taken to be the price of using its vehicle."""
    vehicle, roles = fleet.supports[["vehicle", "roles"]][term].tolist()
    if vehicle < 0 or roles != role.HELD:
        return False
    stops = np.flatnonzero(fleet.slot[vehicle])
    stops = stops[:: len(stops) // 8 + 1, None]
    values = fleet.value(term, stop=stops, vehicle=vehicle, other=stops.T, other_vehicle=vehicle)
    price = int(coef * (values[0, 0] - fleet.value(term)))
    if np.ptp(values) or not price:
        return False
    legs = tables.vehicles[vehicle].cost
    tables.vehicles[vehicle].cost = legs._replace(out=legs.out + price)
    return True


def _read_closing_leg(fleet: Fleet, tables: Tables, term: int, coef: int) -> bool:
    if fleet.vehicles > 1 or fleet.supports["roles"][term] != role.FIRST | role.LAST:
        return False
    stops = np.arange(fleet.stops)
    closing = coef * fleet.value(term, stop=stops[:, None], vehicle=0, before=stops)
    tables.closing = closing if tables.closing is None else tables.closing + closing
    return True


def read_bans(fleet: Fleet, tables: Tables) -> None:
    """Which stops are required, which vehicles may call at them, and which legs may be driven."""
    roots = Parts(fleet.program.roots, filled(len(fleet.program.roots), 1))
    stays, legs = roots.of(fleet.is_stay[roots.term]), roots.of(fleet.is_leg[roots.term])
    if_absent = fleet.if_absent(stays)
    tables.is_required |= if_absent > 0
    for vehicle, is_barred in zip(tables.vehicles, if_absent + fleet.stays(stays) > 0):
        vehicle.stop_cost[is_barred] = NEVER
    if len(legs.term):
        tables.is_required |= fleet.if_absent(legs) > 0
        for vehicle, penalties in zip(tables.vehicles, fleet.legs(legs)):
            vehicle.barred = penalties
