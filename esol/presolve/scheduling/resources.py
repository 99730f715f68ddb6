"""Gathers the checks of loads into the resources that they describe together."""

from typing import NamedTuple

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, row_sums, spread, starts, tally, zeros
from esol.limits import check_time
from esol.presolve.scheduling.forms import Reader
from esol.presolve.scheduling.loads import Checks
from esol.presolve.scheduling.sampling import settled

UNLIMITED = 2**60  # the spare capacity at times that no check looks at
_MOST_TRIED = 64  # resources that a check is compared with, the latest first


class Resource(NamedTuple):
    """Each task takes its demand from its time plus `begin` until its time plus `end`.

    The capacity is greater by `extra[k]` from `changes[k]` on, and by `extra[-1]` before the first change.
    """

    task: Array
    begin: Linear
    end: Linear
    demand: Linear
    capacity: Linear  # of one row
    changes: Array
    extra: Array


def find_resources(reader: Reader, checks: Checks) -> tuple[list[Resource], Array]:
    """The resources, and the roots that hold just when no resource is overdrawn."""
    table = _Table(reader, checks)
    gathered: list[_Gathering] = []
    for check in range(len(checks.root)):
        check_time()
        for at, gathering in enumerate(gathered[:_MOST_TRIED]):
            if gathering.admits(check):
                gathered.insert(0, gathered.pop(at))
                break
        else:
            gathered.insert(0, _Gathering(table, check))
    found = [(resource, each.checks) for each in reversed(gathered) if (resource := each.resource()) is not None]
    return [resource for resource, _ in found], checks.root[[check for _, members in found for check in members]]


def _fingerprint(term: Array, coef: Array, offset: Array | int) -> Array:
    mixed: Array = (term * (coef != 0) * np.int64(0x2545F4914F6CDD1D) + coef) * np.int64(0x5851F42D4C957F2D) + offset
    return mixed


class _Table:
    """The checks, with what comparing them needs."""

    def __init__(self, reader: Reader, checks: Checks) -> None:
        self.reader, self.checks, self.loads, self.first = reader, checks, checks.loads, starts(checks.counts)
        demand, end = self.loads.demand, self.loads.end
        self.demand = _fingerprint(demand.term, demand.coef, demand.offset)
        self.varying_end = _fingerprint(end.term, end.coef, 0)
        self.end_low, self.end_high = reader.bounds(end)

    def differences(self, anchor: Array, task: Array) -> tuple[Array, Array]:
        """The bounds of a task's time less an anchor's."""
        low, high, other = self.reader.low, self.reader.high, anchor != task
        return (low[task] - high[anchor]) * other, (high[task] - low[anchor]) * other


