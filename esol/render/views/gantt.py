"""A `show` of tasks as Gantt charts: one by the rows that the model names, and one turned round, by job."""

import math
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from esol.data.variables import element_order
from esol.model.problem import Let, Problem
from esol.model.types import CLOCK, DATE, NAME, TupleType, Type, number_type, scale_of
from esol.model.units import to_user
from esol.render.markup import escape, left_out, view
from esol.render.plot import round_ticks, tick_text
from esol.render.views.arrays import Array, set_that_holds
from esol.render.views.colours import colours_of
from esol.render.views.grids import heading
from esol.render.views.spelling import MONTHS, label_text, quantity_text
from esol.values import Value, clock_text

_MOST_TICKS = 14
_CLOCK_STEPS = (1, 5, 10, 15, 30, 60, 120, 180, 240, 360, 480, 720, 1440)  # minutes
_MOST_LANES = 12  # of one row; more tasks at once than that are drawn over each other
_MOST_IN_KEY = 24
_LETTERS_ACROSS = 130  # of a chart; a bar too short for two letters has no label

Number = int | Decimal


class _Task(NamedTuple):
    start: Number  # a date is its ordinal, and a clock time its minutes
    end: Number
    row: Value
    job: Value
    name: str  # its indices, apart from the row
    has_moved: bool


class Schedule:
    def __init__(self, problem: Problem, array: Array) -> None:
        assert isinstance(array.declaration, Let) and isinstance(array.kind, TupleType)
        self._array, (self._unit, self._length_unit, *row_type) = array, array.kind.parts
        self._row_type = row_type[0] if row_type else None
        self._spans = [cell and _span(cell, self._unit) for cell in array.cells]
        self._tasks: list[_Task] = []
        indices = list(product(*(axis.members for axis in array.indices)))
        keys = [[part for one in index for part in (one if isinstance(one, tuple) else [one])] for index in indices]
        rows = [cell and cell[2] for cell in array.cells] if row_type else [(key or [array.name])[0] for key in keys]
        # Where one index is the row, as the machine is in `plan[job, machine]`, the others name the task.
        repeated = [at for at, part in enumerate(zip(*keys)) if list(part) == rows][:1]
        for cell, (span, key, row) in enumerate(zip(self._spans, keys, rows)):
            if span and span[1] > span[0]:
                rest = [part for at, part in enumerate(key) if at not in repeated] or [row]
                self._tasks.append(_Task(*span, row, rest[0], " · ".join(map(label_text, rest)), cell in array.before))
        self._rows = list(dict.fromkeys(rows))
        if self._row_type:
            order = element_order(NAME, problem.names) if self._row_type is NAME else None
            self._rows = sorted({row for row in rows if row is not None}, key=order)
        names = [axis.name for axis in array.indices] if keys and len(keys[0]) == len(array.indices) else []
        self._has_row_index = bool(repeated)
        self._row_name = names[repeated[0]] if names and repeated else set_that_holds(problem, self._rows)
        jobs = set_that_holds(problem, [task.job for task in self._tasks])
        self._job_name = next((name for at, name in enumerate(names) if at not in repeated), jobs)

    def charts(self, most_bars: int) -> list[str]:
        title, tasks = heading(self._array.name), self._tasks[:most_bars]
        if not tasks:
            return []
        note, jobs = left_out(len(self._tasks) - len(tasks), "task"), list(dict.fromkeys(task.job for task in tasks))
        first = self._chart(tasks, self._rows, jobs, self._row_name)
        if all(task.job == task.row for task in tasks) or len(self._rows) == 1:
            return [view(title, first + note, "wide")]
        turned = [task._replace(row=task.job, job=task.row, name=label_text(task.row)) for task in tasks]
        second = self._chart(turned, jobs, self._rows, self._job_name)
        other = f"by {heading(self._job_name)}" if self._job_name else "the other way round"
        first_title = title + f", by {heading(self._row_name)}" * bool(self._row_name)
        return [view(first_title, first + note, "wide"), view(f"{title}, {other}", second + note, "wide")]

    def timetable(self) -> list[Array]:
        """The start, the end and the row of each task, as arrays that a table can show. An end date is the last day."""
        unit = (
            self._unit
            if self._unit in (DATE, CLOCK)
            else number_type(scale_of(self._unit) * scale_of(self._length_unit))
        )
        write: Callable[[Number], Value] = self._moment if unit in (DATE, CLOCK) else lambda number: number
        starts = [span and write(span[0]) for span in self._spans]
        ends = [span and write(max(span[0], span[1] - 1) if unit is DATE else span[1]) for span in self._spans]
        columns: list[tuple[str, list[Value], Type]] = [("start", starts, unit), ("end", ends, unit)]
        if self._row_type and not self._has_row_index:
            columns.append((self._row_name or "where", [cell and cell[2] for cell in self._array.cells], NAME))
        return [Array(name, self._array.indices, cells, kind) for name, cells, kind in columns]

    def _moment(self, time: Number) -> Value:
        return to_user(time, self._unit) if self._unit in (DATE, CLOCK) else time

    def _period(self, task: _Task) -> str:
        if self._unit not in (DATE, CLOCK):
            return f"{quantity_text(task.start)} to {quantity_text(task.end)}"
        last = task.end - (self._unit is DATE)
        return f"{label_text(self._moment(task.start))} to {label_text(self._moment(last))}"

    def _chart(self, tasks: list[_Task], rows: list[Value], jobs: list[Value], row_name: str) -> str:
        low, high = min(task.start for task in tasks), max(task.end for task in tasks)
        ticks = _ticks(float(low), float(high), self._unit)
        origin = min(float(low), ticks[0][0])
        extent = max(float(high), ticks[-1][0]) - origin or 1

        def percent(length: float) -> str:
            return f"{100 * length / extent:.3f}%"

        colours, on_row = colours_of(jobs), dict[Value, list[_Task]]()
        for task in sorted(tasks, key=lambda task: task.start):
            on_row.setdefault(task.row, []).append(task)
        axis = "".join(f'<span style="left:{percent(at - origin)}">{text}</span>' for at, text in ticks)
        rules = "".join(f'<i style="left:{percent(at - origin)}"></i>' for at, _ in ticks)
        lines = [f'<div class="faint">{heading(row_name)}</div><div class="axis">{axis}</div>']
        for row in filter(on_row.__contains__, rows):
            lanes, bars = _lanes(on_row[row]), []
            for task, lane in zip(on_row[row], lanes):
                length = float(task.end - task.start)
                place = f"left:{percent(float(task.start) - origin)};width:{percent(length)};--lane:{lane};"
                name, colour = escape(task.name), colours[task.job].replace('"', f'"{place}', 1)
                label = name if length / extent * _LETTERS_ACROSS >= 2 else ""
                kind, tip = "bar" + " changed" * task.has_moved, f"{name}: {self._period(task)}"
                bars.append(f'<span class="{kind}" {colour} title="{tip}">{label}</span>')
            track = f'<div class="track" style="--lanes:{max(lanes) + 1}">{rules}{"".join(bars)}</div>'
            lines.append(f'<div class="row">{escape(label_text(row))}</div>{track}')
        key = "".join(f'<span><i class="swatch" {colours[job]}></i>{escape(label_text(job))}</span>' for job in jobs)
        has_key = len(jobs) <= _MOST_IN_KEY and jobs != rows
        key = f'<p class="key">{key}</p>' * has_key
        return '<div class="scroll"><div class="gantt">' + "\n".join(lines) + f"</div></div>{key}"


