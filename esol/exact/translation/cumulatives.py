"""Finds limits on the load at each task's start, and gives each resource to CP-SAT's `cumulative`."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from esol.dag.operators import Op
from esol.exact.translation.formulas import Formula, alternatives, excess
from esol.exact.translation.reader import Reader, View
from esol.exact.translation.sums import FALSE, constant
from esol.exact.translation.tasks import Task, Tasks

Demands: TypeAlias = dict[int, tuple[Task, int]]  # by each task's start


class Load(NamedTuple):
    """Of these tasks, those that run at the time demand no more than the room."""

    penalty: View
    time: int  # a variable
    demands: Demands
    room: int


class Cumulatives:
    def __init__(self, reader: Reader, tasks: Tasks) -> None:
        self._reader, self._tasks = reader, tasks
        self._readings: dict[Formula, dict[int, Task | None]] = {}

    def take(self, penalties: list[View]) -> list[View]:
        """Gives the penalties that no resource stands for."""
        rest, loads, model = [], [], self._reader.model
        for penalty in penalties:
            if (load := self._load(penalty)) is None:
                rest.append(penalty)
            else:
                loads.append(load)
        for group, demands in _resources(loads):
            capacity = self._capacity(group, demands)
            if capacity is None:
                rest += [load.penalty for load in group]
                continue
            intervals = [self._tasks.interval(task) for task, _ in demands.values()]
            needs = model.fields("demands", [constant(demand) for _, demand in demands.values()])
            body = f"{model.field('capacity', constant(capacity))}{needs}intervals:{intervals}"
            model.add("cumulative", body, 2 * len(intervals))
        return rest

    def _load(self, penalty: View) -> Load | None:
        reader, dag = self._reader, self._reader.dag
        term, coef, offset = penalty
        if dag.op[term] != Op.HINGE or coef <= 0 or offset or Op.POSITIVE not in dag.operators:
            return None
        views, room = dag.inputs(term), -dag.param[term]
        while len(views) == 1 and dag.op[views[0][0]] == Op.SUM and views[0][1:] == (1, 0):
            room, views = room - dag.param[views[0][0]], dag.inputs(views[0][0])
        found = []
        times: set[int] | None = None
        for view in views:
            low, high = dag.bounds(view)
            if dag.op[view[0]] <= Op.SCALAR or high - low != abs(view[1]):
                return None
            is_idle = reader.view_at_most(view, low)
            room -= high if is_idle == FALSE else low
            if is_idle != FALSE:  # as it is for the task that starts at the time
                readings = self._running(is_idle)
                times = set(readings) if times is None else times & readings.keys()
                if not times:
                    return None
                found.append((readings, high - low))
        if not times or room < 0:
            return None
        time = min(times)
        tasks = [(task, demand) for readings, demand in found if (task := readings[time])]
        demands = {task.start: (task, demand) for task, demand in tasks}
        return Load(penalty, time, demands, room) if len(demands) == len(tasks) else None

    def _running(self, is_idle: Formula) -> dict[int, Task | None]:
        """Each way to read the formula as "the task is not running at the time", by time. None never runs."""
        if is_idle not in self._readings:
            readings = self._readings[is_idle] = {}
            gaps = [excess(part) for part in alternatives(is_idle)]
            for early, late in (gaps, gaps[::-1]) if len(gaps) == 2 else ():
                if early and late and early.constant == 1 and sorted(early.coefs.values()) == [-1, 1]:
                    start, time = sorted(early.coefs, key=early.coefs.__getitem__)
                    if task := self._tasks.ending_by(late, start, time):
                        readings[time] = task
                    elif late.coefs == {start: 1, time: -1}:
                        readings[time] = None
        return self._readings[is_idle]

    def _capacity(self, loads: list[Load], demands: Demands) -> int | None:
        """The capacity with which one `cumulative` says exactly what the loads say, if there is one."""
        model, by_time, capacity = self._reader.model, {load.time: load for load in loads}, 0
        for time, (_, demand) in demands.items():
            load = by_time.get(time)
            peak = demand + (load.room if load else 0)
            for start in demands.keys() - (load.demands if load else ()) - {time}:  # grounding may have ruled it out
                task, other = demands[start]
                latest_end = model.high[start] + model.bounds(task.size)[1]
                peak += other * (model.low[start] <= model.high[time] and model.low[time] < latest_end)
            capacity = max(capacity, peak)
        allowed = (load.room + (demands[load.time][1] if load.time in demands else 0) for load in loads)
        return capacity if demands and min(allowed) >= capacity else None


def _resources(loads: list[Load]) -> Iterator[tuple[list[Load], Demands]]:
    """Runs of loads that agree on their tasks. A wrong guess costs only speed, because each run is then checked."""
    group: list[Load] = []
    demands: Demands = {}
    times: set[int] = set()
    for load in loads:
        agrees = all(demands.get(start, entry) == entry for start, entry in load.demands.items())
        is_related = load.time in demands or load.demands.keys() <= demands.keys() | times
        if group and (load.time in times or not agrees or not is_related):
            yield group, demands
            group, demands, times = [], {}, set()
        group.append(load)
        demands.update(load.demands)
        times.add(load.time)
    if group:
        yield group, demands
