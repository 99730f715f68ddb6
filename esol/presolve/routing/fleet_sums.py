"""Reads a fleet's costs, and the roots that bar legs and stops, or limit a total over one route."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled
from esol.presolve.routing import role
from esol.presolve.routing.fleet import Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.tables import Clock, Legs, Tables, Vehicle


def read_costs(fleet: Fleet, cost: Parts) -> Tables:
    """All but the parts that depend on clocks."""
    is_stay, is_leg = fleet.is_stay[cost.term], fleet.is_leg[cost.term]
    stays = np.where(fleet.slot > 0, fleet.stays(cost.of(is_stay | is_leg)), NEVER)
    tables = Tables([Vehicle(*each) for each in zip(fleet.legs(cost.of(is_leg)), stays)], np.zeros(fleet.stops, bool))
    for term, coef in zip(*cost.of(~is_stay & ~is_leg)):
        if not (_read_fixed_cost(fleet, tables, term, coef) or _read_closing_leg(fleet, tables, term, coef)):
            tables.is_cost_whole = False
    return tables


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


def _is_same_sum(ours: Parts, theirs: Parts) -> bool:
    return len(ours.term) == len(theirs.term) and sorted(zip(*ours)) == sorted(zip(*theirs))


def read_limits(fleet: Fleet, tables: Tables, cost: Parts) -> None:
    """A limit on a sum over a route's stops is a load. One on a sum over its legs is a clock, read on its return."""
    roots = fleet.program.roots
    found = fleet.supports[roots]
    is_total = found["roles"] & ~(role.HELD | role.NEXT | role.PREVIOUS | role.FIRST | role.LAST) == 0
    is_total &= (found["vehicle"] >= 0) & (found["stops"] > 2)
    steps: dict[bytes, Array] = {}
    for root in roots[is_total & np.isin(fleet.terms.op[roots], (Op.HINGE, Op.POSITIVE, Op.ABS))].tolist():
        number = int(fleet.supports["vehicle"][root])
        vehicle, (parts, constant) = tables.vehicles[number], fleet.summands(root)
        is_stay, is_leg = fleet.is_stay[parts.term], fleet.is_leg[parts.term]
        if not (is_stay | is_leg).all() or _is_same_sum(parts, cost):  # the search lowers the cost as it is
            continue
        limit = -constant - int(fleet.if_absent(parts).sum())
        demand = fleet.stays(parts)[number]
        if fleet.terms.op[root] == Op.ABS and limit < 0:  # of an equation, the upper limit is kept
            demand, limit, parts = -demand, -limit, Parts(parts.term, -parts.coef)
        if limit < 0 or (demand.min() < 0 and not is_leg.any()):
            continue
        if not is_leg.any():
            vehicle.loads.append((demand.copy(), limit))
            continue
        legs = fleet.legs(parts.of(is_leg))[number]
        between = legs.between + demand
        known = steps.setdefault(between[len(between) // 2].tobytes(), between)
        between = known if np.array_equal(known, between) else between
        clock = Clock(
            Legs(between, legs.out + demand, legs.back), filled(fleet.stops, min(0, -NEVER * (between.min() < 0)))
        )
        clock.closes_if_last = limit - legs.back
        vehicle.clocks.append(clock)
