"""What each task of a schedule is linked to, in lists that the builder reads straight through."""

from typing import Any

import numpy as np

from esol.dag.ordering import group_by

_LINK = np.dtype([(field, "i4") for field in ("other", "ahead", "behind", "guard", "number")])
_USE = np.dtype([(field, "i4") for field in ("resource", "begin", "end", "demand")])
_WINDOW = np.dtype([("opens", "i8"), ("closes", "i8")])
_LISTS = ("predecessors", "successors", "checked", "rivals", "active_end", "uses", "windows")


def _by_task(tasks: int, owners: Any, kind: Any, fields: Any) -> Any:
    """Records sorted by their owners, and where each owner's begin."""
    order, first = group_by(owners.astype(np.int32), tasks + 1)
    records = np.zeros(len(order), kind)
    for name, field in zip(kind.names, fields):
        records[name] = field[order]
    return records, first


class Network:
    """Lags, guards and demands are places in `values`. If `mirrored`, time runs backwards and `sign` is -1.

    `checked` lists the successors that may have been placed before their task, such as the origin for a deadline.
    A task's rivals whose guards are above 0 come first, up to its `active_end`.
    """

    def __init__(self, schedule: Any, values: Any, mirrored: bool) -> None:
        tasks = len(schedule.times)
        self.tasks, self.values, self.sign = tasks, values, -1 if mirrored else 1
        entries = np.zeros(tasks + 2, np.dtype([(field, "i4") for field in _LISTS]))
        arcs, pairs, uses = schedule.precedences, schedule.disjunctions, schedule.uses
        before, after = (arcs.second, arcs.first) if mirrored else (arcs.first, arcs.second)
        # The `behind` of a precedence tells whether it only limits a wait.
        fields = np.array([arcs.ahead, schedule.is_limit, arcs.guard])
        self.predecessors, entries["predecessors"] = _by_task(tasks, after, _LINK, [before, *fields])
        self.successors, entries["successors"] = _by_task(tasks, before, _LINK, [after, *fields])
        rows = np.flatnonzero(schedule.in_cycle | (after == tasks))
        self.checked, entries["checked"] = _by_task(tasks, before[rows], _LINK, [after[rows], *fields[:, rows]])

        ahead, behind = (pairs.behind, pairs.ahead) if mirrored else (pairs.ahead, pairs.behind)
        fields = np.append(
            [pairs.second, ahead, behind, pairs.guard], [pairs.first, behind, ahead, pairs.guard], axis=1
        )
        rivals, entries["rivals"] = _by_task(tasks, np.append(pairs.first, pairs.second), _LINK, fields)
        rivals["number"] = np.arange(len(rivals))
        entries["active_end"] = np.append(entries["rivals"][1:], 0)
        self.rivals, self.place = rivals, np.arange(len(rivals), dtype=np.int32)
        self.owner = np.arange(tasks + 1, dtype=np.int32).repeat(np.diff(entries["rivals"]))
        self.guarded, self.guarded_start = group_by(rivals["guard"].copy(), len(values))

        begin, end = (uses.end, uses.begin) if mirrored else (uses.begin, uses.end)
        self.uses, entries["uses"] = _by_task(tasks, uses.task, _USE, [uses.resource, begin, end, uses.demand])
        counts, opens, closes = schedule.windows
        owners = np.arange(tasks).repeat(counts)
        fields = [np.flip(-closes), np.flip(-opens)] if mirrored else [opens, closes]
        self.windows, entries["windows"] = _by_task(tasks, np.flip(owners) if mirrored else owners, _WINDOW, fields)
        self.entries, self.capacities = entries, schedule.capacities
        for guard in range(self.values.shape[0]):
            self.switch(guard)

    def switch(self, guard: int) -> None:
        """Move the rivals with this guard to the side of their lists where they now belong."""
        for at in range(self.guarded_start[guard], self.guarded_start[guard + 1]):
            number = self.guarded[at]
            task, here = self.owner[number], self.place[number]
            if (here < self.entries[task].active_end) == (self.values[guard] > 0):
                continue
            border = self.entries[task].active_end - (self.values[guard] <= 0)
            self.entries[task].active_end += 1 if self.values[guard] > 0 else -1
            self.rivals[here], self.rivals[border] = self.rivals[border], self.rivals[here]
            self.place[self.rivals[here].number], self.place[number] = here, border

    def next_window(self, task: int, time: int) -> int:
        """The first time from this one on at which a task may start; the same time if it is past the last window."""
        low, high = self.entries[task].windows, self.entries[task + 1].windows
        if low == high or self.windows[high - 1].closes < time:
            return time
        while low < high:
            middle = (low + high) >> 1
            if self.windows[middle].closes < time:
                low = middle + 1
            else:
                high = middle
        return max(time, self.windows[low].opens)