def _span(cell: Value, unit: Type) -> tuple[Number, Number] | None:
    """None for a task that starts outside the calendar."""
    start, length = cell[:2]
    if unit is CLOCK:
        hours, minutes = map(int, start.lstrip("-").split(":"))
        start = (60 * hours + minutes) * (-1 if start.startswith("-") else 1)
    elif unit is DATE:
        start = start.toordinal() if isinstance(start, date) else None
    return None if start is None else (start, start + length)


def _lanes(tasks: Sequence[_Task]) -> list[int]:
    """Tasks that overlap on one row lie side by side. They come in order of their starts."""
    ends: list[Number] = []
    lanes = []
    for task in tasks:
        lane = next((at for at, end in enumerate(ends) if end <= task.start), len(ends))
        lane = ends.index(min(ends)) if lane == _MOST_LANES else lane
        ends[lane : lane + 1] = [task.end]
        lanes.append(lane)
    return lanes


def _ticks(low: float, high: float, unit: Type) -> list[tuple[float, str]]:
    rough = (high - low) / _MOST_TICKS
    if unit is CLOCK:
        step = next((one for one in _CLOCK_STEPS if one >= rough), 1440 * math.ceil(rough / 1440))
        return [(at, clock_text(at)) for at in range(int(low) // step * step, int(high) + step, step)]
    if unit is DATE and low >= 1 and high <= date.max.toordinal():
        return _calendar_ticks(int(low), int(high), rough)
    ticks = round_ticks(low, high, _MOST_TICKS - 2, whole=scale_of(unit) == 1)
    return [(at, tick_text(at, ticks[1] - ticks[0])) for at in ticks]


def _calendar_ticks(low: int, high: int, rough: float) -> list[tuple[float, str]]:
    """Days, Mondays, or the first days of months."""
    if rough <= 14:
        step = next(one for one in (1, 2, 7, 14) if one >= rough)
        first = low - date.fromordinal(low).weekday() * (step >= 7)
        days = map(date.fromordinal, range(first, high + 1, step))
        return [(day.toordinal(), f"{day.day} {MONTHS[day.month - 1]}") for day in days]
    start, end = (12 * day.year + day.month - 1 for day in map(date.fromordinal, (low, high)))
    months = (divmod(month, 12) for month in range(start, end + 1, math.ceil(rough / 30)))
    return [(date(year, month + 1, 1).toordinal(), f"{MONTHS[month]} {year}") for year, month in months]
