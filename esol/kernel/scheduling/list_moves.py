"""Changes to a list of priorities, to the times that tasks are held back until, and to the choices."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import LOWEST, clamp
from cython.cimports.esol.kernel.scheduling.sorting import move_item, sort_by
from cython.cimports.libc.stdlib import llabs

# Of 100 moves, how many begin from what the cost or a violation blames. With 70, the same few came too often.
_GUIDED = cython.declare(cython.int, 30)
_CHOOSING = cython.declare(cython.int, 40)  # and how many change a choice, if there is one


class ListMoves:
    """A move is written to `trial` and to the builder's floors. `order` and the like are of the last one kept."""

    def __init__(self, schedule: Any, pricing: Any, random: Any) -> None:
        self.pricing, self.random, self.is_rebuilt_by_starts = pricing, random, schedule.is_rebuilt_by_starts
        self.builder, self.backward = self.pricing.forward, self.pricing.backward
        self.tasks, self.may_wait = self.builder.tasks, schedule.orders is None
        self.order, self.place, self.blocker, self.chain, self.spare = np.zeros((5, self.tasks + 1), np.int32)
        self.trial = np.argsort(schedule.latest, kind="stable").astype(np.int32)
        self.start, self.excess, self.key = np.zeros((3, self.tasks + 1), np.int64)
        self.floor, self.release = np.array([self.builder.floor, self.builder.floor])
        self.backward_floor = np.array(self.backward.floor)
        self.is_precedence, self.is_carried = np.zeros((2, self.tasks + 1), np.uint8)
        self.tail_tasks, self.tails = np.array(schedule.tails, np.int32)

    def keep(self) -> None:
        for task in range(self.tasks):
            self.start[task], self.floor[task], self.excess[task] = (
                self.builder.start[task],
                self.builder.floor[task],
                self.builder.excess[task],
            )
            self.blocker[task], self.is_precedence[task] = self.builder.blocker[task], self.builder.is_precedence[task]
            self.order[task] = self.builder.order[task] if self.is_rebuilt_by_starts else self.trial[task]
        if self.is_rebuilt_by_starts:
            sort_by(
                cython.address(self.order[0]), self.tasks, cython.address(self.start[0]), cython.address(self.spare[0])
            )
        for at in range(self.tasks):
            self.place[self.order[at]], self.trial[at] = at, self.order[at]
        self.builder.work += 4 * self.tasks

    def discard(self) -> None:
        for task in range(self.tasks):
            self.trial[task] = self.order[task]
            self.hold(task, self.floor[task])

    def propose(self) -> None:
        if self.random.below(100) < _GUIDED:
            task = self._overrunning()
            if task >= 0 and self.random.below(4) and self._hasten(task, self.excess[task]):
                return
            is_mending = self.pricing.engine.violations > 0 and self.random.below(4) > 0
            leaf = self.pricing.trace(
                self.pricing.engine.violated[self.random.below(self.pricing.engine.violations)]
                if is_mending
                else self.pricing.graph.cost
            )
            task = self.pricing.task_of[leaf] if leaf >= 0 else -1
            is_early = self.pricing.direction > 0 or (not self.pricing.direction and self.random.below(2) > 0)
            if task >= 0 and is_early and self.may_wait:
                self.hold(task, self.start[task] + self._some_of(self.pricing.distance, task))
                return
            if task >= 0 and self._hasten(task, self.pricing.distance):
                return
            if task < 0 and leaf >= 0 and (is_mending or self.pricing.graph.count[self.pricing.graph.cost] > 1):
                self.pricing.change(leaf)
                if not self.random.below(3):
                    self.pricing.change(self.pricing.choices[self.random.below(self.pricing.choices.shape[0])])
                return
        if self.pricing.choices.shape[0] and self.random.below(100) < _CHOOSING:
            for _ in range(1 + (not self.random.below(4))):
                self.pricing.change(self.pricing.choices[self.random.below(self.pricing.choices.shape[0])])
        else:
            self._shuffle(self.random.below(self.tasks))

    def _overrunning(self) -> int:
        chosen, seen = -1, 0
        for task in range(self.tasks):
            if self.excess[task]:
                seen += 1
                chosen = chosen if self.random.below(seen) else task
        return chosen

    def _hasten(self, task: int, distance: int) -> bool:
        """Loosen one link of the critical path that ends at a task. Tells whether there was one."""
        count = 0
        while 0 <= task < self.tasks and count < self.tasks:
            self.chain[count], task = task, self.blocker[task]
            count += 1
        self.builder.work += count
        first = self.chain[count - 1]
        if self.floor[first] > self.release[first] and not self.random.below(min(count, 3)):
            distance = self._some_of(distance, first)
            for at in range(count):
                self.hold(self.chain[at], min(self.floor[self.chain[at]], self.start[self.chain[at]] - distance))
            return True
        if self.pricing.choices.shape[0] and self.random.below(100) < _CHOOSING:
            task = self.chain[self.random.below(count)]
            leaf = self.pricing.choice_of(task)
            if leaf >= 0:
                self.pricing.change(leaf)
                if not self.random.below(3):
                    self._shuffle(task)
                return True
        offset = self.random.below(count)
        for k in range(count):
            at = (offset + k) % count
            if at + 1 < count and not self.is_precedence[self.chain[at]]:
                back = at + 1
                while back + 1 < count and not self.is_precedence[self.chain[back]] and not self.random.below(3):
                    back += 1
                self._overtake(self.chain[at], self.chain[back])
                return True
        return False

    def _shuffle(self, task: int) -> None:
        """Move a task, or swap it with another, at any distance in the list."""
        source = self.place[task]
        target = clamp(source + self.random.stride(self.tasks), 0, self.tasks - 1)
        if target == source:
            target = self.random.below(self.tasks)
        other = self.order[target]
        if not self.random.below(3):
            self.trial[source], self.trial[target] = other, task
            self.hold(task, self.start[other] if self.floor[other] > self.release[other] else LOWEST)
            self.hold(other, self.start[task] if self.floor[task] > self.release[task] else LOWEST)
        elif target < source:
            self._overtake(task, other)
        else:
            self._postpone(source, target)

    def _overtake(self, task: int, other: int) -> None:
        """Put a task before another, by moving either."""
        source, target = self.place[task], self.place[other]
        self.hold(task, min(self.floor[task], self.start[other]))
        if source < target or self.random.below(2):
            move_item(cython.address(self.trial[0]), source, target)
        else:
            self._postpone(target, source)

    def _postpone(self, source: int, target: int) -> None:
        """Move a task later in the list. Its successors go with it, or they would draw it forward again."""
        carried = 0
        for at in range(source, target + 1):
            task = self.trial[at]
            self.is_carried[task] = at == source
            for k in range(self.builder.entries[task].predecessors, self.builder.entries[task + 1].predecessors):
                link = cython.address(self.builder.predecessors[k])
                if self.is_carried[link.other] and not link.behind and self.builder.values[link.guard] > 0:
                    self.is_carried[task] = True
            if self.is_carried[task]:
                self.spare[carried] = task
                carried += 1
            else:
                self.trial[at - carried] = task
        for at in range(carried):
            self.trial[target + 1 - carried + at], self.is_carried[self.spare[at]] = self.spare[at], False

    def hold(self, task: int, time: int) -> None:
        time = clamp(time, self.release[task], self.builder.ceiling[task])
        if time != self.builder.floor[task]:
            self.builder.floor[task] = time
            self.builder.distrust(task)

    def _some_of(self, distance: int, task: int) -> int:
        """The distance that a trace asked for, or one of any order of magnitude."""
        if distance and self.random.below(2):
            return distance
        return max(1, llabs(self.random.stride(distance or max(1, self.builder.ceiling[task] - self.release[task]))))

    def justify(self) -> None:
        """Push every task as late as the makespan allows, latest end first, and list them in the order that results."""
        makespan = LOWEST
        for at in range(self.tails.shape[0]):
            makespan = max(makespan, self.builder.start[self.tail_tasks[at]] + self.builder.values[self.tails[at]])
        for task in range(self.tasks):
            self.trial[task] = self.builder.order[self.tasks - 1 - task]
            self.key[task], self.backward.floor[task] = (
                -self.builder.start[task] - self._length(task),
                self.backward_floor[task],
            )
        for at in range(self.tails.shape[0]):
            task = self.tail_tasks[at]
            self.backward.floor[task] = max(self.backward.floor[task], self.builder.values[self.tails[at]] - makespan)
        sort_by(cython.address(self.trial[0]), self.tasks, cython.address(self.key[0]), cython.address(self.spare[0]))
        self.backward.trusted = 0
        self.backward.build(self.trial)
        for task in range(self.tasks):
            self.trial[task], self.key[task] = self.backward.order[self.tasks - 1 - task], -self.backward.start[task]
        sort_by(cython.address(self.trial[0]), self.tasks, cython.address(self.key[0]), cython.address(self.spare[0]))
        self.builder.work += self.backward.work + 12 * self.tasks
        self.backward.work = 0

    def _length(self, task: int) -> int:
        """For how long after its start a task keeps others off its resources."""
        reach = 0
        for at in range(self.builder.entries[task].uses, self.builder.entries[task + 1].uses):
            if self.builder.values[self.builder.uses[at].demand] > 0:
                reach = max(reach, self.builder.values[self.builder.uses[at].end])
        if self.builder.entries[task].rivals < self.builder.entries[task].active_end:
            reach = max(reach, self.builder.values[self.builder.rivals[self.builder.entries[task].rivals].ahead])
        return reach
