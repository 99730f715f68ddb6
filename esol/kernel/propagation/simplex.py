"""The dual simplex method on a dense tableau, for small linear programs whose bounds keep changing.

Its answers only guide the search. What is deduced from them is checked in integers, so rounding can do no harm.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.simplex import INTERRUPTED, OPTIMAL
from cython.cimports.libc.math import fabs

_FEASIBLE = cython.declare(cython.double, 1e-7)  # a bound may be passed by this much
_SMALLEST_PIVOT = cython.declare(cython.double, 1e-8)
_NEGLIGIBLE = cython.declare(cython.double, 1e-12)
_PIVOTS_FOR_A_ROW = cython.declare(cython.int, 200)  # before rounding errors are wiped out by a fresh start


class Simplex:
    """Minimises `cost @ x`. The variables are x and then `matrix @ x`, and all have finite bounds.

    So any basis is dual feasible, once each nonbasic variable is at the bound that its reduced cost favours.
    """

    def __init__(self, matrix: Any, cost: Any, low: Any, high: Any) -> None:
        self.matrix, self.cost, self.low, self.high = matrix, cost, low, high
        self.rows, self.columns = matrix.shape
        self.ratio, self.support = np.empty(self.columns), np.empty(self.columns, np.int32)
        self._refresh()

    def _refresh(self) -> None:
        columns = np.arange(self.columns, dtype=np.int32)
        self.tableau, self.reduced = self.matrix.copy(), np.array(self.cost)
        self.nonbasic, self.basic = columns, np.arange(self.columns, self.columns + self.rows, dtype=np.int32)
        self.column_of = np.append(columns, np.full(self.rows, -1, np.int32))
        point = np.where(np.asarray(self.cost) < 0, self.high[: self.columns], self.low[: self.columns])
        self.value, self.refreshed_at = np.append(point, (self.matrix * point).sum(axis=1)), self.pivots
        self.work += self.rows * self.columns

    def _move(self, column: int, value: float) -> None:
        step = value - self.value[self.nonbasic[column]]
        if step:
            self.value[self.nonbasic[column]] = value
            for row in range(self.rows):
                self.value[self.basic[row]] += self.tableau[row, column] * step
            self.work += self.rows

    def _place(self, column: int) -> None:
        variable = self.nonbasic[column]
        if fabs(self.reduced[column]) > _NEGLIGIBLE:
            self._move(column, self.high[variable] if self.reduced[column] < 0 else self.low[variable])
        elif self.value[variable] != self.high[variable]:
            self._move(column, self.low[variable])

    def set_bounds(self, variable: int, low: float, high: float) -> None:
        if low != self.low[variable] or high != self.high[variable]:
            self.low[variable], self.high[variable] = low, high
            if self.column_of[variable] >= 0:
                self._place(self.column_of[variable])

    def solve(self, work: int) -> int:
        """It is interrupted after about so much work, and can then go on."""
        if self.pivots - self.refreshed_at > _PIVOTS_FOR_A_ROW * (self.rows + 10):
            self._refresh()
        work += self.work
        while self.work < work:
            leaving, worst = -1, _FEASIBLE
            for row in range(self.rows):
                variable = self.basic[row]
                excess = max(self.low[variable] - self.value[variable], self.value[variable] - self.high[variable])
                if excess > worst:
                    leaving, worst = row, excess
            self.work += self.rows + 4
            if leaving < 0:
                return OPTIMAL
            variable = self.basic[leaving]
            goal = self.low[variable] if self.value[variable] < self.low[variable] else self.high[variable]
            column = self._entering(leaving, goal)
            if column < 0:
                return leaving
            step = (goal - self.value[variable]) / self.tableau[leaving, column]
            self._move(column, self.value[self.nonbasic[column]] + step)
            self.value[variable] = goal
            self._pivot(leaving, column)
        return INTERRUPTED

    def _entering(self, row: int, goal: float) -> int:
        """The ratio test. A variable that cannot bring the row to its goal alone goes to its other bound instead."""
        way, count, reach = 1 if self.value[self.basic[row]] < goal else -1, 0, 0.0
        for column in range(self.columns):
            variable, entry = self.nonbasic[column], way * self.tableau[row, column]
            room = (self.high[variable] if entry > 0 else self.low[variable]) - self.value[variable]
            if fabs(entry) > _SMALLEST_PIVOT and room:
                self.support[count], self.ratio[count] = (
                    column,
                    (fabs(self.reduced[column]) + _NEGLIGIBLE) / fabs(entry),
                )
                count, reach = count + 1, reach + entry * room
        self.work += self.columns
        if reach < fabs(goal - self.value[self.basic[row]]) - _FEASIBLE:
            return -1
        while count:
            best = 0
            for k in range(1, count):
                if self.ratio[k] < self.ratio[best]:
                    best = k
            self.work += count >> 2
            column = self.support[best]
            variable, size = self.nonbasic[column], fabs(self.tableau[row, column])
            needed = fabs(goal - self.value[self.basic[row]]) - _FEASIBLE
            if count == 1 or size * (self.high[variable] - self.low[variable]) >= needed:
                return column
            self._move(column, self.high[variable] if way * self.tableau[row, column] > 0 else self.low[variable])
            count -= 1
            self.support[best], self.ratio[best] = self.support[count], self.ratio[count]
        return -1

    def _pivot(self, row: int, column: int) -> None:
        pivot_row, pivot, count = cython.address(self.tableau[row, 0]), self.tableau[row, column], 0
        pivot_row[column] = -1
        for at in range(self.columns):
            pivot_row[at] = pivot_row[at] / -pivot if fabs(pivot_row[at]) > _NEGLIGIBLE else 0
            if pivot_row[at]:
                self.support[count] = at
                count += 1
        support = cython.address(self.support[0])
        for other in range(self.rows + 1):
            entries = cython.address(self.tableau[other, 0]) if other < self.rows else cython.address(self.reduced[0])
            factor = entries[column]
            if other != row and factor:
                entries[column] = 0
                for k in range(count if fabs(factor) > _NEGLIGIBLE else 0):
                    entries[support[k]] += factor * pivot_row[support[k]]
                self.work += count >> 2
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        self.column_of[self.basic[row]], self.column_of[self.nonbasic[column]] = -1, column
        self.pivots += 1
        self.work += self.rows + self.columns
