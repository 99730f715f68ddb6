"""What the model's expressions and variables are worth under one assignment."""

from bisect import bisect_right
from functools import cached_property
from typing import Any

import numpy as np

from esol.dag.columns import Column, Linear, Lists, Mixed, Ordered, Tuples, Variables
from esol.dag.evaluation import Values
from esol.dag.operators import VALUE, Batch, Op
from esol.dag.ragged import Array, zeros
from esol.grounding import constant_sets
from esol.grounding.bindings import Table
from esol.grounding.domains import domain
from esol.grounding.encoding import decode
from esol.grounding.frames import Frame
from esol.grounding.layout import Layout
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.grounding.sets import membership
from esol.model import core
from esol.model.types import BOOL, ListType, SetType, TupleType, Type
from esol.model.units import to_user, value_text
from esol.values import Element, Members, Value, index_of
from esol.words import MOST_MEMBERS, element_text, set_text, some_of

_SPARE_TERMS = 4096  # so that the values are not copied for each new term


class Shown(str):
    """A variable's name, a set or a list: text that is ready to show, and is not one of the user's elements."""


class _GrowingValues:
    """Takes up a recheck's values, and adds those of the terms that are grounded afterwards."""

    def __init__(self, ground: GroundModel, checked: Checked) -> None:
        self._grounder, self._point = ground.grounder, checked.point
        self._values = checked.values._values
        self._size = len(self._values)

    def of(self, column: Linear) -> Array:
        if self._grounder.terms.size > self._size:
            self._grow()
        values: Array = self._values[column.term] * column.coef + column.offset
        return values

    def _grow(self) -> None:
        terms = self._grounder.terms
        batches = terms.batches[bisect_right(terms.batches, self._size, key=lambda run: run[2]) :]
        is_plain = all(op in VALUE and Op(op).name != "READ" for op, _, _ in batches)
        if is_plain and sum(stop - start for _, start, stop in batches) == terms.size - self._size:
            if terms.size > len(self._values):
                self._values = np.concatenate([self._values, zeros(terms.size - self._size + _SPARE_TERMS)])
            for op, start, stop in batches:
                self._values[start:stop] = VALUE[op](Batch(terms, self._values, slice(start, stop)))
        else:  # there are new leaves of a sequence, or the cells of a recurrence
            layout = Layout(self._grounder)
            self._values = Values(terms, layout.terms, layout.extended(self._point))._values
        self._size = terms.size


