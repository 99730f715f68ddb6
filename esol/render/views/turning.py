"""Turns an array round, so that a roster reads by person and by day however the model words it.

`OnDuty[Day, Shift] subset Staff`, `shift[Staff, Day] in Shift` and `works[Staff, Day, Shift] in bool` all hold the same
facts: triples of a person, a day and a shift. A view is indexed by some parts, and lists the rest in its cells.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from esol.model.types import BOOL, INT, NAME, SetType, is_integer
from esol.render.views.arrays import Array, Axis
from esol.render.views.colours import is_idle
from esol.render.views.spelling import WEEKDAYS
from esol.values import Value

_MOST_CELLS = 200_000  # nobody reads a larger grid, so it is not worth turning
_LEAST_CELLS = 4  # a smaller array is taken in at a glance
_MOST_TICK_COLUMNS = 62  # two months
_TIMES = re.compile(r"(day|date|week|month|year|period|slot|hour|time|round|session)s?$", re.I)

_Fact = tuple[Value, ...]


class _Relation(NamedTuple):
    name: str
    axes: list[Axis]
    facts: list[_Fact]
    before: list[_Fact] | None  # if it has changed


def arrangements(array: Array) -> list[Array]:
    """The ways in which to show a variable, the most useful first."""
    relation = _relation(array)
    if relation is None or len(relation.axes) < 2:
        return [array]
    axes, last = relation.axes, len(relation.axes) - 1
    times = sorted((at for at, axis in enumerate(axes) if _is_time(axis)), key=lambda at: not _is_days(axes[at]))
    if len(axes) == 2:
        views = _of_pairs(array, relation, times)
    elif len(array.indices) == 2 and is_integer(array.kind) and (not times or times[0] == 2):
        # A square of numbers stays as it is. It is turned too if its numbers recur, as labels do.
        views = [array, _turned(relation, [2, 1]) if 2 * len(set(array.cells)) <= len(array.cells) else None]
    elif len(axes) == 3:
        when = times[0] if times else 0 if isinstance(array.kind, SetType) else 1
        what, who = sorted({2, 1, 0} - {when}, key=lambda at: (at not in times, len(axes[at].members), -at))
        views = [_turned(relation, [who, when]), _turned(relation, [what, when] if what in times else [when, what])]
    elif len(times) > 1:  # timetables: one for each class, and one for each teacher
        others = [at for at in range(len(axes)) if at not in times[:2]]
        views = [_turned(relation, [one, times[1], times[0]]) for one in (others[0], others[-1])]
    else:
        views = [array, _turned(relation, [last, times[0] if times and times[0] != last else 0])]
    return [view for view in views if view] or [array]


def joined(arrays: Sequence[Array]) -> Array | None:
    """Scalars over one index are a record: `period[l]` and `room[l]` make a grid of lessons by period and room."""
    fields = [array for array in arrays if array.values and not isinstance(array.kind, SetType)]
    if len(fields) not in (2, 3):
        return None
    axes = [array.values for array in fields if array.values]
    index = fields[0].indices[0]
    facts = list(zip(*(array.cells for array in fields), index.members))
    before = list(zip(*map(_as_it_was, fields), index.members))
    order = sorted(range(len(axes)), key=lambda at: (len(axes) > 2 and _is_time(axes[at]), -len(axes[at].members)))
    return _turned(_Relation(index.name, [*axes, index], facts, None if before == facts else before), order)


def _of_pairs(array: Array, relation: _Relation, times: list[int]) -> list[Array | None]:
    if len(array.indices) != 1:
        return [array if array.indices else _turned(relation, [0]), _turned(relation, [1])]
    if isinstance(array.kind, SetType) and times and len(relation.axes[times[0]].members) <= _MOST_TICK_COLUMNS:
        return [_turned(relation, [1 - times[0], times[0]]), _turned(relation, times[:1])]
    is_one_to_one = len({value for _, value in relation.facts}) == len(relation.facts) == len(array.cells)
    return [array, None if is_one_to_one and array.kind is INT else _turned(relation, [1])]


def _is_days(axis: Axis) -> bool:
    is_weekdays = all(isinstance(member, str) and member[:3].title() in WEEKDAYS for member in axis.members)
    return axis.is_calendar or is_weekdays or axis.name.lower().endswith(("day", "days"))


def _is_time(axis: Axis) -> bool:
    return _is_days(axis) or bool(_TIMES.search(axis.name))


def _relation(array: Array) -> _Relation | None:
    """None for quantities, which have no other way round."""
    is_binary = array.kind is INT and len(array.indices) > 2 and array.values and set(array.values.members) <= {0, 1}
    is_flags = bool(array.kind is BOOL or is_binary)
    if not (is_flags or array.values) or len(array.cells) > _MOST_CELLS:
        return None
    axes = array.indices if is_flags or not array.values else [*array.indices, array.values]
    if not axes or not all(axis.members for axis in axes):
        return None
    # Tuples are taken apart, unless that would leave more parts than a grid can show.
    width = len(axes[-1].members[0]) if isinstance(axes[-1].members[0], tuple) else 0
    splits = bool(width) and len(axes) + width <= 4

    def facts(cells: Sequence[Value]) -> list[_Fact]:
        whole = _facts(array, cells, is_flags)
        return [(*fact[:-1], *fact[-1]) for fact in whole] if splits else list(whole)

    parts = [Axis("", _in_order(part)) for part in zip(*axes[-1].members)] if splits else axes[-1:]
    now = facts(array.cells)
    if max(len(now), len(array.cells)) < _LEAST_CELLS:
        return None
    return _Relation(array.name, [*axes[:-1], *parts], now, facts(_as_it_was(array)) if array.before else None)


def _in_order(members: Sequence[Value]) -> list[Value]:
    distinct = list(dict.fromkeys(members))
    return distinct if isinstance(distinct[0], str | tuple) else sorted(distinct)


def _as_it_was(array: Array) -> list[Value]:
    return [array.before.get(at, cell) for at, cell in enumerate(array.cells)]


def _facts(array: Array, cells: Sequence[Value], is_flags: bool) -> Iterator[_Fact]:
    for index, cell in zip(product(*(axis.members for axis in array.indices)), cells):
        if is_flags:
            yield from [index] * bool(cell)
        else:
            yield from ((*index, member) for member in (cell if isinstance(cell, list) else [cell]))


def _turned(relation: _Relation, chosen: Sequence[int]) -> Array | None:
    """Indexed by the chosen parts of the facts. Its cells list the other parts, or are ticks if there are none."""
    indices = [_idle_last(relation.axes[at]) for at in chosen]
    rest = [at for at in range(len(relation.axes)) if at not in chosen]
    if (size := math.prod(len(axis.members) for axis in indices)) > _MOST_CELLS:
        return None

    def cells_of(facts: Sequence[_Fact]) -> list[Value]:
        cells: list[list[Value]] = [[] for _ in range(size)]
        for fact in facts:
            cell = 0
            for at, axis in zip(chosen, indices):
                cell = cell * len(axis.members) + axis.places[fact[at]]
            cells[cell].append(fact[rest[0]] if len(rest) == 1 else tuple(fact[at] for at in rest))
        return cells if rest else list(map(bool, cells))

    cells = cells_of(relation.facts)
    before: Mapping[int, Value] = dict(enumerate(cells_of(relation.before))) if relation.before is not None else {}
    values = relation.axes[rest[0]] if len(rest) == 1 else None
    changed = {at: cell for at, cell in before.items() if cell != cells[at]}
    return Array(relation.name, indices, cells, SetType(NAME) if rest else BOOL, values, changed)


def _idle_last(axis: Axis) -> Axis:
    return Axis(axis.name, sorted(axis.members, key=is_idle))
