"""A recurrence whose cells read each other through constant indices becomes ordinary terms, wave after wave.

Which cells a cell reads is learnt by trying it: a read of one that is not made yet puts the reader off until it is.
"""

from collections import defaultdict
from typing import cast

import numpy as np

from esol.dag.columns import Column, Linear, Lists, Runs, merge
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, tally, zeros
from esol.grounding import constant_sets
from esol.grounding.context import Context
from esol.grounding.deferred import Gathered
from esol.grounding.domains import domain
from esol.grounding.frames import Frame
from esol.grounding.sets import membership
from esol.model.problem import Let
from esol.model.types import BOOL, SetType


class _PutOff(Exception):
    def __init__(self, readers: Array, targets: Array) -> None:
        self.readers, self.targets = readers, targets


class _VariableIndex(Exception):
    """Variables decide which cell is read."""


def cell_values(g: Context, let: Let, frame: Frame) -> Column:
    """The body in a form that does not nest, however long the chain: a formula is 1 or 0, and a set is its members."""
    column = g.value(let.body, frame)
    if let.type is BOOL:
        return g.truth(column)
    undefined = None if column.undefined is None else g.add([column.undefined], Op.POSITIVE)
    if not isinstance(let.type, SetType):
        return column.unless(undefined)
    if not let.body.variable:
        return constant_sets.listed(g, column)
    rows, members = constant_sets.members(g, domain(g, column))
    present = membership(g, column.take(rows).unless(None), members, True, True)
    return Gathered(Lists(Runs(tally(rows, frame.size), members, present))).unless(undefined)


class Unroller:
    """`frame` has a row for each cell."""

    needs_guards = False

    def __init__(self, g: Context, let: Let, frame: Frame) -> None:
        self._g, self._let, self._frame = g, let, frame
        self._waves: list[Column] = []
        self._wave, self._row = filled(let.size, -1), zeros(let.size)  # where each cell is among the waves
        # While all the cells are numbers or names that are defined, they are kept side by side too.
        self._flat: Linear | None = Linear(zeros(let.size), np.zeros(let.size, np.int32), zeros(let.size))
        self._readers: dict[int, list[Array]] = defaultdict(list)
        self._waits = zeros(let.size)
        self.stuck: int | None = None  # a cell that depends on itself, if all its branches count as taken

    def cells(self) -> Column | None:
        """None if they cannot be put in an order that suits every assignment."""
        ready = np.arange(self._let.size)
        while len(ready):
            try:
                wave = cell_values(self._g, self._let, self._frame.take(ready))
            except _PutOff as put_off:
                self._wait(put_off.readers, put_off.targets)
                ready = ready[self._waits[ready] == 0]
            except _VariableIndex:
                return None
            else:
                ready = self._keep(ready, wave)
        if (self._wave < 0).any():
            self.stuck = self._on_a_cycle()
            return None
        return self._take(np.arange(self._let.size))

    def read(self, target: Linear, frame: Frame) -> Column:
        numbers = self._g.settled(target)
        if numbers is None:
            raise _VariableIndex
        numbers = np.clip(numbers, 0, self._let.size - 1)
        missing = np.flatnonzero(self._wave[numbers] < 0)
        if len(missing):
            raise _PutOff(frame.rows_in(self._frame)[missing], numbers[missing])
        return self._take(numbers)

    def _wait(self, readers: Array, targets: Array) -> None:
        targets, readers = np.divmod(np.unique(targets * self._let.size + readers), self._let.size)
        np.add.at(self._waits, readers, 1)
        first = np.flatnonzero(np.diff(targets, prepend=-1))
        for target, waiting in zip(targets[first].tolist(), np.split(readers, first[1:])):
            self._readers[target].append(waiting)

    def _keep(self, cells: Array, wave: Column) -> Array:
        """Gives the cells that can be tried now."""
        self._wave[cells], self._row[cells] = len(self._waves), np.arange(len(cells))
        self._waves.append(wave)
        if self._flat is not None and isinstance(wave, Linear) and wave.undefined is None:
            self._flat.offset[cells], self._flat.term[cells], self._flat.coef[cells] = wave.offset, wave.term, wave.coef
        else:
            self._flat = None
        woken = np.concatenate([zeros(0), *(group for cell in cells.tolist() for group in self._readers.pop(cell, ()))])
        np.subtract.at(self._waits, woken, 1)
        return np.unique(woken[self._waits[woken] == 0])

    def _take(self, cells: Array) -> Column:
        if self._flat is not None:
            return self._flat.take(cells) if self._let.body.variable else Linear(self._flat.offset[cells])
        order = np.argsort(self._wave[cells], kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(self._wave[cells[order]])) + 1)
        parts = [self._waves[self._wave[cells[rows[0]]]].take(self._row[cells[rows]]) for rows in groups]
        return cast(Column, merge(parts, groups))

    def _on_a_cycle(self) -> int:
        awaited = {int(one): target for target, groups in self._readers.items() for one in np.concatenate(groups)}
        cell, seen = min(awaited), set()
        while cell not in seen:
            seen.add(cell)
            cell = awaited[cell]
        return cell
