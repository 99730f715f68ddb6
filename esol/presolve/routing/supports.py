"""What each term depends on: leaves in which roles, and of which stops, vehicles and clocks."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import CELL, ELEMENT, READ, RECURRENCE, SOLVED
from cython.cimports.esol.presolve.routing.supports import (
    CLOCK,
    FIRST,
    LAST,
    MANY,
    NEXT,
    NONE,
    OTHER,
    PREVIOUS,
    READING,
)


def no_supports(size: int) -> Any:
    """`low` and `high` are the least and the greatest stop, and `stops` counts them up to 3. A `vehicle` or a `clock`
    is a number, NONE or MANY."""
    supports = np.zeros(size, [(field, "i4") for field in ("roles", "low", "high", "stops", "vehicle", "clock")])
    supports["vehicle"] = supports["clock"] = NONE
    return supports


def _either(a: int, b: int) -> int:
    return b if a == NONE else a if b in (NONE, a) else MANY


def _join(ours: Any, theirs: Any) -> None:
    ours.roles |= theirs.roles
    ours.vehicle, ours.clock = _either(ours.vehicle, theirs.vehicle), _either(ours.clock, theirs.clock)
    if theirs.stops and not ours.stops:
        ours.low, ours.high, ours.stops = theirs.low, theirs.high, theirs.stops
    elif theirs.stops:
        low, high = min(ours.low, theirs.low), max(ours.high, theirs.high)
        if low < max(ours.low, theirs.low) < high or low < min(ours.high, theirs.high) < high:
            ours.stops = 3
        ours.low, ours.high, ours.stops = low, high, max(ours.stops, theirs.stops, 1 + (low < high))


def spread_supports(terms: Any, leaves: int, supports: Any) -> None:
    """From the leaves up. The `clock` of a CELL is given; a cell that has none, and reads something, counts as OTHER.

    The cell that a neighbour picks, as in `time[previous(c)]`, adds its clock but no stop.
    """
    op, first, count, child = terms.op, terms.first, terms.count, terms.child
    for term in range(leaves, supports.shape[0]):
        ours = cython.address(supports[term])
        below = cython.address(supports[child[first[term]] if count[term] else term])
        if op[term] == SOLVED:
            ours[0] = below[0]
            ours.roles = CLOCK if below.clock >= 0 else OTHER if below.roles else 0
            ours.roles |= LAST if below.clock >= 0 and not below.stops else 0
            ours.vehicle = NONE if below.vehicle == MANY else below.vehicle
        elif op[term] != RECURRENCE:
            clock, is_pick = ours.clock, op[term] == ELEMENT and below.roles & (NEXT | PREVIOUS | FIRST | LAST)
            ours.roles, ours.stops, ours.vehicle, ours.clock = READING if op[term] == READ else 0, 0, NONE, NONE
            for at in range(first[term], first[term] + count[term]):
                theirs = cython.address(supports[child[at]])
                is_return = theirs.roles == CLOCK | LAST and count[term] > 3  # the depot's cell, among all the others
                if is_pick and at > first[term] and (theirs.roles == CLOCK or is_return):
                    ours.roles, ours.clock = ours.roles | CLOCK, _either(ours.clock, theirs.clock)
                else:
                    _join(ours, theirs)
            ours.clock = clock if op[term] == CELL else ours.clock