class _Gathering:
    """Checks that agree about each task. A check looks at its anchor's time plus its `shift`."""

    def __init__(self, table: _Table, check: int) -> None:
        self._table, tasks = table, table.reader.origin + 1
        self.checks: list[int] = []
        self._shifts: list[int] = []
        self._moments: set[tuple[int, int]] = set()
        # For each task, a load that shows its demand and one that shows its end, or -1.
        self._sample, self._end_sample = filled(tasks, -1), filled(tasks, -1)
        self._has_begin, self._begin, self._end_shift = np.zeros(tasks, bool), zeros(tasks), zeros(tasks)
        self._add(check, 0)

    def _span(self, check: int) -> Array:
        first = self._table.first[check]
        return np.arange(first, first + self._table.checks.counts[check])

    def _add(self, check: int, shift: int) -> None:
        loads, at = self._table.loads, self._span(check)
        self.checks.append(check)
        self._shifts.append(shift)
        self._moments.add((self._table.checks.anchor[check], shift))
        self._sample[loads.task[at]] = at
        begins, ends = at[loads.has_begin[at]], at[loads.has_end[at]]
        self._has_begin[loads.task[begins]], self._begin[loads.task[begins]] = True, loads.begin[begins] + shift
        self._end_sample[loads.task[ends]], self._end_shift[loads.task[ends]] = ends, shift

    def admits(self, check: int) -> bool:
        """Add the check if it agrees with those here."""
        table, loads, at = self._table, self._table.loads, self._span(check)
        tasks, anchor = loads.task[at], table.checks.anchor[check]
        sample = self._sample[tasks]
        if ((table.demand[sample] != table.demand[at]) & (sample >= 0)).any():
            return False
        if (anchor == table.reader.origin) != (table.checks.anchor[self.checks[0]] == table.reader.origin):
            return False
        shift = self._shift_of(at, anchor)
        if shift is None or (anchor, shift) in self._moments:
            return False
        is_missing = self._has_begin & (self._end_sample >= 0)
        is_missing[tasks] = is_missing[anchor] = False
        if len(missing := np.flatnonzero(is_missing)):
            ends, end_shift = self._end_sample[missing], self._end_shift[missing]
            if _is_open(table, anchor, shift - end_shift, missing, self._begin[missing] - end_shift, ends).any():
                return False
        if len(new := at[(sample < 0) & loads.has_begin[at] & loads.has_end[at]]):
            anchors, shifts = table.checks.anchor[self.checks][:, None], np.array(self._shifts)[:, None] - shift
            is_open = _is_open(table, anchors, shifts, loads.task[new], loads.begin[new], new)
            if (is_open & (anchors != loads.task[new])).any():
                return False
        self._add(check, shift)
        return True

    def _shift_of(self, at: Array, anchor: int) -> int | None:
        """The one shift at which these loads begin and end as the tasks here do."""
        table, loads = self._table, self._table.loads
        tasks = loads.task[at]
        begins, ends = (
            at[loads.has_begin[at] & self._has_begin[tasks]],
            at[loads.has_end[at] & (self._end_sample[tasks] >= 0)],
        )
        known = self._end_sample[loads.task[ends]]
        if (table.varying_end[known] != table.varying_end[ends]).any():
            return None
        by_end = loads.end.offset[known] + self._end_shift[loads.task[ends]] - loads.end.offset[ends]
        shifts = np.append(self._begin[loads.task[begins]] - loads.begin[begins], by_end)
        if not len(shifts):  # two tasks alone, each checked at the other's start
            return int(self._begin[anchor]) if self._has_begin[anchor] else None
        return int(shifts[0]) if (shifts == shifts[0]).all() else None

    def resource(self) -> Resource | None:
        """The resource, if the checks are just what it would need."""
        table, loads, reader = self._table, self._table.loads, self._table.reader
        checks, shifts = np.array(self.checks), np.array(self._shifts)
        tasks, anchors = np.flatnonzero(self._sample >= 0), table.checks.anchor[checks]
        if not (self._has_begin & (self._end_sample >= 0)).any() or len(tasks) < 2:
            return None
        at = spread(table.first[checks], table.checks.counts[checks])
        row, column = np.arange(len(checks)).repeat(table.checks.counts[checks]), np.searchsorted(tasks, loads.task[at])
        low, high = table.differences(anchors[:, None], tasks)
        low, high = shifts[:, None] - high, shifts[:, None] - low  # of each moment, from each task's time
        listed = tally(row * len(tasks) + column, low.size).reshape(low.shape)
        is_own = anchors[:, None] == tasks
        # A side that no check shows lies just far enough out to be decided wherever the task is listed.
        begin = np.where(
            self._has_begin[tasks], self._begin[tasks], low.min(0, initial=UNLIMITED, where=(listed > 0) | is_own)
        )
        shown = np.flatnonzero(self._end_sample[tasks] >= 0)
        end = loads.end.take(self._end_sample[tasks[shown]]).affine(1, self._end_shift[tasks[shown]])
        end = Linear(high.max(0, initial=-UNLIMITED, where=listed > 0) + 1).put(shown, end)
        end_low, end_high = reader.bounds(end)
        has_begun, is_unfinished = low >= begin, high < end_low
        is_out = (high < begin) | (low >= end_high)
        is_in = has_begun & (is_unfinished | is_own) & ~is_out & (listed == 0)
        is_exact = (listed == 1) | (is_out | is_in) & (listed == 0)
        is_exact[row, column] &= (loads.has_begin[at] | has_begun[row, column]) & (
            loads.has_end[at] | is_unfinished[row, column]
        )
        if not is_exact.all():
            return None
        demand = loads.demand.take(self._sample[tasks])
        row, column = np.nonzero(is_in)
        lasts = reader.add([end.take(column).affine(1, -high[row, column])], Op.POSITIVE)
        taken = reader.total(
            row_sums(is_in.ravel(), filled(len(checks), len(tasks))),
            arithmetic.product(reader, demand.take(column), lasts),
        )
        capacities = settled(reader.terms, reader.added(table.checks.room.take(checks), taken))
        base = int(np.median(begin))  # so that `begin` and `end` count from the task's own time
        resource = Resource(tasks, Linear(begin - base), end.affine(1, -base), demand, capacities, zeros(0), zeros(1))
        if anchors[0] == reader.origin:
            return _with_calendar(resource, shifts - base)
        return _with_one_capacity(table, resource, (is_own & (low == begin)).any(axis=0))


def _is_open(table: _Table, anchor: Array, shift: Array, task: Array, begin: Array, end_load: Array) -> Array:
    """Whether the domains leave it open if a task is running at a moment."""
    low, high = table.differences(anchor, task)
    is_out = (low + begin > shift) | (high + table.end_high[end_load] <= shift)
    is_open: Array = ~is_out & ((high + begin > shift) | (low + table.end_low[end_load] <= shift))
    return is_open


def _with_calendar(resource: Resource, moments: Array) -> Resource | None:
    """Checks at fixed moments give the capacity at each of them."""
    capacities = resource.capacity
    if np.ptp(_fingerprint(capacities.term, capacities.coef, 0)):
        return None
    changes = np.union1d(moments, moments + 1)
    extra = filled(len(changes), UNLIMITED)
    extra[np.searchsorted(changes, moments)] = capacities.offset - capacities.offset[0]
    differs = np.diff(extra, prepend=UNLIMITED) != 0
    return resource._replace(capacity=capacities.take(zeros(1)), changes=changes[differs], extra=extra[differs])


def _with_one_capacity(table: _Table, resource: Resource, is_checked: Array) -> Resource | None:
    """A load peaks where a task begins, so each such moment must be checked, unless it cannot be overloaded."""
    reader, capacities = table.reader, resource.capacity
    if np.ptp(capacities.offset[capacities.coef == 0]) if (capacities.coef == 0).any() else False:
        return None
    capacity = reader.least(filled(1, len(capacities)), capacities)
    unchecked = np.flatnonzero(~is_checked)
    low, high = table.differences(resource.task[unchecked, None], resource.task)
    moment = resource.begin.offset[unchecked, None]
    may_run = (low + resource.begin.offset <= moment) & (high + reader.bounds(resource.end)[1] > moment)
    lasts = reader.bounds(resource.end)[1][unchecked] > moment[:, 0]
    if (lasts & (may_run @ reader.bounds(resource.demand)[1] > reader.bounds(capacity)[1])).any():
        return None
    return resource._replace(capacity=capacity)
