"""Bounds and branches by the linear relaxation, which sees what no one constraint does."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.propagation.propagator import CONTRADICTED, SETTLED, UNFINISHED
from cython.cimports.esol.kernel.propagation.records import always, literal_of, negation
from cython.cimports.esol.kernel.propagation.simplex import INTERRUPTED, OPTIMAL, Simplex
from cython.cimports.esol.kernel.propagation.trail import CITED
from cython.cimports.libc.math import fabs, llround

_INTEGRAL = cython.declare(cython.double, 1e-5)
_LARGEST_SUM = cython.declare(cython.double, 2.0**58)
_PERTURBATION = 1e-7  # of each cost, at most, so that ties do not make the simplex method stall


class Relaxation:
    def __init__(self, learner: Any, inequalities: Any, bound: Any, noise: Any) -> None:
        """`bound` is the network's, and `noise` has a fraction for each column."""
        self.learner, self.variables, self.start = learner, inequalities.variables, inequalities.start
        self.column, self.coef = inequalities.column, inequalities.coef
        self.low, self.high = inequalities.low, inequalities.high
        matrix, sides = inequalities.dense(), 2 * inequalities.variables
        low, high = bound[sides].astype(float), -bound[sides + 1].astype(float)
        limits = np.maximum(np.abs(inequalities.low), np.abs(inequalities.high))
        self.magnitude = (np.abs(matrix) * np.maximum(np.maximum(-low, high), 1)).sum(axis=1) + limits
        scale, rows, columns = np.abs(matrix).max(axis=1), len(matrix) - 1, len(sides) - 1
        matrix /= scale[:, None]
        costs = matrix[rows, :columns]
        self.row_scale, self.simplex = (
            scale,
            Simplex(
                np.ascontiguousarray(matrix[:rows, :columns]),
                costs + _PERTURBATION * (np.abs(costs) + 0.01) * (0.5 + noise[:columns]),
                np.append(low[:columns], (inequalities.low / scale)[:rows]),
                np.append(high[:columns], (inequalities.high / scale)[:rows]),
            ),
        )
        self.multiplier, self.combined, self.checked_pivots = np.zeros(rows + 1), np.zeros(columns + 1, np.int64), -1

    def tighten(self, work: int) -> int:
        """Solve within the present bounds, and deduce what the dual values show."""
        before, rows, columns = self.simplex.work, self.simplex.rows, self.simplex.columns
        for column in range(columns):
            side = 2 * self.variables[column]
            self.simplex.set_bounds(column, self.learner.bound[side], -self.learner.bound[side + 1])
        outcome = self.simplex.solve(work)
        self.learner.work += self.simplex.work - before + columns
        if outcome == INTERRUPTED:
            return UNFINISHED
        cost = self.learner.bound[2 * self.variables[columns] + 1]
        if outcome == OPTIMAL and self.checked_pivots == self.simplex.pivots and self.checked_cost == cost:
            return SETTLED
        self.checked_pivots, self.checked_cost = self.simplex.pivots, cost
        stuck = self.simplex.basic[max(outcome, 0)]
        way = 1 if self.simplex.value[stuck] < self.simplex.low[stuck] else -1
        for row in range(rows):
            at = self.simplex.column_of[columns + row]
            if outcome == OPTIMAL:
                self.multiplier[row] = 0 if at < 0 else -self.simplex.reduced[at]
            elif at >= 0:
                self.multiplier[row] = way * self.simplex.tableau[outcome, at]
            else:
                self.multiplier[row] = -way if stuck == columns + row else 0
        self.multiplier[rows] = outcome == OPTIMAL
        size = self.learner.size
        if not self._deduce(self._combine()):
            return CONTRADICTED
        return SETTLED if self.learner.size == size else UNFINISHED

    def _combine(self) -> int:
        """Add up whole multiples of the rows, which gives a valid inequality whatever they are. Gives its slack."""
        total, limit = 1e-30, 0
        for row in range(self.multiplier.shape[0]):
            self.multiplier[row] /= self.row_scale[row]
            total += fabs(self.multiplier[row]) * self.magnitude[row]
        for column in range(self.combined.shape[0]):
            self.combined[column] = 0
        for row in range(self.multiplier.shape[0] if total < 1e100 else 0):
            times = cython.cast(cython.longlong, self.multiplier[row] / total * _LARGEST_SUM)
            if times:
                limit += times * (self.high[row] if times > 0 else self.low[row])
                for at in range(self.start[row], self.start[row + 1]):
                    self.combined[self.column[at]] += times * self.coef[at]
                self.learner.work += (self.start[row + 1] - self.start[row]) >> 1
        for column in range(self.combined.shape[0]):
            limit -= max(self.combined[column], -self.combined[column]) * self.learner.bound[self._side(column)]
        self.learner.work += 2 * (self.combined.shape[0] + self.multiplier.shape[0])
        return limit

    def _side(self, column: int) -> int:
        return 2 * self.variables[column] + (self.combined[column] < 0)

    def _deduce(self, slack: int) -> bool:
        """A contradiction, or bounds by the reduced costs."""
        if slack < 0:
            return self.learner.tighten(negation(always()), CITED, self._cite_all(-slack - 1))
        reason = -1
        for column in range(self.combined.shape[0]):
            side, coef = self._side(column), max(self.combined[column], -self.combined[column])
            if coef * self.learner.width(side) > slack:
                reason = self._cite_all(0) if reason < 0 else reason
                self.learner.tighten(literal_of(side ^ 1, -self.learner.bound[side] - slack // coef), CITED, reason)
        return True

    def _cite_all(self, spare: int) -> int:
        """The bounds that the inequality rests on, but for some that add no more than there is to spare."""
        reason, share = self.learner.begin_citing(), spare >> 3
        for column in range(self.combined.shape[0]):
            side, coef = self._side(column), max(self.combined[column], -self.combined[column])
            added = coef * (self.learner.bound[side] - self.learner.root_bound[side])
            if added <= min(share, spare):
                spare -= added
            else:
                self.learner.cite(reason, literal_of(side, self.learner.bound[side]))
        self.learner.work += 2 * self.combined.shape[0]
        return reason

    def branch(self, noise: float) -> Any:
        """Round a fractional variable, a narrow and active one first. With none, the solution becomes `preferred`."""
        chosen, best = always(), 0
        for column in range(self.simplex.columns):
            variable, value = self.variables[column], self.simplex.value[column]
            nearest, width = llround(value), self.learner.width(2 * variable)
            if fabs(value - nearest) < _INTEGRAL or not width:
                continue
            activity = self.learner.agenda.activity[variable] / self.learner.agenda.increment
            merit = (0.1 + activity) * (0.1 + fabs(value - nearest)) * (1 if width == 1 else 0.01)
            floor = nearest - (nearest > value)
            rounds_up = value - floor > noise
            literal = literal_of(2 * variable, floor + 1) if rounds_up else literal_of(2 * variable + 1, -floor)
            if merit > best and not self.learner.holds(literal) and not self.learner.fails(literal):
                chosen, best = literal, merit
        for column in range(0 if best else self.simplex.columns):
            self.learner.preferred[self.variables[column]] = llround(self.simplex.value[column])
        self.learner.work += self.simplex.columns
        return chosen
