"""Reads the roots that concern two stops: that they share a vehicle, that they do not, or which comes first."""

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.routing import role
from esol.presolve.routing.fleet import PRESENCE, Fleet
from esol.presolve.routing.network import AFTER, APART, BEFORE, NEVER
from esol.presolve.routing.parts import for_each_vehicle, totals
from esol.presolve.routing.tables import Tables


def read_pairs(fleet: Fleet, tables: Tables, rising_clocks: set[int]) -> None:
    """A case counts as ruled out if some root fails in it for every vehicle, whether the two are close or far apart."""
    roots = fleet.program.roots
    roots = roots[fleet.depends_on(roots, 2, PRESENCE | role.POSITION | role.CLOCK)]
    roots = roots[np.isin(fleet.supports["clock"][roots], [role.NONE, *rising_clocks])]
    if not len(roots):
        return
    found = fleet.supports[roots]
    pairs, pair = np.unique(
        np.stack([found["low"], found["high"]], axis=1).astype(np.int64), return_inverse=True, axis=0
    )
    row, vehicle = for_each_vehicle(found["vehicle"], fleet.vehicles)
    pair, terms, may_call = pair.ravel()[row], roots[row], np.array([v.stop_cost != NEVER for v in tables.vehicles]).T
    # A time by which any stop can have been reached, so that it is within the bounds of any cell.
    clocks = [clock for each in tables.vehicles for clock in each.clocks]
    start = max((int(clock.opens.max()) for clock in clocks), default=0)
    span = max((int(clock.step.between[0].max()) for clock in clocks[:4]), default=0) * fleet.stops // 2 + 1

    def fails(side: int, other_vehicle: Array, *gaps: int) -> Array:
        """[pair, vehicle]: whether it is ruled out that the vehicle has this side's stop, with the other so far on."""
        stop, other, failed = pairs[pair, side], pairs[pair, 1 - side], np.ones((len(pairs), fleet.vehicles), bool)
        for gap in gaps:
            ahead = gap if abs(gap) == 1 else int(np.sign(gap)) * span
            scene = {"place": 1 - min(gap, 0), "other_place": 1 + max(gap, 0), "other_vehicle": other_vehicle}
            scene |= {"time": start - min(ahead, 0), "other_time": start + max(ahead, 0)}
            penalty = fleet.scenes(terms, stop=stop, vehicle=vehicle, other=other, **scene) > 0
            failed &= totals(pair * fleet.vehicles + vehicle, penalty * 1, failed.size).reshape(failed.shape) > 0
        return failed

    far = max(2, fleet.stops - 1)
    low_calls, high_calls = may_call[pairs[:, 0]], may_call[pairs[:, 1]]
    not_low_first, not_high_first = (
        (fails(side, vehicle, 1, far) | ~low_calls | ~high_calls).all(axis=1) for side in (0, 1)
    )
    low, high = pairs.T
    for relation, chosen in (
        (APART, not_low_first & not_high_first),
        (BEFORE, ~not_low_first & not_high_first),
        (AFTER, not_low_first & ~not_high_first),
    ):
        rows = np.stack([low, high, low * 0 + relation], axis=1)
        tables.relations = np.concatenate([tables.relations, rows[chosen]])

    def never_without(side: int, other_vehicle: Array) -> Array:
        never: Array = (fails(side, other_vehicle, -far, -1, 1, far) | ~may_call[pairs[:, side]]).all(axis=1)
        return never

    is_tied = ~(not_low_first & not_high_first)
    if fleet.vehicles > 1:
        elsewhere = (vehicle + 1) % fleet.vehicles
        is_tied &= never_without(0, elsewhere) | never_without(1, elsewhere)
    for side in (0, 1):
        is_tied &= tables.is_required[pairs[:, 1 - side]] | never_without(side, vehicle * 0 - 1)
    tables.ties = pairs[is_tied]
