"""Serial schedule generation: tasks are placed one by one, each at the earliest time that those before it leave."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import lowest_bit, mask_of
from cython.cimports.esol.kernel.scheduling.network import Network
from cython.cimports.esol.kernel.scheduling.timelines import Timelines

_INTERVAL = np.dtype([("low", "i8"), ("high", "i8"), ("cause", "i4")], align=True)
UNPLACED = cython.declare(cython.int, 0x7FFFFFFF)  # the rank of a task that has none
_RETRIES_FOR_A_TASK = cython.declare(cython.int, 8)  # on average, where limits on waiting make it place tasks again


class Builder(Network):
    """Any list of priorities will do, because a task's predecessors are placed before it.

    Disjunctions, capacities and windows then hold. What does not, such as a deadline, adds to `overrun`.
    No task starts before its `floor`. Its `blocker` is the task that kept it from starting earlier, or -1.
    The first `trusted` tasks of `order` stand as they would if built afresh, so a build keeps those that it can.
    If it `groups_cycles`, tasks that limit each other's waits are placed in one go, which takes far fewer retries.
    """

    def __init__(self, schedule: Any, values: Any, mirrored: bool) -> None:
        tasks, terms, windows = len(schedule.times), schedule.rest.terms, schedule.windows
        Network.__init__(self, schedule, values, mirrored)
        uses = np.bincount(schedule.uses.resource, minlength=len(schedule.calendars))
        self.timelines = Timelines(schedule.calendars, uses, mirrored)
        low, high = np.append(terms.low[schedule.times], 0), np.append(terms.high[schedule.times], 0)
        high[np.flatnonzero(windows.counts)] = windows.closes[windows.counts.cumsum()[windows.counts > 0] - 1]
        self.floor, self.ceiling = (-high, -low) if mirrored else (low, high)
        self.start, self.pushed, self.excess = np.zeros((3, tasks + 1), np.int64)
        self.order, self.blocker, self.listed, self.placed_before, self.stack, self.cursor = np.zeros(
            (6, tasks + 1), np.int32
        )
        self.rank = np.append(np.full(tasks, UNPLACED), -1).astype(np.int32)
        self.is_waiting, self.is_precedence = np.zeros((2, tasks + 1), np.uint8)
        self.by_rank, self.ranks_used = np.zeros(tasks + 1, _INTERVAL), np.zeros((tasks >> 6) + 1, np.uint64)
        self.intervals = np.zeros(np.bincount(self.owner, minlength=1).max() + 1, _INTERVAL)

    def build(self, priorities: Any) -> None:
        at = 0
        while at < self.tasks - 1 and priorities[at] == self.listed[at] and self.placed_before[at + 1] <= self.trusted:
            at += 1
        at = at if self.trusted else 0
        self._rewind(self.placed_before[at])
        for task in range(self.tasks):
            self.pushed[task] = self.floor[task]
        self.retries = budget = _RETRIES_FOR_A_TASK * self.tasks
        while at < self.tasks:
            self.listed[at], self.placed_before[at] = priorities[at], self.placed
            first = self._place_with_predecessors(priorities[at]) if self.rank[priorities[at]] == UNPLACED else UNPLACED
            if first == UNPLACED and self.groups_cycles:
                first = self._complete_cycles(self.placed_before[at])
            if first == UNPLACED:
                at += 1
                continue
            while self.placed_before[at] > first:
                at -= 1
            self._retract(self.placed_before[at])
        self.trusted = self.tasks if self.retries == budget else 0
        self.excess[self.tasks] = 0
        self._check(self.tasks)
        self.overrun = 0
        for task in range(self.tasks + 1):
            self.overrun += self.excess[task]
        self.work += self.tasks + self.timelines.work
        self.timelines.work = 0

    def _rewind(self, count: int) -> None:
        for at in range(count, self.placed):
            self.rank[self.order[at]] = UNPLACED
        self.placed = count
        if self.uses.shape[0]:
            self.timelines.clear()
            for at in range(count):
                self._occupy(self.order[at], 1)

    def _retract(self, count: int) -> None:
        """Like `_rewind`, and quicker for a few tasks, but only if no quantity has changed since they were placed."""
        while self.placed > count:
            self.placed -= 1
            self.rank[self.order[self.placed]] = UNPLACED
            self._occupy(self.order[self.placed], -1)

    def _place_with_predecessors(self, task: int) -> int:
        """Gives UNPLACED; or stops short, and gives the rank of a task that must start later than it was placed."""
        depth = 0
        self.stack[0], self.cursor[0], self.is_waiting[task] = task, self.entries[task].predecessors, True
        while depth >= 0:
            task = self.stack[depth]
            if self.cursor[depth] < self.entries[task + 1].predecessors:
                link = cython.address(self.predecessors[self.cursor[depth]])
                self.cursor[depth] += 1
                other = link.other
                if (
                    self.rank[other] == UNPLACED
                    and not self.is_waiting[other]
                    and not link.behind
                    and self.values[link.guard] > 0
                ):
                    depth += 1
                    self.stack[depth], self.cursor[depth] = other, self.entries[other].predecessors
                    self.is_waiting[other] = True
                continue
            self._place(task)
            self._occupy(task, 1)
            self.is_waiting[task] = False
            depth -= 1
            first = self._check(task)
            if first != UNPLACED:
                for at in range(depth + 1):
                    self.is_waiting[self.stack[at]] = False
                return first
        return UNPLACED

    def _complete_cycles(self, rank: int) -> int:
        """Place all that share a cycle with the tasks from this rank on. Gives what `_place_with_predecessors` does."""
        while rank < self.placed:
            for at in range(self.entries[self.order[rank]].checked, self.entries[self.order[rank] + 1].checked):
                if self.rank[self.checked[at].other] == UNPLACED and self.values[self.checked[at].guard] > 0:
                    first = self._place_with_predecessors(self.checked[at].other)
                    if first != UNPLACED:
                        return first
            rank += 1
        return UNPLACED

    def _place(self, task: int) -> None:
        start = self.pushed[task]
        self.blocker[task], self.excess[task] = -1, 0
        for at in range(self.entries[task].predecessors, self.entries[task + 1].predecessors):
            link = cython.address(self.predecessors[at])
            due = self.start[link.other] + self.values[link.ahead]
            if due > start and self.rank[link.other] != UNPLACED and self.values[link.guard] > 0:
                start, self.blocker[task] = due, link.other
        ready, count = start, self._gather(task, start)
        while True:
            start = self._fit(task, self.next_window(task, start))
            tried, kept = start, 0
            for at in range(count):
                if self.intervals[at].high <= start:
                    continue
                if self.intervals[at].low < start:
                    start, self.blocker[task] = self.intervals[at].high, self.intervals[at].cause
                else:
                    self.intervals[kept] = self.intervals[at]
                    kept += 1
            self.work += count + 8
            count = kept
            if start == tried and self.next_window(task, start) == start:
                break
        self.start[task], self.is_precedence[task] = start, start == ready
        self.rank[task], self.order[self.placed] = self.placed, task
        self.placed += 1

    def _gather(self, task: int, start: int) -> int:
        """List the open intervals in which rivals forbid a start, by rank, so that one pass tends to clear them."""
        count = 0
        first, last = self.entries[task].rivals, self.entries[task].active_end
        if first == last:
            return 0
        for at in range(first, last):
            link = cython.address(self.rivals[at])
            rank = self.rank[link.other]
            if rank == UNPLACED or self.start[link.other] + self.values[link.behind] <= start:
                continue
            interval = cython.address(self.intervals[count])
            if rank < 0 or self.ranks_used[rank >> 6] & mask_of(rank):
                count += 1
            else:
                self.ranks_used[rank >> 6] |= mask_of(rank)
                interval = cython.address(self.by_rank[rank])
            interval.low = self.start[link.other] - self.values[link.ahead]
            interval.high, interval.cause = self.start[link.other] + self.values[link.behind], link.other
        for at in range((self.placed >> 6) + 1):
            word, self.ranks_used[at] = self.ranks_used[at], 0
            while word:
                self.intervals[count] = self.by_rank[64 * at + lowest_bit(word)]
                count += 1
                word &= word - 1
        self.work += last - first
        return count

    def _fit(self, task: int, start: int) -> int:
        """The first start from this one on at which every resource has room."""
        first, count = self.entries[task].uses, self.entries[task + 1].uses - self.entries[task].uses
        at, content = first, 0
        while content < count:
            use = cython.address(self.uses[at])
            at, content = at + 1 if at + 1 < first + count else first, content + 1
            begin, demand = self.sign * self.values[use.begin], self.values[use.demand]
            length = self.sign * self.values[use.end] - begin
            if demand > 0 and length > 0:
                room = self.values[self.capacities[use.resource]] - demand
                if room < 0 and self.timelines.lines[use.resource].reserved_count == 2:
                    continue  # no wait would help, so `_check` counts it
                free = self.timelines.earliest(use.resource, start + begin, length, room) - begin
                if free > start:
                    start, self.blocker[task], content = free, self.timelines.cause, 1
        return start

    def _occupy(self, task: int, times: int) -> None:
        for at in range(self.entries[task].uses, self.entries[task + 1].uses):
            use = cython.address(self.uses[at])
            begin = self.start[task] + self.sign * self.values[use.begin]
            end = self.start[task] + self.sign * self.values[use.end]
            if self.values[use.demand] > 0 and end > begin:
                self.timelines.take(
                    use.resource, begin, end, times * self.values[use.demand], task if times > 0 else -1
                )

    def _check(self, task: int) -> int:
        """Count a task's excess. Gives the rank of the first task that it pushes later, if any, or else UNPLACED."""
        first = UNPLACED
        self.excess[task] = max(0, self.start[task] - self.ceiling[task])
        for at in range(self.entries[task].uses, self.entries[task + 1].uses):
            use = cython.address(self.uses[at])
            shortage = self.values[use.demand] - self.values[self.capacities[use.resource]]
            if shortage > 0 and self.timelines.lines[use.resource].reserved_count == 2:
                self.excess[task] += shortage * max(0, self.sign * (self.values[use.end] - self.values[use.begin]))
        for at in range(self.entries[task].checked, self.entries[task + 1].checked):
            link = cython.address(self.checked[at])
            other, due = link.other, self.start[task] + self.values[link.ahead]
            if self.rank[other] == UNPLACED or self.values[link.guard] <= 0 or due <= self.start[other]:
                continue
            self.excess[task] += due - self.start[other]
            if other != self.tasks and self.retries and due <= self.ceiling[other]:
                self.pushed[other], first = due, min(first, self.rank[other])
                self.retries -= 1
        return first