class Reading:
    def __init__(self, ground: GroundModel, checked: Checked) -> None:
        self.ground, self.checked, self.grounder = ground, checked, ground.grounder
        self.numbers = _GrowingValues(ground, checked).of
        self._names = ground.problem.names

    def is_undefined(self, column: Column) -> bool:
        return column.undefined is not None and bool(self.numbers(column.undefined).any())

    def element(self, expr: core.Expr, frame: Frame) -> Any:
        """The present value of an expression in a frame of one row."""
        return self.elements(self.grounder.value(expr, frame), expr.type)[0]

    def elements(self, column: Column, kind: Type) -> list[Any]:
        """The present value of each row of a column of numbers, names or tuples, in the user's units."""
        values: list[Any] = to_user(self.held(column, kind), ListType(kind))
        return values

    def held(self, column: Column, kind: Type) -> list[Any]:
        """As `elements`, but with decimals and dates as the integers that hold them."""
        return list(decode(self._names, self.settled(column), kind))

    def settled(self, column: Column) -> Column:
        """The present values, as a column of constants."""
        if isinstance(column, Tuples):
            return Tuples([self.settled(part) for part in column.parts])
        assert isinstance(column, Linear)
        return Linear(self.numbers(column))

    def members(self, column: Column, kind: SetType) -> list[Element]:
        """The present members of the set in a column of one row."""
        g = self.grounder
        rows, possible = constant_sets.members(g, domain(g, column))
        if not len(rows):
            return []
        inside = self.numbers(membership(g, column.take(rows), possible, True, True))
        return self.elements(possible.take(np.flatnonzero(inside)), kind.item)

    def present(self, table: Table) -> Array:
        """The rows of a quantifier's table that its variable sets and conditions let in."""
        if table.guard is None or not table.frame.size:
            return np.arange(table.frame.size)
        return np.flatnonzero(self.numbers(self.grounder.truth(table.guard)))

    def bindings(self, frame: Frame, beyond: Frame | None = None) -> list[dict[str, Any]]:
        """What each local stands for in each row, but for those that `beyond` has. A repeated name gains a prime."""
        columns: dict[str, list[Any]] = {}
        for local in frame.locals:
            if local.name != "_" and not (beyond and local in beyond.locals):
                name = local.name
                while name in columns:
                    name += "'"
                columns[name] = self.describe(frame.column(local), local.type)
        return [{name: values[row] for name, values in columns.items()} for row in range(frame.size)]

    def describe(self, column: Column, kind: Type) -> list[Any]:
        """For each row, the name of the variable that it is, or else its value."""
        if isinstance(column, Mixed):
            places = zip(column.which.tolist(), column.position[:, None])
            return [self.describe(column.parts[which].take(at), kind)[0] for which, at in places]
        if isinstance(column, Variables):
            sizes = constant_sets.sizes(column.universe).tolist()
            return [self._name_at(term) if size else Shown("{}") for term, size in zip(column.first.tolist(), sizes)]
        if isinstance(column, Ordered):
            return [self._name_at(term) for term in self.grounder.orders.block("next", column.number).tolist()]
        if isinstance(kind, SetType | ListType):
            return [self._collection(column.take(row), kind) for row in np.arange(len(column))[:, None]]
        if kind is BOOL and not isinstance(column, Linear):
            column = self.grounder.truth(column)
        values = self.elements(column, kind)
        if isinstance(column, Linear):
            whole = (column.coef == 1) & (column.offset == 0) & np.isin(column.term, self.ground.layout.terms)
            for row in np.flatnonzero(whole).tolist():
                values[row] = self._name_at(int(column.term[row]), values[row])
        return values

    def _collection(self, column: Column, kind: SetType | ListType) -> Shown:
        if constant_sets.is_constant_set(column) and isinstance(kind, SetType):
            return Shown(_constant_set_text(decode(self._names, column, kind)[0], kind))
        if isinstance(kind, SetType):
            return Shown(set_text(self.members(column, kind)))
        if not isinstance(column, Lists):
            return Shown("[...]")
        positions = column.positions()
        if column.runs.guard is not None and len(positions):
            positions = positions[self.numbers(self.grounder.truth(column.runs.guard.take(positions))) != 0]
        items = self.describe(column.runs.items.take(positions[:4]), kind.item) if len(positions) else []
        return Shown(f"[{some_of(map(shown_text, items), len(positions), 4)}]")

    @cached_property
    def _leaf_order(self) -> Array:
        return np.argsort(self.ground.layout.terms)

    def _name_at(self, term: int, value: Any = None) -> Any:
        """The variable that owns a leaf; but `value`, if one is given and the leaf is only a part of a variable."""
        layout = self.ground.layout
        variable = int(layout.owner[self._leaf_order[np.searchsorted(layout.terms, term, sorter=self._leaf_order)]])
        if value is not None and isinstance(self.ground.layout.cell(variable)[0].type, SetType | TupleType):
            return value
        return Shown(self.name(variable))

    def name(self, variable: int) -> str:
        find, cell = self.ground.layout.cell(variable)
        keys = list(map(element_text, index_of(find.user_indices, cell)))
        return f"{find.name}[{', '.join(keys)}]" if keys else find.name

    def value_of(self, variable: int) -> Value:
        layout = self.ground.layout
        return layout.decode(*layout.cell(variable), self.checked.point[layout.leaves(variable)].tolist())

    def setting(self, variable: int) -> str:
        """Such as `Visitors[3, 2] = {14, 20}`, or `Route[1] = [5, 2]` for a sequence."""
        (find, cell), value = self.ground.layout.cell(variable), self.value_of(variable)
        if find.is_sequence:
            text = f"[{set_text(to_user(value, find.type))[1:-1]}]"
        elif isinstance(find.type, SetType):
            text = set_text(to_user([member for member in find.domain(cell) if member in value], find.type))
        else:
            text = value_text(value, find.type)
        return f"{self.name(variable)} = {text}"


def _constant_set_text(members: Members, kind: SetType) -> str:
    """A range may be far too long to convert whole."""
    return f"{{{some_of((value_text(member, kind.item) for member in members), len(members), MOST_MEMBERS)}}}"


def shown_text(value: Any) -> str:
    return value if isinstance(value, Shown) else element_text(value)


def bindings_text(bindings: dict[str, Any]) -> str:
    return ", ".join(f"{name} = {shown_text(value)}" for name, value in bindings.items())
