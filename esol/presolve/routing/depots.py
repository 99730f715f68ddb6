"""Finds the stops of a lone route that are really calls at a depot, and cuts the route there into several."""

from dataclasses import replace

import numpy as np

from esol.dag.ragged import Array, filled
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.tables import RESET, Clock, Legs, Tables, Vehicle

_END = -1  # in place of a separator: the start or the end of the whole route


def cut_at_depots(tables: Tables, may_rotate: bool) -> tuple[Tables, Array, Array]:
    """The new tables, the old number of each stop that is left, and the separator before each route.

    `may_rotate` says that no root cares where a round trip begins.
    """
    (whole,) = tables.vehicles
    anchor = _anchor(tables, may_rotate)
    if anchor == _END and tables.closing is not None:
        tables.is_cost_whole = False
    elif tables.closing is not None:
        whole.cost = whole.cost._replace(back=whole.cost.back + tables.closing[:, anchor])
    is_depot = _resets_every_clock(whole) & tables.is_required
    is_depot[anchor] &= anchor == _END
    starts = np.append(anchor, np.flatnonzero(is_depot))
    kept = np.setdiff1d(np.arange(len(is_depot)), starts)
    if len(kept) == len(is_depot):
        return tables, kept, starts
    cutter = _Cutter(whole, kept, starts)
    vehicles = [cutter.vehicle(start, end) for start, end in zip(starts, np.append(starts[1:], _END))]
    number = filled(len(is_depot), -1)
    number[kept] = np.arange(len(kept))
    relations = np.column_stack([number[tables.relations[:, :2]], tables.relations[:, 2]])
    ties = number[tables.ties[: None if len(starts) == 1 else 0]]
    relations, ties = (rows[(rows >= 0).all(axis=1)] for rows in (relations, ties))
    timetables = [leaves[kept] for leaves in tables.timetables]
    tables = replace(tables, vehicles=vehicles, is_required=tables.is_required[kept], closing=None)
    return replace(tables, ties=ties, relations=relations, timetables=timetables), kept, starts


def _anchor(tables: Tables, may_rotate: bool) -> int:
    """The stop with which a round trip must begin, or might as well."""
    (whole,), closing = tables.vehicles, tables.closing
    if whole.barred is not None and len(firsts := np.flatnonzero(whole.barred.out <= 0)) == 1:
        return int(firsts[0]) if tables.is_required[firsts[0]] else _END
    if closing is None or not may_rotate or whole.clocks or not tables.is_required.any():
        return _END
    differs = closing - whole.cost.between + whole.cost.back[:, None] + whole.cost.out
    np.fill_diagonal(differs, differs[0, 1])
    return _END if np.ptp(differs) else int(tables.is_required.argmax())


def _resets_every_clock(whole: Vehicle) -> Array:
    """A stop resets a clock if all the legs into it do, or all those out of it."""
    resets = np.full(len(whole.stop_cost), bool(whole.clocks) and not whole.loads)
    for clock in whole.clocks:
        is_reset = clock.step.between == RESET
        resets &= np.maximum(is_reset.sum(axis=0), is_reset.sum(axis=1)) >= len(resets) - 1
    resets &= resets.sum() <= len(resets) - 2
    return resets


class _Cutter:
    """Gives the tables of the part between two separators. All the parts share those of the legs between stops."""

    def __init__(self, whole: Vehicle, kept: Array, starts: Array) -> None:
        self._whole, self._kept, self._starts = whole, kept, starts
        legs = [whole.cost, *(clock.step for clock in whole.clocks), *([whole.barred] if whole.barred else [])]
        self._between = {id(each): each.between[np.ix_(kept, kept)] for each in legs}

    def _legs(self, legs: Legs, start: int, end: int) -> Legs:
        out = legs.out if start == _END else legs.between[start]
        back = legs.back if end == _END else legs.between[:, end]
        empty = legs.empty if start == end else back[start] if start != _END else out[end]
        return Legs(self._between[id(legs)], out[self._kept], back[self._kept], int(empty))

    def vehicle(self, start: int, end: int) -> Vehicle:
        whole = self._whole
        return Vehicle(
            self._legs(whole.cost, start, end),
            whole.stop_cost[self._kept],
            whole.barred and self._legs(whole.barred, start, end),
            [(demand[self._kept], limit - int(demand[start]) * (start != _END)) for demand, limit in whole.loads],
            [self._clock(clock, start, end) for clock in whole.clocks],
        )

    def _clock(self, whole: Clock, start: int, end: int) -> Clock:
        kept, step = self._kept, self._legs(whole.step, start, end)
        if start != _END:
            reading = whole.step.out[start] if start == self._starts[0] else whole.opens[start]
            out = np.maximum(whole.opens[kept], reading + step.out)
            step = step._replace(
                out=out if whole.fresh is None else np.where(step.out == RESET, whole.fresh[start, kept], out)
            )
        clock = replace(whole, step=step, opens=whole.opens[kept], fresh=None)
        clock.closes, clock.due, clock.rate = whole.closes[kept], whole.due[kept], whole.rate[kept]
        clock.closes_if_last, clock.due_if_last = whole.closes_if_last[kept], whole.due_if_last[kept]
        clock.rate_if_last = whole.rate_if_last
        if end != _END and step.back.min() > RESET:  # the separator's own reading is that of the return
            clock.closes_if_last = np.minimum(whole.closes[end] - step.back * (whole.closes[end] != NEVER), NEVER)
            clock.due_if_last, clock.rate_if_last = whole.due[end] - step.back, int(whole.rate[end])
        return clock
