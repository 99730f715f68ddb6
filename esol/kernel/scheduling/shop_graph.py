"""The disjunctive graph of a shop: an order on each machine, and the longest paths that follow from them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import HIGHEST, LOWEST
from cython.cimports.esol.kernel.scheduling.sorting import move_item, sort_by

from esol.dag.ordering import group_by
from esol.presolve.scheduling.paths import topological_order

_ARC = np.dtype([("lag", "i8"), ("task", "i4"), ("visit", "i4")])
_VISIT = np.dtype(
    [("row", "i8"), ("extra", "i8")] + [(field, "i4") for field in ("task", "place", "first", "arc_in", "arc_out")],
    align=True,
)
_NEVER = -(2**60)  # the head and tail of the task after the last, which stands for "no neighbour"


def _arcs(shop: Any, visitors: Any, owner: Any, other: Any) -> Any:
    """Each task's arcs in one direction; where each task's begin; and where each precedence's is, then each visit's."""
    tasks = len(shop.release)
    order, first = group_by(np.append(owner, visitors).astype(np.int32), tasks)
    arcs = np.zeros(len(order), _ARC)
    arcs["lag"] = np.append(shop.lag, np.zeros(len(visitors), np.int64))[order]
    arcs["task"] = np.append(other, np.full(len(visitors), tasks))[order]
    arcs["visit"] = np.append(np.full(len(owner), -1), np.arange(len(visitors)))[order]
    places = np.argsort(order)
    return arcs, first, places[: len(owner)], places[len(owner) :]


def _least_lags(shop: Any, visits: Any) -> Any:
    """For each task, a bound on the lag of any arc that can leave it."""
    least, extra = np.full(len(shop.release) + 1, -_NEVER), np.zeros(len(shop.release), np.int64)
    np.minimum.at(extra, visits["task"], visits["extra"])
    np.minimum.at(least, shop.before, shop.lag + extra[shop.before])
    for machine in shop.machines:
        np.minimum.at(least, machine.tasks, np.where(machine.gaps > 0, machine.gaps, -_NEVER).min(axis=1))
    return least


class ShopGraph:
    """`sequence` holds each machine's visits in order, from the place `first` of any of them up to `last[first]`.

    A task's `head` is its earliest start, and its `tail` the longest path from its start to the end, which is at
    least its `delivery`. `order` is kept topological, so a move updates only later heads and earlier tails.
    In a flexible shop, a task makes only its `chosen` visit, and its visits share one arc each way.
    """

    def __init__(self, shop: Any) -> None:
        tasks, self.is_flexible = len(shop.release), shop.flexibility is not None
        sizes = np.array([len(machine.tasks) for machine in shop.machines])
        visitors = np.concatenate([machine.tasks for machine in shop.machines])
        visits = np.zeros(len(visitors), _VISIT)
        visits["task"], visits["first"] = visitors, (sizes.cumsum() - sizes).repeat(sizes)
        visits["row"] = sizes.repeat(sizes).cumsum() - sizes.repeat(sizes) - visits["first"]
        visits["extra"] = shop.flexibility.extra if self.is_flexible else 0
        holders, held = (np.arange(tasks), visitors) if self.is_flexible else (visitors, np.arange(len(visitors)))
        self.arcs_in, self.in_start, inward, places = _arcs(shop, holders, shop.after, shop.before)
        visits["arc_in"] = places[held]
        self.arcs_out, self.out_start, outward, places = _arcs(shop, holders, shop.before, shop.after)
        visits["arc_out"], twin = places[held], np.zeros(len(inward) + len(holders), np.int32)
        twin[outward] = inward
        self.tasks, self.visits, self.twin = tasks, visits, twin
        self.release, self.delivery, self.deadline, self.due = shop.release, shop.tail.copy(), shop.deadline, shop.due
        self.own_tail = shop.tail
        self.gaps = np.concatenate([machine.gaps.ravel() for machine in shop.machines])
        self.least_lag, self.estimated = _least_lags(shop, visits), np.zeros(len(visits), np.int64)
        self.head, self.tail = np.full((2, tasks + 1), _NEVER)
        self.extra = np.zeros(tasks, np.int64)
        self.order = topological_order(tasks, shop.before, shop.after).astype(np.int32)
        self.rank, self.spare, self.last, self.chosen = np.zeros((4, max(tasks, len(visits)) + 1), np.int32)
        self.sequence, self.is_marked = np.arange(len(visits), dtype=np.int32), np.zeros(tasks + 1, np.uint8)
        self.options, self.option_start = group_by(visitors.astype(np.int32), tasks)

    def aim(self, target: int) -> None:
        """Let each deadline count as a tail that reaches this makespan. The tails must be updated next."""
        self.target = target
        for task in range(self.tasks):
            self.delivery[task] = self.delivery_with(task, self.extra[task])

    def choose(self, visit: int) -> None:
        """Give a task of a flexible shop the lags of this visit. It must be arranged or linked next."""
        task, change = self.visits[visit].task, self.visits[visit].extra - self.extra[self.visits[visit].task]
        self.chosen[task], self.extra[task] = visit, self.visits[visit].extra
        self.arcs_in[self.visits[visit].arc_in].visit = self.arcs_out[self.visits[visit].arc_out].visit = visit
        self.delivery[task] = self.delivery_with(task, self.extra[task])
        for at in range(self.out_start[task], self.out_start[task + 1]):
            if self.arcs_out[at].visit < 0:
                self.arcs_out[at].lag += change
                self.arcs_in[self.twin[at]].lag += change

    def arrange(self, key: Any) -> None:
        """Order every machine by a key that never falls along a precedence."""
        sort_by(cython.address(self.order[0]), self.tasks, key, cython.address(self.spare[0]))
        for first in range(self.visits.shape[0]):
            self.last[first] = first - 1
        for at in range(self.tasks):
            task = self.order[at]
            self.rank[task] = at
            for k in range(self.in_start[task], self.in_start[task + 1]):
                visit = self.arcs_in[k].visit
                if visit >= 0:
                    self.last[self.visits[visit].first] += 1
                    self.sequence[self.last[self.visits[visit].first]] = visit
        for first in range(self.visits.shape[0]):
            self._link(first, self.last[first])
        self.update(0, self.tasks - 1)

    def _link(self, low: int, high: int) -> None:
        """Point the arcs of the visits at these places to their neighbours."""
        for at in range(low, high + 1):
            visit = cython.address(self.visits[self.sequence[at]])
            arc_in, arc_out = cython.address(self.arcs_in[visit.arc_in]), cython.address(self.arcs_out[visit.arc_out])
            visit.place, arc_in.task, arc_out.task = at, self.tasks, self.tasks
            if at > visit.first:
                arc_in.task, arc_in.lag = self.task_at(at - 1), self.gap(self.sequence[at - 1], self.sequence[at])
            if at < self.last[visit.first]:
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
        previous = self.sequence[high + 1] if high < self.last[machine.first] else -1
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
        self._link(max(machine.first, min(source, target) - 1), min(self.last[machine.first], max(source, target) + 1))
        self._reorder(low, high)
        self.update(low, high)

    def _reorder(self, low: int, high: int) -> None:
        """One arc leads back, from the rank `high` to `low`. All that its end leads to goes behind the others."""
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

    def best_place(self, visit: int) -> int:
        """Where a task would best make another of its visits, or -1. Sets `foreseen` to the longest path through it."""
        task, first, chosen = self.visits[visit].task, self.visits[visit].first, -1
        head, tail = self.release[task], self.delivery_with(task, self.visits[visit].extra)
        for k in range(self.in_start[task], self.in_start[task + 1]):
            if self.arcs_in[k].visit < 0:
                head = max(head, self.head[self.arcs_in[k].task] + self.arcs_in[k].lag)
        for k in range(self.out_start[task], self.out_start[task + 1]):
            if self.arcs_out[k].visit < 0:
                lag = self.arcs_out[k].lag + self.visits[visit].extra - self.extra[task]
                tail = max(tail, self.tail[self.arcs_out[k].task] + lag)
        self.foreseen = HIGHEST
        for place in range(first, self.last[first] + 2):
            before = self.task_at(place - 1) if place > first else self.tasks
            after = self.task_at(place) if place <= self.last[first] else self.tasks
            start = max(head, self.head[before] + self.gap(self.sequence[place - 1], visit)) if place > first else head
            if start + tail >= self.foreseen:
                break
            rest = max(tail, self.tail[after] + self.gap(visit, self.sequence[place])) if after < self.tasks else tail
            if start + rest < self.foreseen and self._fits_between(task, before, after):
                self.foreseen, chosen = start + rest, place
            self.work += 3
        return chosen

    def _fits_between(self, task: int, before: int, after: int) -> bool:
        self.work += 4
        for k in range(self.in_start[task], self.in_start[task + 1]):
            if self.arcs_in[k].visit < 0 and self._may_reach(after, self.arcs_in[k].task):
                return False
        for k in range(self.out_start[task], self.out_start[task + 1]):
            if self.arcs_out[k].visit < 0 and self._may_reach(self.arcs_out[k].task, before):
                return False
        return True

    def transfer(self, visit: int, place: int) -> None:
        """Take a task off its machine, and let it make this visit at this place."""
        task, first = self.visits[visit].task, self.visits[visit].first
        old = self.visits[self.chosen[task]]
        move_item(cython.address(self.sequence[0]), old.place, self.last[old.first])
        self.last[old.first] -= 1
        self._link(max(old.first, old.place - 1), self.last[old.first])
        self.choose(visit)
        self.last[first] += 1
        self.sequence[self.last[first]] = visit
        move_item(cython.address(self.sequence[0]), self.last[first], place)
        self._link(max(first, place - 1), self.last[first])
        low = min(self.rank[task], self.rank[self.task_at(min(place + 1, self.last[first]))])
        high = max(self.rank[task], self.rank[self.task_at(max(place - 1, first))])
        self._reorder(low, high)
        self.update(low, high)
