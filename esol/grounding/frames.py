"""Tables of bindings."""

import numpy as np

from esol.dag.columns import Column, Linear, Tuples
from esol.dag.hashing import RowIndex
from esol.dag.memory import is_large
from esol.dag.ragged import Array, narrowed, wide
from esol.errors import EsolError
from esol.model.core import Local, Pattern


class Frame:
    """Rows of bindings. Each row continues the row `origin[r]` of the parent, whose columns are fetched on demand."""

    def __init__(self, size: int, parent: "Frame | None" = None, origin: Array | None = None) -> None:
        self.size, self.parent, self.origin = size, parent, origin
        self.locals: tuple[Local, ...] = parent.locals if parent else ()
        self._guard: Column | None = None
        self.memo: dict[object, Column] = {}
        self._bound: dict[Local, tuple[Column, Array]] = {}  # a column, and which of its rows each row holds
        self._columns: dict[Local, Column] = {}

    def take(self, rows: Array) -> "Frame":
        return Frame(len(rows), self, rows)

    def where(self, holds: Array) -> "Frame":
        return self if holds.all() else self.take(np.flatnonzero(holds))

    def under(self, guard: Column) -> "Frame":
        """The same rows, for what is evaluated only where a formula holds."""
        inner = self.take(np.arange(self.size))
        inner._guard = guard
        return inner

    def guards(self, ancestor: "Frame") -> list[Column]:
        """The formulas that `under` has added since an ancestor."""
        frame, found = self, []
        while frame is not ancestor:
            assert frame.parent is not None
            if frame._guard is not None:
                found.append(frame._guard.take(self.rows_in(frame)))
            frame = frame.parent
        return found

    def bind(self, pattern: Pattern, items: Column, positions: Array) -> None:
        if isinstance(pattern, Local):
            self._bound[pattern] = (items, positions)
            self.locals = (*(local for local in self.locals if local is not pattern), pattern)
        else:
            assert isinstance(items, Tuples)
            for inner, part in zip(pattern, items.parts):
                self.bind(inner, part if items.undefined is None else part.unless(items.undefined), positions)

    def _binding(self, local: Local) -> tuple[Column, Array]:
        if local not in self._bound:
            assert self.parent is not None and self.origin is not None
            items, positions = self.parent._binding(local)
            return items, positions[self.origin]
        return self._bound[local]

    def column(self, local: Local) -> Column:
        if local not in self._columns:
            items, positions = self._binding(local)
            self._columns[local] = items.take(positions)
        return self._columns[local]

    def forget(self) -> None:
        """Free the columns that can be fetched again, and pack the rows of a large frame."""
        self._columns.clear()
        if is_large(self.size):
            self.origin = None if self.origin is None else narrowed(self.origin)
            self._bound = {local: (items, narrowed(at)) for local, (items, at) in self._bound.items()}
        if self.parent is not None:
            self.parent.forget()

    def project(self, free: frozenset[Local]) -> tuple["Frame", Array]:
        """A frame with one row for each distinct binding of `free`, and the row of it that each row stands for."""
        identities = []
        for local in free:
            items, positions = self._binding(local)
            by_value = isinstance(items, Linear) and items.constant and items.undefined is None
            identities.append(items.offset[positions] if isinstance(items, Linear) and by_value else positions)
        index = RowIndex(np.stack(identities, dtype=np.int64).T)
        return self.take(index.first), index.inverse

    def rows_in(self, ancestor: "Frame") -> Array:
        """The row of `ancestor` that each row continues."""
        frame, rows = self, None
        while frame is not ancestor:
            assert frame.parent is not None and frame.origin is not None
            rows = frame.origin if rows is None else frame.origin[rows]
            frame = frame.parent
        return np.arange(self.size) if rows is None else wide(rows)


class UndefinedConstant(Exception):
    """An error in some rows of a frame, which a condition further out may yet have ruled out."""

    def __init__(self, error: EsolError, frame: Frame, rows: Array) -> None:
        self.error, self.frame, self.rows = error, frame, rows

    def mask_in(self, ancestor: Frame) -> Array:
        mask = np.zeros(ancestor.size, bool)
        mask[self.frame.rows_in(ancestor)[self.rows]] = True
        return mask
