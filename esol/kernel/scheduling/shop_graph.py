"""The disjunctive graph of a shop: an order on each machine, and the longest paths that follow from them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST
from cython.cimports.esol.kernel.scheduling.sorting import move_item, sort_by

from esol.dag.ordering import group_by
from esol.presolve.scheduling.paths import topological_order

_ARC = np.dtype([("lag", "i8"), ("task", "i4"), ("visit", "i4")])
_VISIT = np.dtype(
    [("row", "i8")] + [(field, "i4") for field in ("task", "place", "first", "last", "arc_in", "arc_out")]
)
_NEVER = -(2**60)  # the head and tail of the task after the last, which stands for "no neighbour"


def _arcs(shop: Any, visitors: Any, owner: Any, other: Any) -> Any:
    """Each task's arcs in one direction, where each task's begin, and where each visit's is."""
    tasks = len(shop.release)
    order, first = group_by(np.append(owner, visitors).astype(np.int32), tasks)
    arcs = np.zeros(len(order), _ARC)
    arcs["lag"] = np.append(shop.lag, np.zeros(len(visitors), np.int64))[order]
    arcs["task"] = np.append(other, np.full(len(visitors), tasks))[order]
    arcs["visit"] = np.append(np.full(len(owner), -1), np.arange(len(visitors)))[order]
    return arcs, first, np.argsort(order)[len(owner) :]


