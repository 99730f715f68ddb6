"""Chooses the views of a plan, and puts each `show` beside the rows that it describes."""

from collections.abc import Callable, Sequence

from esol.model.problem import Find, Let
from esol.model.types import SequenceType
from esol.render.answer import Answer
from esol.render.markup import folded, view
from esol.render.views.arrays import Array, Axis, find_arrays, shown_arrays
from esol.render.views.costs import costs_html
from esol.render.views.gantt import Schedule
from esol.render.views.grids import Grids, Room, heading
from esol.render.views.routes import has_itineraries, itineraries, route_map
from esol.render.views.turning import arrangements, joined


def plan_html(answer: Answer, room: Room) -> str:
    return _Plan(answer, room).html()


class _Plan:
    def __init__(self, answer: Answer, room: Room) -> None:
        self._answer, self._room = answer, room
        self._finds, self._shown = (
            find_arrays(answer),
            shown_arrays(answer),
        )  # a `show` leaves its list once it is placed
        self._last: list[str] = []  # sheaves of small grids, which would push the `show`s out of sight
        self._grids = Grids(room, max((max(one.conflicts, default=0) for one in self._finds), default=0))

    def html(self) -> str:
        maps = [route_map(one, self._finds, self._room.marks) for one in self._take(_is_map)]
        tasks = self._take(lambda one: _view(one) == "task")
        schedules = [Schedule(self._answer.problem, one) for one in tasks]
        charts = [chart for schedule in schedules for chart in schedule.charts(self._room.marks)]
        # A chart and its table say what the starts do, so those are folded away, unless they are to blame.
        drawn = [one for one in self._finds if not one.conflicts and any(_alike(one, task) for task in tasks)]
        views = [*maps, *charts, *self._views([one for one in self._finds if one not in drawn], turns=True)]
        views += [self._timetable(schedule.timetable()) for schedule in schedules]
        lone = self._take(lambda one: not one.indices)
        views += self._views(self._take(lambda one: True), turns=False)
        views += self._last
        costs = costs_html(self._answer)
        totals = costs + (self._grids.lone(lone) if lone else "")
        at = len(maps) + len(charts) or 1  # the costs follow the drawings, or else the first table
        views.insert(
            at, view(" and ".join(filter(None, [costs and "costs", "figures" * bool(lone)])).capitalize(), totals)
        )
        return _flow(views) + folded("The variables", _flow(self._views(drawn, turns=False)))

    def _take(self, wanted: Callable[[Array], bool]) -> list[Array]:
        taken = list(filter(wanted, self._shown))
        self._shown = [one for one in self._shown if one not in taken]
        return taken

    def _beside(self, axis: Axis) -> list[Array]:
        return self._take(lambda one: len(one.indices) == 1 and one.indices[0].is_same(axis))

    def _views(self, arrays: Sequence[Array], *, turns: bool) -> list[str]:
        """A failed attempt is not turned, since its shading belongs to the cells of the model's own arrays."""
        turns, views = turns and self._answer.checked.feasible, []
        for group in _groups(arrays):
            sequences = [one for one in group if isinstance(one.kind, SequenceType) and _is_find(one)]
            listed = list(filter(has_itineraries, sequences)) if turns else []
            views += [text for one in listed for text in self._itineraries(one)]
            ways = [
                arrangements(one) if turns and one not in sequences else [one] for one in group if one not in listed
            ]
            plain = [way[0] for way in ways if way[0].declaration and len(way[0].indices) < 2]
            turned = [one for way in ways for one in way if one not in plain]
            if turns and plain and plain[0].indices and (record := joined(plain)):
                views.append(self._table(record))
                turned = []
            if plain and plain[0].indices:
                views.append(self._grids.columns([*plain, *self._beside(plain[0].indices[0])], _by(plain[0], "")))
            elif plain:
                views.append(view("Values", self._grids.lone(plain)))
            for at, one in enumerate(turned):
                (self._last if at and len(one.indices) > 2 else views).append(self._table(one))
        return views

    def _table(self, array: Array) -> str:
        title, beside = _by(array, array.name), self._beside(array.indices[0]) if len(array.indices) < 3 else []
        if len(array.indices) == 1:
            return self._grids.columns([array, *beside], title)
        return self._grids.grid(array, beside, title)

    def _itineraries(self, array: Array) -> list[str]:
        assert array.values is not None
        stops, of_routes = array.values, self._beside(array.indices[0]) if len(array.indices) == 1 else []
        of_stops = self._take(lambda one: len(one.indices) == 1 and _covers(one.indices[0], stops, array))
        return [*[self._grids.columns(of_routes, _by(array, "")) for _ in of_routes[:1]], itineraries(array, of_stops)]

    def _timetable(self, columns: list[Array]) -> str:
        indices = columns[0].indices
        if len(indices) == 1:
            return self._grids.columns([*columns, *self._beside(indices[0])], "Times")
        if indices:
            return "".join(self._grids.grid(one, [], heading(one.name)) for one in columns)
        return view("Times", self._grids.lone(columns))


def _view(array: Array) -> str | None:
    return array.declaration.view if isinstance(array.declaration, Let) else None


def _is_map(array: Array) -> bool:
    return _view(array) == "point" and len(array.indices) == 1


def _is_find(array: Array) -> bool:
    return isinstance(array.declaration, Find) and array.values is not None


def _covers(index: Axis, stops: Axis, sequences: Array) -> bool:
    """Whether a `show` over the index is about the stops, and a list of the stops would leave none of it out."""
    visited = {stop for cell in sequences.cells for stop in cell}
    return index.is_same(stops) and len(visited) == len(index.members)


def _alike(one: Array, other: Array) -> bool:
    return len(one.indices) == len(other.indices) and all(map(Axis.is_same, one.indices, other.indices))


def _groups(arrays: Sequence[Array]) -> list[list[Array]]:
    """Arrays share a table if they have no index, or the same single one."""
    groups: list[list[Array]] = []
    for array in arrays:
        group = next((one for one in groups if len(array.indices) < 2 and _alike(one[0], array)), None)
        if group is None:
            groups.append([array])
        else:
            group.append(array)
    return groups


def _by(array: Array, name: str) -> str:
    """Such as "On duty, by Staff"."""
    index = heading(array.indices[0].name)
    if not name:
        return f"By {index}" if index else heading(array.name)
    return heading(name) + f", by {index}" * bool(index)


def _flow(views: Sequence[str]) -> str:
    return '<div class="views">' + "\n".join(filter(None, views)) + "</div>" if any(views) else ""
