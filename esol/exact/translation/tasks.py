"""Tasks in time, as CP-SAT's intervals."""

from typing import NamedTuple

from esol.exact.translation.logic import Logic
from esol.exact.translation.sums import TRUE, Literal, Sum


class Task(NamedTuple):
    start: int  # a variable
    duration: tuple[frozenset[tuple[int, int]], int]  # the key of a sum that is above 0
    presence: Literal = TRUE

    @property
    def size(self) -> Sum:
        return Sum(dict(self.duration[0]), self.duration[1])


class Tasks:
    def __init__(self, logic: Logic) -> None:
        self._logic = logic
        self._intervals: dict[Task, int] = {}

    def interval(self, task: Task) -> int:
        if task not in self._intervals:
            logic, start = self._logic, Sum({task.start: 1})
            size = logic.named(task.size)
            self._intervals[task] = logic.model.interval(start, size, logic.named(start + size), task.presence)
        return self._intervals[task]

    def keep_apart(self, tasks: list[Task]) -> None:
        self._logic.model.add("no_overlap", f"intervals:{list(map(self.interval, tasks))}", len(tasks))

    def ending_by(self, gap: Sum, start: int, later: int) -> Task | None:
        """The task with that start, if `gap <= 0` says that one ends by the variable `later`."""
        if gap.coefs.get(start) != 1 or gap.coefs.get(later) != -1:
            return None
        if len(gap.coefs) == 2:
            return Task(start, (frozenset(), gap.constant)) if gap.constant > 0 else None
        rest = {variable: coef for variable, coef in gap.coefs.items() if variable not in (start, later)}
        duration = Sum(rest, gap.constant)
        return Task(start, duration.key) if self._logic.model.bounds(duration)[0] > 0 else None
