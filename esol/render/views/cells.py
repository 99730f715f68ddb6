"""The cells of an array as `td` elements: coloured where they hold a few labels, and marked where they have changed."""

from collections.abc import Sequence
from functools import cache, cached_property

from esol.model.problem import Let
from esol.model.types import BOOL, SequenceType, is_number, scale_of
from esol.render.markup import escape, shade
from esol.render.views.arrays import Array, Axis
from esol.render.views.colours import colours_of, is_idle
from esol.render.views.spelling import abbreviations, label_text, quantity_texts
from esol.values import Value

_MOST_COLOURS = 12  # more cannot be told apart
_MOST_UNABBREVIATED = 14  # columns; a wider grid has initials and a key, as rosters on walls do
_MOST_MEMBERS = 2000  # that one cell lists
_WIDEST = 24  # letters that a list is given before it wraps, when bands of columns are worked out


class CellWriter:
    def __init__(self, array: Array, most_conflict: float = 0) -> None:
        self.array, self._most_conflict = array, most_conflict
        self.is_numeric = is_number(array.kind) and array.values is None
        numbers = [*array.cells, *array.before.values()]
        self._numbers = quantity_texts(numbers, scale_of(array.kind)) if self.is_numeric else []
        self._old_numbers = dict(zip(array.before, self._numbers[len(array.cells) :]))
        self._label = cache((array.values or Axis("", ())).text)
        self._colours = colours_of(array.values.members) if array.values and self._is_coloured(array) else {}
        self.is_centred = bool(self._colours) or array.kind is BOOL
        self._initials: dict[Value, str] = {}
        if self._colours and len(array.indices[-1].members) > _MOST_UNABBREVIATED:
            named = [member for member in self._colours if isinstance(member, str) and not is_idle(member)]
            if max(map(len, named), default=0) > 3 and (short := abbreviations(named)):
                self._initials = dict.fromkeys(filter(is_idle, self._colours), "·") | dict(zip(named, short))

    @staticmethod
    def _is_coloured(array: Array) -> bool:
        """Colour shows the pattern of a grid whose cells each hold about one of a few labels."""
        is_grid = len(array.indices) > 1 and not array.conflicts and not isinstance(array.kind, SequenceType)
        if not is_grid or array.values is None or len(array.values.members) > _MOST_COLOURS:
            return False
        return 10 * sum(isinstance(cell, list) and len(cell) > 1 for cell in array.cells) <= len(array.cells)

    @cached_property
    def width(self) -> int:
        """About how many letters a column needs."""
        if self.is_numeric or self.array.kind is BOOL:
            return max(map(len, self._numbers), default=1)
        lists = (cell if isinstance(cell, list) else [cell] for cell in self.array.cells)
        return min(_WIDEST, max((sum(len(self._text(one)) + 1 for one in cell[:_WIDEST]) for cell in lists), default=1))

    def key(self) -> str:
        """What the initials stand for."""
        named = [one for one in self._initials if not is_idle(one)]
        entries = "".join(f"<span>{self._member(one)} {escape(self._label(one))}</span>" for one in named)
        return entries and f'<p class="key">{entries}</p>'

    def td(self, at: int, classes: Sequence[str] = ()) -> str:
        array, is_derived = self.array, isinstance(self.array.declaration, Let)
        names = [*classes, *["number"] * self.is_numeric, *["changed"] * (at in array.before and not is_derived)]
        names += ["middle"] * self.is_centred
        attributes = f' class="{" ".join(names)}"' if names else ""
        if array.conflicts and (conflict := array.conflicts[at]):
            attributes += f' {shade(conflict / self._most_conflict)} title="conflict {conflict:,.12g}"'
        return f"<td{attributes}>{self.content(at)}</td>"

    def content(self, at: int) -> str:
        array, now = self.array, self.array.cells[at]
        if at not in array.before:
            return self._numbers[at] if self.is_numeric else self._cell(now)
        before = array.before[at]
        if self.is_numeric:
            return f"<del>{self._old_numbers[at]}</del> <ins>{self._numbers[at]}</ins>"
        if not (isinstance(now, list) and isinstance(before, list)) or isinstance(array.kind, SequenceType):
            sides = (("del", self._cell(before)), ("ins", self._cell(now)))
            return " ".join(f"<{tag}>{text}</{tag}>" for tag, text in sides if text)
        old, new = set(before), set(now)
        gone = [f"<del>{self._member(one)}</del>" for one in before if one not in new]
        return self._listed([*gone, *(self._member(x) if x in old else f"<ins>{self._member(x)}</ins>" for x in now)])

    def _cell(self, cell: Value) -> str:
        if isinstance(cell, bool) and self.array.indices:
            return "✓" * cell
        if not isinstance(cell, list):
            return self._member(cell)
        more = [f"and {len(cell) - _MOST_MEMBERS:,} more"] * (len(cell) > _MOST_MEMBERS)
        return self._listed([*map(self._member, cell[:_MOST_MEMBERS]), *more]) or "none" * (not self.array.indices)

    def _listed(self, members: Sequence[str]) -> str:
        return (" → " if isinstance(self.array.kind, SequenceType) else "" if self._colours else ", ").join(members)

    def _text(self, member: Value) -> str:
        return label_text(member) if isinstance(member, list) else self._initials.get(member) or self._label(member)

    def _member(self, member: Value) -> str:
        text = escape(self._text(member))
        if not self._colours:
            return text
        if is_idle(member):
            return f'<span class="idle">{text}</span>'
        return f'<span class="chip" {self._colours.get(member, "")}>{text}</span>'
