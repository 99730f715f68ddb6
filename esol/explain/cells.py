"""Points from a broken case to the cells of the user's tables that it rests on, above all to those that stand out."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from esol.dag.ragged import Array
from esol.explain.reading import Reading
from esol.explain.tracing import Cell, data_read
from esol.grounding.frames import Frame
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.origins import Origin
from esol.model.problem import Given
from esol.model.types import DATE, SetType, is_number
from esol.model.units import to_user, value_text
from esol.values import Value
from esol.words import element_text, set_text

_ODD_RATIO = 5  # a slipped digit makes 10, and hours for minutes 60; ordinary columns have no such gap
_ODD_DAYS = 300  # a wrong year
_FEWEST_PEERS = 2
_ODD_SHARE = 20  # where more than one cell in so many lies apart, they are a group and not a slip
_MOST_CITED = 2  # a case that reads more ordinary cells than this rests on none of them alone


class DataCells:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        declarations = reading.ground.problem.declarations.values()
        self._givens: dict[core.Declaration, Origin] = {
            one: one.origin for one in declarations if isinstance(one, Given) and one.origin and one.origin.file
        }

    @cached_property
    def odd(self) -> dict[Cell, str]:
        """The cells that lie far from all the others of their `given`, each with the range of those others."""
        found: dict[Cell, str] = {}
        for given in self._givens:
            assert isinstance(given, Given)
            if given.size > _FEWEST_PEERS and (is_number(given.type) or given.type is DATE):
                values = np.asarray(given.cells, np.int64)
                if (apart := _apart(values, given.type is DATE)).any():
                    ends = (int(values[~apart].min()), int(values[~apart].max()))
                    others = " to ".join(dict.fromkeys(value_text(end, given.type) for end in ends))
                    found |= {Cell(given, number): others for number in np.flatnonzero(apart).tolist()}
        return found

    def read_by(self, whole: core.Expr, formula: core.Expr, frame: Frame) -> list[Cell]:
        """The cells that one case of `whole` reads: in its part `formula`, and in the conditions that lead there."""
        if not self._givens:
            return []
        conditions = [one for one in _conditions_above(whole, formula) if one.free and one.free <= set(frame.locals)]
        read = (cell for expr in (formula, *conditions) for cell in data_read(self._reading, expr, frame))
        return [cell for cell in dict.fromkeys(read) if cell.declaration in self._givens]

    def cited(self, whole: core.Expr, formula: core.Expr, frame: Frame) -> str:
        """For one case of a constraint: its odd cells, or else the one or two cells or rows that it reads."""
        read = self.read_by(whole, formula, frame)
        if odd := [cell for cell in read if cell in self.odd]:
            return "; ".join(map(self.text, odd[:_MOST_CITED]))
        in_rows = [cell for cell in read if self._givens[cell.declaration].rows]
        texts = [*self._rows_of_relations(whole, frame), *map(self.text, in_rows * (len(read) <= _MOST_CITED))]
        return "; ".join(texts[:_MOST_CITED])

    def text(self, cell: Cell) -> str:
        given = cell.declaration
        assert isinstance(given, Given)
        value = to_user(given.cells[cell.number], given.type)
        shown = set_text(value) if isinstance(given.type, SetType) else element_text(value)
        others = f", while the others are {self.odd[cell]}" if cell in self.odd else ""
        return f"{cell} is {shown}{others} ({self._givens[given].cell_text(cell.number)})"

    def _rows_of_relations(self, whole: core.Expr, frame: Frame) -> Iterator[str]:
        """The row that `forall (p, first, last) in Leave` has reached."""
        folds = (node for node, _ in bottom_up(whole) if isinstance(node, core.Fold)) if self._givens else ()
        for clause in (clause for fold in folds for clause in fold.clauses):
            match clause:
                case core.Binder(pattern=tuple(), source=core.Declared(declaration=Given(indices=()) as given)):
                    origin, member = self._givens.get(given), self._bound(clause.pattern, frame)
                    if origin and origin.rows and member is not None:
                        yield f"{element_text(member)} is in {given.name} ({origin.member_text(member)})"

    def _bound(self, pattern: core.Pattern, frame: Frame) -> Value | None:
        if isinstance(pattern, tuple):
            parts = tuple(part for one in pattern if (part := self._bound(one, frame)) is not None)
            return parts if len(parts) == len(pattern) else None
        return self._reading.elements(frame.column(pattern), pattern.type)[0] if pattern in frame.locals else None


def _conditions_above(whole: core.Expr, part: core.Expr) -> Iterator[core.Expr]:
    holders = {part}
    for node, below in bottom_up(whole):
        if not holders.isdisjoint(below):
            holders.add(node)
            if isinstance(node, core.Fold):
                yield from (clause.condition for clause in node.clauses if isinstance(clause, core.Where))
            elif isinstance(node, core.Implies | core.If):
                yield node.condition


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
