"""Points from a broken case to the cells of the user's tables that it rests on, above all to those that stand out."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from esol.dag.ragged import Array
from esol.explain.reading import Reading
from esol.explain.tracing import Cell, data_read
from esol.grounding.frames import Frame
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.origins import Origin
from esol.model.problem import Given
from esol.model.types import CLOCK, DATE, SetType, TupleType, Type, is_integer
from esol.model.units import to_user, value_text
from esol.values import Element, Value
from esol.words import element_text, set_text

_ODD_RATIO = 5  # a slipped digit makes 10, and hours for minutes 60; ordinary columns have no such gap
_ODD_DAYS = 300  # a wrong year
_FEWEST_PEERS = 2
_ODD_SHARE = 20  # where more than one cell in so many lies apart, they are a group and not a slip
_MOST_CITED = 2  # a case that reads more ordinary cells than this rests on none of them alone


class Row(NamedTuple):
    """A member of a relation, such as a spell of leave."""

    declaration: Given
    member: tuple[Element, ...]


Entry: TypeAlias = Cell | Row


class DataCells:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        declarations = reading.ground.problem.declarations.values()
        self._givens: dict[core.Declaration, Origin] = {
            one: one.origin for one in declarations if isinstance(one, Given) and one.origin and one.origin.file
        }

    @cached_property
    def odd(self) -> dict[Entry, str]:
        """The entries that lie far from all the others of their column, each with words for those others."""
        found: dict[Entry, str] = {}
        for given in self._givens:
            assert isinstance(given, Given)
            if given.indices:
                outliers = _outliers(given.cells, _spelt_as(given))
                found |= {Cell(given, at): f"the others are {rest}" for at, rest in outliers}
            elif isinstance(given.type, SetType) and isinstance(given.type.item, TupleType):
                members = given.cells[0]
                for part, of in enumerate(given.type.item.parts):
                    for at, rest in _outliers([member[part] for member in members], of):
                        value = value_text(members[at][part], of)
                        found[Row(given, members[at])] = f"the other rows have {rest} in place of {value}"
        return found

    def read_by(self, whole: core.Expr, formula: core.Expr, frame: Frame) -> list[Entry]:
        """What one case of `whole` reads: in its part `formula`, and in the binders and conditions that lead there."""
        if not self._givens:
            return []
        read: list[Entry] = list(data_read(self._reading, formula, frame))
        for step in _steps_to(whole, formula):
            match step:
                case core.Binder(pattern=tuple(), source=core.Declared(declaration=Given(indices=()) as given)):
                    if member := self._bound(step.pattern, frame):
                        read.append(Row(given, member))
                case core.Binder(source=expr) | core.Where(condition=expr):
                    if expr.free and expr.free <= set(frame.locals):
                        read += data_read(self._reading, expr, frame)
        return [entry for entry in dict.fromkeys(read) if entry.declaration in self._givens]

    def cited(self, whole: core.Expr, formula: core.Expr, frame: Frame) -> str:
        """For one case of a constraint: the odd entries that it reads, or else all, if they are only one or two."""
        read = self.read_by(whole, formula, frame)
        chosen = [entry for entry in read if entry in self.odd]
        if not chosen:
            few = read if len(read) <= _MOST_CITED else [entry for entry in read if isinstance(entry, Row)]
            chosen = [entry for entry in few if self._givens[entry.declaration].rows]
        return "; ".join(map(self.text, chosen[:_MOST_CITED]))

    def text(self, entry: Entry) -> str:
        given, origin = entry.declaration, self._givens[entry.declaration]
        assert isinstance(given, Given)
        others = f", while {self.odd[entry]}" if entry in self.odd else ""
        if isinstance(entry, Row):
            assert isinstance(given.type, SetType)
            member = to_user(entry.member, given.type.item)
            place = re.sub(r", column [A-Z]+$", "", origin.member_text(member) or "")  # a row spans several
            return f"{element_text(member)} is in {given.name}{others} ({place})"
        value = to_user(given.cells[entry.number], _spelt_as(given))
        shown = set_text(value) if isinstance(given.type, SetType) else element_text(value)
        return f"{entry} is {shown}{others} ({origin.cell_text(entry.number)})"

    def _bound(self, pattern: core.Pattern, frame: Frame) -> Value | None:
        if isinstance(pattern, tuple):
            parts = tuple(part for one in pattern if (part := self._bound(one, frame)) is not None)
            return parts if len(parts) == len(pattern) else None
        return self._reading.held(frame.column(pattern), pattern.type)[0] if pattern in frame.locals else None


def _spelt_as(given: Given) -> Type:
    return CLOCK if given.is_time else given.type


def _steps_to(whole: core.Expr, part: core.Expr) -> Iterator[core.Binder | core.Where]:
    """The binders and conditions around a part of a formula."""
    holders = {part}
    for node, below in bottom_up(whole):
        if not holders.isdisjoint(below):
            holders.add(node)
            if isinstance(node, core.Fold):
                yield from node.clauses
            elif isinstance(node, core.Implies | core.If):
                yield core.Where(node.condition)


def _outliers(column: Sequence[Value], of: Type) -> Iterator[tuple[int, str]]:
    """Where they stand, each with the range of the other values."""
    if not is_integer(of):
        return
    values = np.asarray(column, np.int64)
    if (apart := _apart(values, of is DATE)).any():
        ends = (int(values[~apart].min()), int(values[~apart].max()))
        others = " to ".join(dict.fromkeys(value_text(end, of) for end in ends))
        yield from ((at, others) for at in np.flatnonzero(apart).tolist())


def _apart(values: Array, are_dates: bool) -> Array:
    """A mask of the few values that a wide gap parts from the rest. Zeros mean "none", so they are on neither side."""
    ordered = np.sort(values[values != 0]).astype(float)
    most = min(max(1, len(ordered) // _ODD_SHARE), len(ordered) - _FEWEST_PEERS)
    if most < 1:
        return np.zeros(len(values), bool)
    if ordered[most] < 0 and ordered[-most - 1] < 0 and not are_dates:
        return _apart(-values, are_dates)
    below, above = ordered[:-1], ordered[1:]
    if are_dates:
        usual = ordered[-most - 1] - ordered[most]
        is_gap = above - below > max(_ODD_DAYS, _ODD_RATIO * usual)
    else:
        is_gap = (above > 0) & (above >= _ODD_RATIO * below)
    apart = np.zeros(len(values), bool)
    if is_gap[:most].any():
        apart |= values <= below[np.flatnonzero(is_gap[:most])[-1]]
    if is_gap[-most:].any():
        apart |= values >= above[-most:][np.flatnonzero(is_gap[-most:])[0]]
    apart &= values != 0
    return apart if np.count_nonzero(values[~apart]) >= _FEWEST_PEERS else np.zeros(len(values), bool)
