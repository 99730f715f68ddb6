"""Evaluates terms in imagined scenes, such as "this stop rides in that vehicle, after that one, at this time".

Routing is recognised by the values that this gives, and so it does not matter how a rule is worded.
"""

from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine import native
from cython.cimports.esol.kernel.engine.native import clamp, quotient
from cython.cimports.esol.presolve.routing.supports import (
    CLOCK,
    FIRST,
    HELD,
    LAST,
    NEXT,
    PLACE,
    POSITION,
    PREVIOUS,
    READING,
    SERVED,
    SKIPPED,
)

from esol.dag.operators import Op
from esol.limits import check_time

UNKNOWN = -(2**63)  # the value of a term that needs more than its scene says
_FIELDS = (
    *("stop", "vehicle", "before", "after", "place", "time"),
    *("other", "other_vehicle", "other_place", "other_time", "cut"),
)


class Scenes:
    """In a scene a `stop` rides in a `vehicle`, at a `place` between `before` and `after`, and its clock reads `time`.

    An `other` stop may have a vehicle, a place and a time too. The rest are absent, and the depot is the stop -1.
    The term `cut` has the other's time as its value. `code[vehicle, stop]` is what a leaf holds to name a stop.
    """

    def __init__(self, program: Any, supports: Any, code: Any) -> None:
        terms = program.terms
        self.op, self.param, self.first, self.count, self.low = (
            terms.op,
            terms.param,
            terms.first,
            terms.count,
            terms.low,
        )
        self.child, self.coef, self.offset, self.tables = terms.child, terms.coef, terms.offset, terms.tables
        self.leaves, self.supports = program.leaves, supports
        self.code: Any = np.pad(code.astype(np.int64), ((0, 0), (1, 0)))
        self.values, self.stamps, cells = np.zeros((3, terms.size), np.int64)
        for recurrence in np.flatnonzero(terms.op == Op.RECURRENCE):
            inputs = terms.inputs_of(terms.inputs_of(np.array([recurrence])).child).child
            cells[inputs[terms.op[inputs] == Op.READ]] = terms.first[recurrence]
        self.cells = cells  # for each READ, where the cells of its recurrence are listed

    def __call__(self, terms: Any, **scene: Any) -> Any:
        """The arguments are broadcast, to two dimensions at most. It is quickest if the stop and vehicle vary least."""
        check_time()
        fields = np.broadcast_arrays(*(np.asarray(f, np.int64) for f in (terms, *(scene.pop(f, -1) for f in _FIELDS))))
        assert not scene, scene
        a, b, c, d, e, f, g, h, i, j, k, m = (np.atleast_2d(field) for field in fields)
        return self._evaluate(a, b, c, d, e, f, g, h, i, j, k, m).reshape(fields[0].shape)

    def _evaluate(  # type: ignore[no-untyped-def]
        self, term, stop, vehicle, before, after, place, time, other, other_vehicle, other_place, other_time, cut
    ) -> Any:
        result = np.empty((term.shape[0], term.shape[1]), np.int64)
        for row in range(term.shape[0]):
            for column in range(term.shape[1]):
                self.now += 1
                scene = self.scene
                self.scene.stop, self.scene.vehicle = stop[row, column], vehicle[row, column]
                self.scene.before, self.scene.after = before[row, column], after[row, column]
                self.scene.place, self.scene.time = place[row, column], time[row, column]
                self.scene.other, self.scene.other_vehicle = other[row, column], other_vehicle[row, column]
                self.scene.other_place, self.scene.other_time = other_place[row, column], other_time[row, column]
                self.scene.cut = cut[row, column]
                is_alike = scene.stop == self.scene.stop and scene.vehicle == self.scene.vehicle
                if not (column and is_alike and max(scene.other_vehicle, self.scene.other_vehicle) < 0):
                    self.since = self.now
                if self.is_unknown:
                    self.since, self.is_unknown = self.now, False
                result[row, column] = self._value(term[row, column])
                if self.is_unknown:
                    result[row, column] = native.LOWEST
        return np.asarray(result)

    def _input(self, at: int) -> int:
        return self.coef[at] * self._value(self.child[at]) + self.offset[at]

    def _unknown(self, term: int) -> int:
        self.is_unknown = True
        return self.low[term]

    def _leaf(self, leaf: int) -> int:
        role, stop, vehicle = self.supports[leaf].roles, self.supports[leaf].low, self.supports[leaf].vehicle
        if role == PLACE and stop in (self.scene.place, self.scene.other_place):
            return self.code[0, 1 + (self.scene.stop if stop == self.scene.place else self.scene.other)]
        if role in (0, CLOCK):
            return self._cell(leaf) if self.supports[leaf].stops else self.low[leaf]
        if role in (FIRST, LAST):
            end = self.scene.before if role == FIRST else self.scene.after
            return self.code[vehicle, 1 + (self.scene.stop if end < 0 else end)] if vehicle == self.scene.vehicle else 0
        is_ours, is_others = stop == self.scene.stop, stop == self.scene.other
        if role in (SKIPPED, SERVED):
            is_ours = (is_ours and self.scene.vehicle >= 0) or (is_others and self.scene.other_vehicle >= 0)
            return is_ours == (role == SERVED)
        is_ours, is_others = (
            is_ours and vehicle == self.scene.vehicle,
            is_others and vehicle == self.scene.other_vehicle,
        )
        if role == HELD:
            return is_ours or is_others
        if role == POSITION:
            return self.scene.place if is_ours else self.scene.other_place if is_others else 0
        if role in (NEXT, PREVIOUS) and not is_others:
            return self.code[
                vehicle, 1 + (stop if not is_ours else self.scene.after if role == NEXT else self.scene.before)
            ]
        return self._unknown(leaf)

    def _cell(self, cell: int) -> int:
        if not self.supports[cell].stops:  # it is a constant, or the reading on a route's return
            return self._input(self.first[cell])
        if self.supports[cell].low == self.scene.stop:
            return self.scene.time
        # A further stop's cell is taken to hold nothing up.
        return self.scene.other_time if self.supports[cell].low == self.scene.other else self.low[cell]

    def _value(self, term: int) -> int:
        if term < self.leaves and term != self.scene.cut:
            return self._leaf(term)
        # A term of memberships alone keeps its value for as long as the same stop is in the same vehicle.
        if self.stamps[term] < (self.since if self.supports[term].roles <= HELD else self.now):
            self.values[term] = self.scene.other_time if term == self.scene.cut else self._compute(term)
            self.stamps[term] = self.now
        return self.values[term]

    def _compute(self, term: int) -> int:
        """A CLAMP is not applied: a root of its own says that it never has to be."""
        op, first, count, total = self.op[term], self.first[term], self.count[term], self.param[term]
        if op <= native.CLAMP:
            for at in range(first, first + count):
                total += self._input(at)
            if op in (native.SUM, native.CLAMP):
                return total
            if op in (native.HINGE, native.ABS):
                return total if total > 0 else 0 if op == native.HINGE else -total
            if op == native.SQUARE:
                return total * total
            return total > 0 if op == native.POSITIVE else (total == 0) == (op == native.ZERO)
        if op == native.SOLVED:
            return self._cell(self.child[first])
        if op == native.COUNT_EQ:
            histogram, total = self.child[first], 0
            for at in range(self.first[histogram], self.first[histogram] + self.count[histogram]):
                total += self._input(at) == self.param[term]
            return total
        left = self._input(first)
        if op == native.LOOKUP:
            return self.tables[total + clamp(left, 0, self.tables[total - 1] - 1)]
        if op == native.ELEMENT:
            return self._input(first + 1 + clamp(left, 0, count - 2))
        if op == native.MIN:
            for at in range(first + 1, first + count):
                left = min(left, self._input(at))
            return left
        if op in (native.CELL, native.RELAXED):
            return left
        if op == native.READ:
            cell = self.child[self.cells[term] + max(left, 0)]
            is_known = left >= 0 and (self.supports[cell].stops or not self.supports[cell].roles & READING)
            return self._cell(cell) if is_known else self.low[term]
        if op not in (native.AND, native.PRODUCT, native.QUOTIENT, native.REMAINDER):
            return self._unknown(term)
        right = self._input(first + 1)
        if op == native.QUOTIENT:
            return quotient(left, right)
        return left * right if op != native.REMAINDER else left - right * quotient(left, right) if right else 0
