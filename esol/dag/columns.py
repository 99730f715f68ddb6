"""What an expression is worth in each row of a table of bindings."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from typing import TypeVar, cast

import numpy as np

from esol.dag.hashing import RowIndex
from esol.dag.ragged import Array, filled, interleave, owners, spread, starts, zeros

AnyColumn = TypeVar("AnyColumn", bound="Column")


class Column:
    # Above 0 where the value is undefined, by more the further it is from being defined.
    undefined: "Linear | None" = None

    def __len__(self) -> int:
        raise NotImplementedError

    def _take(self: AnyColumn, rows: Array) -> AnyColumn:
        raise NotImplementedError

    def take(self: AnyColumn, rows: Array) -> AnyColumn:
        """The column with these rows, given by number."""
        taken = self._take(rows)
        if self.undefined is not None:
            taken.undefined = self.undefined.take(rows)
        return taken

    def unless(self: AnyColumn, undefined: "Linear | None") -> AnyColumn:
        if undefined is self.undefined:
            return self
        twin = copy(self)
        twin.undefined = undefined
        return twin


class Linear(Column):
    """Numbers, names by rank, or truth values: `coef * term + offset`. A row whose `coef` is 0 is a constant."""

    def __init__(self, offset: Array, term: Array | None = None, coef: Array | None = None) -> None:
        self.offset = offset.astype(np.int64, copy=False)
        self.constant = term is None
        if term is not None:
            self.term = term
        if coef is not None:
            self.coef = coef

    # Most columns are constant, and few of those are ever asked for these.
    @cached_property
    def term(self) -> Array:
        return np.zeros(len(self.offset), np.int32)

    @cached_property
    def coef(self) -> Array:
        return zeros(len(self.offset))

    @staticmethod
    def of(size: int, value: int) -> "Linear":
        return Linear(filled(size, value))

    @staticmethod
    def of_terms(terms: Array) -> "Linear":
        return Linear(zeros(len(terms)), terms, filled(len(terms), 1))

    def __len__(self) -> int:
        return len(self.offset)

    def _take(self, rows: Array) -> "Linear":
        if self.constant:
            return Linear(self.offset[rows])
        return Linear(self.offset[rows], self.term[rows], self.coef[rows])

    def affine(self, factor: Array | int, shift: Array | int = 0) -> "Linear":
        """`factor * self + shift`, which the caller knows to be in range."""
        if self.constant:
            return Linear(self.offset * factor + shift)
        return Linear(self.offset * factor + shift, self.term, self.coef * factor)

    def shrink(self) -> None:
        """Hold once, and read-only, what is the same in every row."""
        for field in ("offset", "coef"):
            values = getattr(self, field)
            if len(values) and (values == values[0]).all():
                setattr(self, field, np.broadcast_to(values[0], len(values)))

    def complement(self) -> "Linear":
        return self.affine(-1, 1)

    def put(self, rows: Array, other: "Linear") -> "Linear":
        """A copy that has `other` in these rows, given by number and in order."""
        if len(rows) == len(self):
            return other
        offset = self.offset.copy()
        offset[rows] = other.offset
        if self.constant and other.constant:
            return Linear(offset)
        term, coef = self.term.copy(), self.coef.copy()
        term[rows], coef[rows] = other.term, other.coef
        return Linear(offset, term, coef)


class Tuples(Column):
    def __init__(self, parts: Sequence[Column]) -> None:
        self.parts = parts

    def __len__(self) -> int:
        return len(self.parts[0])

    def _take(self, rows: Array) -> "Tuples":
        return Tuples([part.take(rows) for part in self.parts])


class Runs:
    """Several lists, end to end. An item is present only where its `guard`, a formula, holds."""

    def __init__(self, counts: Array, items: Column, guard: Column | None = None) -> None:
        self.counts, self.items, self.guard = counts, items, guard
        self.first = starts(counts)

    @cached_property
    def index(self) -> RowIndex:
        """Finds a constant item by its list and its value."""
        return RowIndex(keys(self.items, owners(self.counts)))


class Lists(Column):
    """Each row names one of the runs, so that a long list costs nothing to repeat."""

    def __init__(self, runs: Runs, ids: Array | None = None) -> None:
        self.runs = runs
        self.ids = np.arange(len(runs.counts)) if ids is None else ids

    def __len__(self) -> int:
        return len(self.ids)

    def _take(self: AnyColumn, rows: Array) -> AnyColumn:
        assert isinstance(self, Lists)
        return type(self)(self.runs, self.ids[rows])

    @property
    def counts(self) -> Array:
        counts: Array = self.runs.counts[self.ids]
        return counts

    def positions(self) -> Array:
        """Where the items of each row stand in the runs."""
        return spread(self.runs.first[self.ids], self.counts)


class Listed(Lists):
    """Constant sets, as lists in order."""


class Ranges(Column):
    """Constant sets of consecutive integers."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high = low, high

    def __len__(self) -> int:
        return len(self.low)

    def _take(self, rows: Array) -> "Ranges":
        return Ranges(self.low[rows], self.high[rows])

    @property
    def counts(self) -> Array:
        width = np.minimum((self.high - self.low).view(np.uint64), 2**62).view(np.int64)  # the widest would wrap
        return np.where(self.high < self.low, 0, width + 1)


