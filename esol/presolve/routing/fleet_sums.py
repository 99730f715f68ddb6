"""Reads a fleet's costs, and the roots that bar legs and stops or limit its size."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import filled
from esol.presolve.routing import role
from esol.presolve.routing.fleet import Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.tables import Tables, Vehicle

_SAMPLED_STOPS = 8
_MOST_ROOTS = 16  # a model has a limit on its fleet once or twice, and other roots of that shape by the thousand


def read_costs(fleet: Fleet, cost: Parts) -> tuple[Tables, Parts]:
    """The costs of stops, legs and vehicles; and the parts that are none of those."""
    is_stay, is_leg = fleet.is_stay[cost.term], fleet.is_leg[cost.term]
    stays = np.where(fleet.slot > 0, fleet.stays(cost.of(is_stay | is_leg)), NEVER)
    tables = Tables([Vehicle(*each) for each in zip(fleet.legs(cost.of(is_leg)), stays)], np.zeros(fleet.stops, bool))
    rest = cost.of(~is_stay & ~is_leg)
    is_read = [_read_fixed_cost(fleet, tables, *part) or _read_closing_leg(fleet, tables, *part) for part in zip(*rest)]
    return tables, rest.of(~np.array(is_read, bool))


def _price_of_use(fleet: Fleet, term: int) -> int:
    """A term that is the same for a route of any one stop, or two, is taken to say that a vehicle is used. Else 0."""
    vehicle, roles = fleet.supports[["vehicle", "roles"]][term].tolist()
    if vehicle < 0 or roles != role.HELD:
        return 0
    stops = np.flatnonzero(fleet.slot[vehicle])
    stops = stops[:: len(stops) // _SAMPLED_STOPS + 1, None]
    values = fleet.value(term, stop=stops, vehicle=vehicle, other=stops.T, other_vehicle=vehicle)
    return 0 if np.ptp(values) else int(values[0, 0] - fleet.value(term))


def _read_fixed_cost(fleet: Fleet, tables: Tables, term: int, coef: int) -> bool:
    if price := coef * _price_of_use(fleet, term):
        vehicle = tables.vehicles[fleet.supports["vehicle"][term]]
        vehicle.cost = vehicle.cost._replace(out=vehicle.cost.out + price)
    return bool(price)


def read_fleet_size(fleet: Fleet, tables: Tables) -> None:
    """From the roots that limit how many vehicles are used."""
    roots = fleet.program.roots
    fits = (fleet.terms.op[roots] == Op.HINGE) & fleet.depends_on(roots, 3, role.HELD)
    for root in roots[fits & (fleet.supports["vehicle"][roots] == role.MANY)][:_MOST_ROOTS].tolist():
        parts, constant = fleet.summands(root)
        if sorted(fleet.supports["vehicle"][parts.term].tolist()) == list(range(fleet.vehicles)):
            price = min(coef * _price_of_use(fleet, term) for term, coef in zip(*parts))
            room = -constant - int(fleet.value(parts.term) @ parts.coef)
            tables.most_routes = min(tables.most_routes, int(room // price) if price > 0 else NEVER)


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