class ShopGraph:
    """`sequence` holds each machine's visits in order, between the places `first` and `last` of any of them.

    A task's `head` is its earliest start, and its `tail` the longest path from its start to the end, which is at
    least its `delivery`. `order` is kept topological, so a move updates only later heads and earlier tails.
    """

    def __init__(self, shop: Any) -> None:
        tasks = len(shop.release)
        sizes = np.array([len(machine.tasks) for machine in shop.machines])
        visitors = np.concatenate([machine.tasks for machine in shop.machines])
        visits = np.zeros(len(visitors), _VISIT)
        visits["task"], visits["first"] = visitors, (sizes.cumsum() - sizes).repeat(sizes)
        visits["last"] = visits["first"] + sizes.repeat(sizes) - 1
        visits["row"] = sizes.repeat(sizes).cumsum() - sizes.repeat(sizes) - visits["first"]
        self.arcs_in, self.in_start, visits["arc_in"] = _arcs(shop, visitors, shop.after, shop.before)
        self.arcs_out, self.out_start, visits["arc_out"] = _arcs(shop, visitors, shop.before, shop.after)
        self.tasks, self.visits, self.release, self.delivery = tasks, visits, shop.release, shop.tail.copy()
        self.gaps = np.concatenate([machine.gaps.ravel() for machine in shop.machines])
        least_lag = np.full(tasks + 1, -_NEVER)
        np.minimum.at(least_lag, shop.before, shop.lag)
        for machine in shop.machines:
            np.minimum.at(
                least_lag,
                machine.tasks,
                (machine.gaps - _NEVER * np.eye(len(machine.tasks), dtype=np.int64)).min(axis=1),
            )
        self.least_lag, self.estimated = least_lag, np.zeros(len(visits), np.int64)
        self.head, self.tail = np.full((2, tasks + 1), _NEVER)
        self.order = topological_order(tasks, shop.before, shop.after).astype(np.int32)
        self.rank, self.spare = np.zeros((2, max(tasks, len(visits)) + 1), np.int32)
        self.sequence, self.is_marked = np.arange(len(visits), dtype=np.int32), np.zeros(tasks + 1, np.uint8)

    def arrange(self, key: Any) -> None:
        """Order every machine by a key that never falls along a precedence."""
        sort_by(cython.address(self.order[0]), self.tasks, key, cython.address(self.spare[0]))
        for at in range(self.visits.shape[0]):
            self.spare[at] = at  # for a machine's first visit, the next place to fill
        for at in range(self.tasks):
            task = self.order[at]
            self.rank[task] = at
            for k in range(self.in_start[task], self.in_start[task + 1]):
                visit = self.arcs_in[k].visit
                if visit >= 0:
                    self.sequence[self.spare[self.visits[visit].first]] = visit
                    self.spare[self.visits[visit].first] += 1
        self._link(0, self.visits.shape[0] - 1)
        self.update(0, self.tasks - 1)

    def _link(self, low: int, high: int) -> None:
        """Point the arcs of the visits at these places to their neighbours."""
        for at in range(low, high + 1):
            visit = cython.address(self.visits[self.sequence[at]])
            arc_in, arc_out = cython.address(self.arcs_in[visit.arc_in]), cython.address(self.arcs_out[visit.arc_out])
            visit.place, arc_in.task, arc_out.task = at, self.tasks, self.tasks
            if at > visit.first:
                arc_in.task, arc_in.lag = self.task_at(at - 1), self.gap(self.sequence[at - 1], self.sequence[at])
            if at < visit.last:
                arc_out.task, arc_out.lag = self.task_at(at + 1), self.gap(self.sequence[at], self.sequence[at + 1])

    def update(self, low: int, high: int) -> None:
        """Work out the heads from the rank `low` on, and the tails up to the rank `high`."""
        head, tail = cython.address(self.head[0]), cython.address(self.tail[0])
        arcs_in, arcs_out = cython.address(self.arcs_in[0]), cython.address(self.arcs_out[0])
        for at in range(low, self.tasks):
            task = self.order[at]
            time = self.release[task]
            for k in range(self.in_start[task], self.in_start[task + 1]):
                time = max(time, head[arcs_in[k].task] + arcs_in[k].lag)
            head[task] = time
        for at in range(high, -1, -1):
            task = self.order[at]
            time = self.delivery[task]
            for k in range(self.out_start[task], self.out_start[task + 1]):
                time = max(time, tail[arcs_out[k].task] + arcs_out[k].lag)
            tail[task] = time
        time = LOWEST
        for task in range(self.tasks):
            time = max(time, head[task] + tail[task])
        self.makespan = time
        self.work += 2 * (self.tasks - low + high) + (self.tasks >> 1)

    def _may_reach(self, task: int, other: int) -> bool:
        """False only if no path leads from a task to the other."""
        if task == self.tasks or other == self.tasks or self.rank[task] >= self.rank[other]:
            return task == other
        lag = self.least_lag[task]
        return self.head[task] + lag <= self.head[other] and self.tail[task] - lag >= self.tail[other]

    def allows(self, source: int, target: int) -> bool:
        """Whether moving the visit at one place to another surely closes no cycle."""
        visit, passed = self.sequence[source], self.task_at(target)
        task = self.visits[visit].task
        if source < target:
            for k in range(self.out_start[task], self.out_start[task + 1]):
                if self.arcs_out[k].visit != visit and self._may_reach(self.arcs_out[k].task, passed):
                    return False
        else:
            for k in range(self.in_start[task], self.in_start[task + 1]):
                if self.arcs_in[k].visit != visit and self._may_reach(passed, self.arcs_in[k].task):
                    return False
        return True

    def estimate(self, source: int, target: int) -> int:
        """The longest path through the visits that a move shifts, if all else stayed (Balas and Vazacopoulos)."""
        low, high, step = min(source, target), max(source, target), 1 if source < target else -1
        machine = cython.address(self.visits[self.sequence[source]])
        previous = self.sequence[low - 1] if low > machine.first else -1
        time = self.head[self.visits[previous].task] if previous >= 0 else 0
        for at in range(low, high + 1):
            visit = self.sequence[source if at == target else at + step]
            task = self.visits[visit].task
            time = max(self.release[task], time + self.gap(previous, visit)) if previous >= 0 else self.release[task]
            for k in range(self.in_start[task], self.in_start[task + 1]):
                if self.arcs_in[k].visit != visit:
                    time = max(time, self.head[self.arcs_in[k].task] + self.arcs_in[k].lag)
            self.estimated[at], previous = time, visit
        previous = self.sequence[high + 1] if high < machine.last else -1
        time, longest = self.tail[self.visits[previous].task] if previous >= 0 else 0, LOWEST
        for at in range(high, low - 1, -1):
            visit = self.sequence[source if at == target else at + step]
            task = self.visits[visit].task
            time = max(self.delivery[task], time + self.gap(visit, previous)) if previous >= 0 else self.delivery[task]
            for k in range(self.out_start[task], self.out_start[task + 1]):
                if self.arcs_out[k].visit != visit:
                    time = max(time, self.tail[self.arcs_out[k].task] + self.arcs_out[k].lag)
            longest, previous = max(longest, self.estimated[at] + time), visit
        self.work += 5 * (high - low + 2)
        return longest

    def move(self, source: int, target: int) -> None:
        machine = cython.address(self.visits[self.sequence[source]])
        low, high = self.rank[self.task_at(min(source, target))], self.rank[self.task_at(max(source, target))]
        move_item(cython.address(self.sequence[0]), source, target)
        self._link(max(machine.first, min(source, target) - 1), min(machine.last, max(source, target) + 1))
        # One arc now leads back, to the task of rank `low`. All that this task leads to goes behind the others.
        marked = 0
        for at in range(low, high + 1):
            task = self.order[at]
            self.is_marked[task] = at == low
            for k in range(self.in_start[task], self.in_start[task + 1]):
                self.is_marked[task] |= self.is_marked[self.arcs_in[k].task]
            if self.is_marked[task]:
                self.spare[marked] = task
                marked += 1
            else:
                self.order[at - marked], self.rank[task] = task, at - marked
        for k in range(marked):
            task, at = self.spare[k], high + 1 - marked + k
            self.order[at], self.rank[task], self.is_marked[task] = task, at, False
        self.work += 3 * (high - low)
        self.update(low, high)