class Variables(Column):
    """Set variables: one bit for each member of the universe, from the term `first` on."""

    def __init__(self, first: Array, universe: Column, universe_id: Array) -> None:
        self.first, self.universe, self.universe_id = first, universe, universe_id

    def __len__(self) -> int:
        return len(self.first)

    def _take(self, rows: Array) -> "Variables":
        return Variables(self.first[rows], self.universe.take(rows), self.universe_id[rows])


class Ordered(Column):
    """Sequence variables, by their numbers. `first` is the term of the first bit, as for a set variable."""

    def __init__(self, first: Array, universe: Column, universe_id: Array, number: Array) -> None:
        self.first, self.universe, self.universe_id, self.number = first, universe, universe_id, number

    def __len__(self) -> int:
        return len(self.first)

    def _take(self: AnyColumn, rows: Array) -> AnyColumn:
        assert isinstance(self, Ordered)
        return type(self)(self.first[rows], self.universe.take(rows), self.universe_id[rows], self.number[rows])


class Selections(Ordered, Variables):
    """Sequences of any of their possible members. As sets they are set variables."""


class Permutations(Ordered):
    """Sequences of all their possible members. As sets they are their universes, and they have no bits."""


class Mixed(Column):
    """Sets or formulas of different kinds: row r is row `position[r]` of `parts[which[r]]`."""

    def __init__(self, parts: Sequence[Column], which: Array, position: Array) -> None:
        self.parts, self.which, self.position = parts, which, position

    def __len__(self) -> int:
        return len(self.which)

    def _take(self, rows: Array) -> "Mixed":
        return Mixed(self.parts, self.which[rows], self.position[rows])

    def each(self, function: Callable[[Column, Array], AnyColumn]) -> AnyColumn:
        """Apply `function(part, rows)` kind by kind."""
        order = np.argsort(self.which, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(self.which[order])) + 1)
        results = [function(self.parts[self.which[rows[0]]].take(self.position[rows]), rows) for rows in groups]
        return merge(results, groups)


def scalars(elements: Column) -> list[Linear]:
    """The numbers and names in elements, left to right."""
    if isinstance(elements, Tuples):
        return [scalar for part in elements.parts for scalar in scalars(part)]
    assert isinstance(elements, Linear)
    return [elements]


def is_constant(elements: Column) -> bool:
    return all(scalar.constant for scalar in scalars(elements))


def keys(elements: Column, prefix: Array) -> Array:
    """Constant elements as the rows of a matrix, each after its prefix."""
    return np.stack([prefix, *(scalar.offset for scalar in scalars(elements))]).T


def alternate(columns: Sequence[Linear]) -> Linear:
    """The first row of each column, then the second of each, and so on."""
    if len(columns) > max(len(columns[0]), 8):
        order = np.arange(len(columns) * len(columns[0])).reshape(len(columns), -1).T.ravel()
        return join(columns).take(order).unless(None)
    offset = interleave([column.offset for column in columns])
    if all(column.constant for column in columns):
        return Linear(offset)
    return Linear(offset, interleave([c.term for c in columns]), interleave([c.coef for c in columns]))


def merge(columns: Sequence[AnyColumn], rows: Sequence[Array]) -> AnyColumn:
    """One column from several, each of which gives the rows that it is paired with."""
    places = np.concatenate(rows)
    order = np.empty_like(places)
    order[places] = np.arange(len(places))
    return join(columns).take(order)


def join(columns: Sequence[AnyColumn]) -> AnyColumn:
    """The columns end to end."""
    used = [column for column in columns if len(column)] or columns[:1]
    if len(used) == 1:
        return used[0]
    joined = _join_values(used)
    if any(column.undefined is not None for column in used):
        joined.undefined = join([Linear.of(len(c), 0) if c.undefined is None else c.undefined for c in used])
    return cast(AnyColumn, joined)


def _join_values(columns: Sequence[Column]) -> Column:
    def chain(field: str) -> Array:
        return np.concatenate([getattr(column, field) for column in columns])

    kinds = {type(column) for column in columns}
    if kinds == {Linear}:
        constant = all(column.constant for column in cast(list[Linear], columns))
        return Linear(chain("offset")) if constant else Linear(chain("offset"), chain("term"), chain("coef"))
    if kinds == {Tuples}:
        return Tuples([join(parts) for parts in zip(*(column.parts for column in cast(list[Tuples], columns)))])
    if kinds == {Ranges}:
        return Ranges(chain("low"), chain("high"))
    if kinds == {Variables}:
        universe = join([column.universe for column in cast(list[Variables], columns)])
        return Variables(chain("first"), universe, chain("universe_id"))
    if kinds in ({Lists}, {Listed}):
        return _join_lists(cast(list[Lists], columns))
    sizes = np.array([len(column) for column in columns])
    return Mixed(columns, owners(sizes), spread(zeros(len(sizes)), sizes))


def _join_lists(columns: list[Lists]) -> Lists:
    distinct = list(dict.fromkeys(column.runs for column in columns))
    shift = dict(zip(distinct, starts(np.array([len(runs.counts) for runs in distinct]))))
    ids = np.concatenate([column.ids + shift[column.runs] for column in columns])
    if len(distinct) == 1:
        return type(columns[0])(distinct[0], ids)
    guard = None
    if any(runs.guard is not None for runs in distinct):
        guard = join([Linear.of(len(runs.items), 1) if runs.guard is None else runs.guard for runs in distinct])
    counts = np.concatenate([runs.counts for runs in distinct])
    return type(columns[0])(Runs(counts, join([runs.items for runs in distinct]), guard), ids)
