"""While a recurrence is unrolled, grounds the parts that do not read it once for all its cells, not in each wave."""

from collections.abc import Callable

import numpy as np

from esol.dag.columns import Column
from esol.dag.ragged import Array
from esol.errors import EsolError
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model.core import Expr


class Hoisted:
    """`cells` has a row for each cell."""

    def __init__(self, cells: Frame) -> None:
        self._cells, self._locals = cells, frozenset(cells.locals)
        self._columns: dict[object, tuple[Column, Array] | None] = {}  # with each cell's row, or -1

    def find(self, expr: Expr, key: object, frame: Frame, ground: Callable[[Frame], Column]) -> Column | None:
        """None if the expression must be grounded in the frame itself."""
        if not expr.free or not expr.free <= self._locals:
            return None
        if key not in self._columns:
            self._columns[key] = None  # for as long as it is being grounded, too
            self._columns[key] = self._for_all_cells(ground)
        if (found := self._columns[key]) is None:
            return None
        rows = found[1][frame.rows_in(self._cells)]
        return None if rows.min() < 0 else found[0].take(rows)

    def _for_all_cells(self, ground: Callable[[Frame], Column]) -> tuple[Column, Array] | None:
        """A cell in which it is an error is left out, since that cell may never ask for it."""
        is_sound = np.ones(self._cells.size, bool)
        while is_sound.any():
            try:
                return ground(self._cells.where(is_sound)), np.where(is_sound, is_sound.cumsum() - 1, -1)
            except UndefinedConstant as undefined:
                is_sound &= ~undefined.mask_in(self._cells)
            except EsolError:
                break
        return None
