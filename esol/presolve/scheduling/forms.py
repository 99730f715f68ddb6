"""Linear forms that keep what depends on times apart from what does not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from esol.dag.algebra import Algebra
from esol.dag.columns import Linear, join
from esol.dag.program import Program
from esol.dag.ragged import Array, filled, row_sums, spread, zeros

WIDTH = 3  # a comparison has two times, and one more place lets a term be opened before its like cancels


class Forms(NamedTuple):
    """Each row is `rest`, which no time changes, plus up to WIDTH multiples of timed terms. A spare `coef` is 0."""

    term: Array
    coef: Array
    rest: Linear
    too_wide: Array  # the rows that lost a term for want of room, and so mean nothing

    @staticmethod
    def untimed(rest: Linear) -> "Forms":
        shape = (len(rest), WIDTH)
        return Forms(np.zeros(shape, np.int32), np.zeros(shape, np.int64), rest, np.zeros(len(rest), bool))

    @staticmethod
    def joined(parts: Sequence["Forms"]) -> "Forms":
        term, coef, rests, too_wide = zip(*parts)
        return Forms(np.concatenate(term), np.concatenate(coef), join(list(rests)), np.concatenate(too_wide))

    def take(self, rows: Array) -> "Forms":
        return Forms(self.term.take(rows, 0), self.coef.take(rows, 0), self.rest.take(rows), self.too_wide[rows])

    def affine(self, factor: Array, shift: Array | int = 0) -> "Forms":
        return Forms(self.term, self.coef * factor[:, None], self.rest.affine(factor, shift), self.too_wide)


class Reader(Algebra):
    """Reads a program's terms. What it builds, in a copy of them, never depends on a time.

    A task is the number of a time. The task `origin`, which comes last, is fixed at 0.
    """

    def __init__(self, program: Program, times: Array, timed: Array) -> None:
        super().__init__(program.terms.draft())
        self.times, self.origin, self._timed = times, len(times), timed
        self.task_of = filled(program.terms.size, -1)
        self.task_of[times] = np.arange(len(times))
        self.low, self.high = np.append(self.terms.low[times], 0), np.append(self.terms.high[times], 0)

    def is_timed(self, views: Linear) -> Array:
        known = views.term < len(self._timed)
        timed: Array = self._timed[views.term * known] & known & (views.coef != 0)
        return timed

    def inputs(self, terms: Array) -> tuple[Array, Linear]:
        inputs = self.terms.inputs_of(terms)
        return inputs.counts, Linear(inputs.offset, inputs.child, inputs.coef)

    def untimed_total(self, counts: Array, items: Linear) -> Linear:
        """The sum of each row's untimed items. Offsets stay outside, so sums that differ by one share a term."""
        result = Linear(row_sums(items.offset, counts))
        varies = (items.coef != 0) & ~self.is_timed(items)
        if not varies.any():
            return result
        varying = items.take(np.flatnonzero(varies))
        total = self.total(row_sums(varies, counts), varying.affine(1, -varying.offset))
        return total.affine(1, result.offset)

    def sums(self, counts: Array, items: Linear) -> Forms:
        """The sum of each row's items."""
        forms = Forms.untimed(self.untimed_total(counts, items))
        timed = self.is_timed(items)
        widths = row_sums(timed, counts)
        rows, slots, at = (
            np.arange(len(counts)).repeat(widths),
            spread(zeros(len(counts)), widths),
            np.flatnonzero(timed),
        )
        fits = slots < WIDTH
        forms.term[rows[fits], slots[fits]] = items.term[at[fits]]
        forms.coef[rows[fits], slots[fits]] = items.coef[at[fits]]
        return forms._replace(too_wide=widths > WIDTH)

    def forms(self, views: Linear) -> Forms:
        return self.sums(filled(len(views), 1), views)

    def inside(self, terms: Array) -> Forms:
        """The sum that each term applies its shape to."""
        forms = self.sums(*self.inputs(terms))
        return forms._replace(rest=forms.rest.affine(1, self.terms.param[terms]))

    def plus(self, left: Forms, right: Forms) -> Forms:
        term, coef, too_wide = left.term.copy(), left.coef.copy(), left.too_wide | right.too_wide
        for slot in range(WIDTH):
            rows = np.flatnonzero(right.coef[:, slot])
            spare, added = coef[rows] == 0, right.term[rows, slot]
            merit = 2 * ((term[rows] == added[:, None]) & ~spare) + spare
            place = merit.argmax(axis=1)
            too_wide[rows[~merit.any(axis=1)]] = True
            term[rows, place] = added
            coef[rows, place] += right.coef[rows, slot]
        return Forms(term, coef, self.added(left.rest, right.rest), too_wide)

    def added(self, left: Linear, right: Linear) -> Linear:
        """The sum of two untimed columns."""
        if left.constant or right.constant:
            return right.affine(1, left.offset) if left.constant else left.affine(1, right.offset)
        order = np.arange(2 * len(left)).reshape(2, -1).T.ravel()
        return self.untimed_total(filled(len(left), 2), join([left, right]).take(order))

    def range_of(self, forms: Forms) -> tuple[Array, Array]:
        """In floating point, where a product cannot wrap. Only the signs matter."""
        ends = [bound[forms.term] * forms.coef.astype(float) for bound in (self.terms.low, self.terms.high)]
        low, high = self.bounds(forms.rest)
        return np.minimum(*ends) @ np.ones(WIDTH) + low, np.maximum(*ends) @ np.ones(WIDTH) + high
