"""Gathering a solution from the cells of tables, with each fault at its cell."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from esol.data.faults import Misfit, show
from esol.data.lookup import Lookup
from esol.data.options import DATE_ORDERS
from esol.data.tables.table import Table
from esol.data.text.dates import is_date
from esol.data.text.notation import Notation, attempt
from esol.data.text.spelling import parse_bool
from esol.data.variables import SolutionError, Variable
from esol.limits import check_time
from esol.model.types import BOOL
from esol.values import Value

Spot: TypeAlias = tuple[int, int]  # a row and a column
_ENTRIES_BETWEEN_CHECKS = 1 << 12


class _Member(NamedTuple):
    value: Value
    spot: Spot
    place: Decimal | None  # in a sequence, where the table has a column for that


class SolutionCells:
    """The values that one table gives. `spot` is the cell being read, which is where a `Misfit` is reported."""

    def __init__(self, table: Table, is_whole: bool = False) -> None:
        self.table, self.is_whole = table, is_whole
        self.spot: Spot = (0, 0)
        self._cells: dict[Variable, list[Value | None]] = {}
        self._members: dict[tuple[Variable, int], tuple[Spot, list[_Member]]] = {}
        self._notations: dict[tuple[int, bool], Notation] = {}
        self._positions: dict[tuple[object, ...], int | None] = {}
        self._count = 0

    @contextmanager
    def placing_faults(self) -> Iterator[None]:
        try:
            yield
        except Misfit as misfit:
            place, words = self.table.locate(*self.spot)
            raise SolutionError(f"{misfit.message} ({words})", place, misfit.hint) from None

    def text(self, row: int, column: int) -> str:
        self.spot = (row, column)
        self._count += 1
        if not self._count % _ENTRIES_BETWEEN_CHECKS:
            check_time()
        text = self.table.rows[row][column]
        return text if type(text) is str else self.table.column(column, [row]).texts[0]

    def position(self, variable: Variable, lookup: Lookup, spellings: Sequence[str]) -> int | None:
        """Of the first spelling that names a member, or None if the entry is skipped."""
        notation = self._notation(self.spot[1], lookup)
        for text in spellings:
            if (position := lookup.position_of_label(text, notation)) is not None:
                return position
        variable.pass_over(lookup.foreign(spellings[0], as_text=True))
        return None

    def _notation(self, column: int, lookup: Lookup) -> Notation:
        """A spreadsheet saves our dates in its own order. That is known if only one order makes them all members."""
        holds_dates = bool(lookup.members) and isinstance(lookup.members[0], date)
        if (column, holds_dates) not in self._notations:
            texts = self.table.texts(column, range(len(self.table.rows)))
            self._notations[column, holds_dates] = notation = self.table.notation_of(texts)
            dates = set(filter(is_date, set(texts))) if holds_dates else ()
            position, fitting = partial(lookup.position_of_label, notation=notation), []
            for order in DATE_ORDERS:
                notation.order = order
                if all(attempt(position, text) is not None for text in dates):
                    fitting.append(order)
            notation.order = fitting[0] if len(fitting) == 1 else None
        return self._notations[column, holds_dates]

    def _member(self, variable: Variable, cell: int, spellings: Sequence[str]) -> Value:
        domain = variable.domain(cell)
        key = (domain, self.spot[1], *spellings)
        if (position := self._positions.get(key)) is None:
            position = self._positions[key] = self.position(variable, domain, spellings)
        return None if position is None else domain.members[position]

    def of(self, variable: Variable) -> list[Value | None]:
        if variable not in self._cells:
            self._cells[variable] = [None] * variable.find.size
        return self._cells[variable]

    def set_scalar(self, variable: Variable, cell: int, spellings: Sequence[str]) -> None:
        """With no spelling, the cell stays unlisted."""
        cells = self.of(variable)
        if cells[cell] is not None:
            raise Misfit(f"{variable.cell_name(cell)} is given twice")
        if spellings and variable.find.type is BOOL:
            cells[cell] = parse_bool(spellings[0])
        elif spellings:
            cells[cell] = variable.held(self._member(variable, cell, spellings))

    def has_members(self, variable: Variable, cell: int) -> bool:
        return (variable, cell) in self._members

    def add_member(self, variable: Variable, cell: int, spellings: Sequence[str], place: Decimal | None = None) -> None:
        """With no spelling, this only lists the set, which may stay empty."""
        _, members = self._members.setdefault((variable, cell), (self.spot, []))
        if spellings:
            members.append(_Member(self._member(variable, cell, spellings), self.spot, place))

    def place(self, row: int, column: int | None) -> Decimal | None:
        """Any number will do, so that 2.5 puts a member between the second and the third."""
        if column is None:
            return None
        if not (text := self.text(row, column)):
            raise Misfit(
                "this member of a sequence has no position", "write a number, such as 2.5 for after the second"
            )
        return self.table.notation.decimal(text)

    def finished(self) -> Mapping[str, list[Value | None]]:
        for (variable, cell), (first, members) in self._members.items():
            members.sort(key=lambda member: member.place or 0)
            for before, member in pairwise(members):
                if member.place is not None and member.place == before.place and member.value != before.value:
                    self.spot = member.spot
                    raise Misfit(f"{variable.cell_name(cell)} has two members at position {show(member.place)}")
            try:
                self.of(variable)[cell] = variable.collection([member.value for member in members], cell)
            except Misfit as misfit:
                self.spot = members[misfit.path[0]].spot if misfit.path else first
                raise
        return {variable.find.name: cells for variable, cells in self._cells.items()}
