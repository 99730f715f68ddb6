"""Arrays as tables: a list of rows for one index, a grid for two, and a small grid for each leading index for more."""

import math
from collections.abc import Sequence
from itertools import groupby, islice, product
from typing import NamedTuple

from esol.render.markup import escape, left_out, table, view
from esol.render.views.arrays import Array, Axis
from esol.render.views.cells import CellWriter
from esol.render.views.colours import is_idle
from esol.render.views.spelling import MONTHS, WEEKDAYS, as_date, is_weekend, words_of
from esol.values import Value

_LETTERS_ACROSS = 170  # that fit a screen or a sheet on its side; a wider grid goes on below
_PADDING = 2  # letters for each column
_MOST_SMALL_GRIDS = 40
_MOST_SMALL_CELLS = 100


class Room(NamedTuple):
    """How much one view may show."""

    rows: int
    cells: int
    marks: int  # bars or points


class Grids:
    def __init__(self, room: Room, most_conflict: float) -> None:
        self._room, self._most_conflict = room, most_conflict

    def lone(self, arrays: Sequence[Array]) -> str:
        """Values with no index."""
        rows = [f"<th>{heading(one.name)}</th>{self._writer(one).td(0)}" for one in arrays[: self._room.rows]]
        return table([], rows) + left_out(len(arrays) - len(rows), "value")

    def columns(self, arrays: Sequence[Array], title: str = "") -> str:
        """Arrays that have the same single index, side by side."""
        index, writers = arrays[0].indices[0], list(map(self._writer, arrays))
        count = min(len(index.members), self._room.rows)
        head = f"<th>{heading(index.name)}</th>{_heads(writers)}"
        rows = [
            _key(index, member) + "".join(writer.td(at, _tint(member)) for writer in writers)
            for at, member in enumerate(index.members[:count])
        ]
        return view(title, table([head], rows) + left_out(len(index.members) - count, "row"))

    def grid(self, array: Array, beside: Sequence[Array], title: str) -> str:
        """`beside` have a value for each row, and stand at its end."""
        writer, (*keys, across) = self._writer(array), array.indices
        sizes = [len(axis.members) for axis in array.indices]
        if len(keys) > 1 and math.prod(sizes[:-2]) <= _MOST_SMALL_GRIDS and math.prod(sizes[-2:]) <= _MOST_SMALL_CELLS:
            grids = []
            for at, leading in enumerate(product(*(axis.members for axis in keys[:-1]))):
                if array.declaration is None and is_idle(leading[0]):
                    continue
                name = ", ".join(map(_titled, keys, leading))
                cells = self._bands(writer, keys[-1:], across, [], at * sizes[-2] * sizes[-1])
                grids.append(f"<div><h4>{name}</h4>{cells}</div>")
            return view(title, f'<div class="views">{"".join(grids)}</div>{writer.key()}', "wide")
        return view(title, self._bands(writer, keys, across, list(map(self._writer, beside)), 0) + writer.key())

    def _writer(self, array: Array) -> CellWriter:
        return CellWriter(array, self._most_conflict)

    def _bands(self, writer: CellWriter, keys: list[Axis], across: Axis, beside: list[CellWriter], first: int) -> str:
        height, width = math.prod(len(axis.members) for axis in keys), len(across.members)
        rows = min(height, self._room.rows, max(self._room.cells // max(width, 1), math.isqrt(self._room.cells)))
        columns = min(width, self._room.cells // max(rows, 1))
        indices = list(islice(product(*(axis.members for axis in keys)), rows))
        step, tables = _band_width(writer, across), []
        for start in range(0, columns, step):
            band = [(at, _tint(across.members[at])) for at in range(start, min(start + step, columns))]
            totals = beside if start + step >= columns else []
            lines = [
                "".join(map(_key, keys, index))
                + "".join(writer.td(first + row * width + at, tint or _tint(index[-1])) for at, tint in band)
                + "".join(one.td(row, ["beside"]) for one in totals)
                for row, index in enumerate(indices)
            ]
            heads = _grid_heads(writer, keys, across, [across.members[at] for at, _ in band], totals)
            tables.append(table(heads, lines, "grid" + " narrow" * (writer.width <= 4 and len(band) > 7)))
        return "".join(tables) + left_out(height - rows, "row") + left_out(width - columns, "column")


def heading(name: str) -> str:
    """An identifier of the model in words. Pointing at it shows how the model spells it."""
    words = words_of(name)
    return escape(name) if words == name else f'<span title="{escape(name)}">{escape(words)}</span>'


def _titled(axis: Axis, member: Value) -> str:
    """A bare number needs the name of its set."""
    return f"{heading(axis.name)} " * isinstance(member, int) + escape(axis.text(member))


def _band_width(writer: CellWriter, across: Axis) -> int:
    """Bands are of about one width, and of whole weeks on a calendar."""
    longest = 3 if across.is_calendar else max((len(across.text(one)) for one in across.members), default=1)
    fitting, count = _LETTERS_ACROSS // (max(writer.width, min(longest, 12), 3) + _PADDING), len(across.members)
    if count <= fitting:
        return max(count, 1)
    return fitting // 7 * 7 if across.is_calendar and fitting >= 7 else math.ceil(count / math.ceil(count / fitting))


def _tint(member: Value) -> list[str]:
    return ["weekend"] if is_weekend(member) else ["faint"] if is_idle(member) else []


def _key(axis: Axis, member: Value) -> str:
    return f"<th>{escape(axis.text(member))}</th>"


def _heads(writers: Sequence[CellWriter], attributes: str = "") -> str:
    def name(array: Array) -> str:
        return array.values.name if array.declaration is None and array.values and array.values.name else array.name

    return "".join(
        f"<th{' class=number' * one.is_numeric}{attributes}>{heading(name(one.array))}</th>" for one in writers
    )


def _grid_heads(
    writer: CellWriter, keys: list[Axis], across: Axis, members: list[Value], totals: list[CellWriter]
) -> list[str]:
    """A calendar has its months above the days, and bare numbers have the name of their set."""
    above, texts = "", [escape(across.text(member)) for member in members]
    if across.is_calendar:
        days = list(filter(None, map(as_date, members)))
        months = groupby(f"{MONTHS[day.month - 1]} {day.year}" for day in days)
        above = "".join(f'<th colspan="{len(list(alike))}" class="over">{month}</th>' for month, alike in months)
        texts = [f"<small>{WEEKDAYS[day.weekday()]}</small>{day.day}" for day in days]
    elif across.name and isinstance(members[0], int):
        above = f'<th colspan="{len(members)}" class="over">{heading(across.name)}</th>'
    kind = "number" if writer.is_numeric else "middle" if writer.is_centred else "left"
    across_heads = "".join(
        f'<th class="{" ".join([kind, *_tint(one)])}">{text}</th>' for one, text in zip(members, texts)
    )
    tall = ' rowspan="2"' * bool(above)
    corner = "".join(f"<th{tall}>{heading(axis.name)}</th>" for axis in keys)
    return [corner + (above or across_heads) + _heads(totals, tall), *[across_heads] * bool(above)]
