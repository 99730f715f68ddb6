"""Reads the limits on a total over one route, such as its load or its length, and the prices of passing them."""

from typing import NamedTuple

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array, filled
from esol.presolve.routing import role
from esol.presolve.routing.fleet import Fleet
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.parts import Parts
from esol.presolve.routing.tables import Clock, Legs, Tables

_ON_A_ROUTE = role.HELD | role.NEXT | role.PREVIOUS | role.FIRST | role.LAST


class _Total(NamedTuple):
    vehicle: int
    parts: Parts
    demand: Array
    limit: int


def read_totals(fleet: Fleet, tables: Tables, cost: Parts, unread: Parts) -> None:
    """A limit on a sum over stops is a load. One on a sum over legs, or one with a price, is a clock."""
    roots = fleet.program.roots
    steps: dict[bytes, Array] = {}
    for root in roots[_may_be_total(fleet, roots, Op.HINGE, Op.POSITIVE, Op.ABS)].tolist():
        total = _total(fleet, root)
        if total is None or _is_same_sum(total.parts, cost):  # the search lowers the cost as it is
            continue
        if fleet.is_leg[total.parts.term].any():
            clock = _add_clock(fleet, tables, total, steps)
            clock.closes_if_last = total.limit - clock.step.back
        elif total.demand.min() >= 0:
            tables.vehicles[total.vehicle].loads.append((total.demand, total.limit))
    for term, coef, may_be in zip(*unread, _may_be_total(fleet, unread.term, Op.HINGE, Op.MIN)):
        total, rate = (_total(fleet, term), coef) if may_be and fleet.terms.op[term] == Op.HINGE else (None, -coef)
        if may_be and fleet.terms.op[term] == Op.MIN:
            total = _total_in_minimum(fleet, term)
        if total is not None and rate > 0:
            clock = _add_clock(fleet, tables, total, steps)
            clock.due_if_last, clock.rate_if_last = total.limit - clock.step.back, int(rate)
        else:
            tables.is_cost_whole = False


def _may_be_total(fleet: Fleet, terms: Array, *ops: Op) -> Array:
    found = fleet.supports.take(terms)
    may_be: Array = (found["roles"] & ~_ON_A_ROUTE == 0) & (found["vehicle"] >= 0) & (found["stops"] > 2)
    may_be &= np.isin(fleet.terms.op[terms], ops)
    return may_be


def _total_in_minimum(fleet: Fleet, term: int) -> _Total | None:
    """`min(k, x)` is `k - max(0, k - x)`."""
    inputs = fleet.terms.inputs_of(np.array([term]))
    if len(inputs.coef) != 2 or np.count_nonzero(inputs.coef) != 1:
        return None
    at = int(inputs.coef[1] != 0)
    if fleet.terms.op[inputs.child[at]] != Op.SUM:
        return None
    return _total(fleet, inputs.child[at], -int(inputs.coef[at]), int(inputs.offset[1 - at] - inputs.offset[at]))


def _total(fleet: Fleet, term: int, factor: int = 1, offset: int = 0) -> _Total | None:
    """From `factor * sum + offset <= 0`; None if that is a lower limit. Of an equation, the upper limit is kept."""
    vehicle, (parts, constant) = int(fleet.supports["vehicle"][term]), fleet.summands(term)
    parts, constant = Parts(parts.term, factor * parts.coef), factor * constant + offset
    if not (fleet.is_stay[parts.term] | fleet.is_leg[parts.term]).all():
        return None
    limit = -constant - int(fleet.if_absent(parts).sum())
    if fleet.terms.op[term] == Op.ABS and limit < 0:
        limit, parts = -limit, Parts(parts.term, -parts.coef)
    return _Total(vehicle, parts, fleet.stays(parts)[vehicle].copy(), limit) if limit >= 0 else None


def _is_same_sum(ours: Parts, theirs: Parts) -> bool:
    return len(ours.term) == len(theirs.term) and sorted(zip(*ours)) == sorted(zip(*theirs))


def _add_clock(fleet: Fleet, tables: Tables, total: _Total, steps: dict[bytes, Array]) -> Clock:
    """`steps` has the tables that were made before, by their middle rows, so that a fleet keeps one copy."""
    legs = fleet.legs(total.parts.of(fleet.is_leg[total.parts.term]))[total.vehicle]
    between = legs.between + total.demand
    known = steps.setdefault(between[len(between) // 2].tobytes(), between)
    step = Legs(known if np.array_equal(known, between) else between, legs.out + total.demand, legs.back)
    clock = Clock(step, filled(fleet.stops, 0 if min(between.min(), step.out.min()) >= 0 else -NEVER))
    tables.vehicles[total.vehicle].clocks.append(clock)
    return clock
