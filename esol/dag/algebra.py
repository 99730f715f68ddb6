"""Builds sums, their shapes and minima, folding what the bounds decide.

No rule here changes a value or loosens an interval, and on the set logic none tightens one: like terms are not
cancelled, because `x in S and x notin S` must keep its conflict.
"""

from collections.abc import Sequence

import numpy as np

from esol.dag.columns import Linear, alternate
from esol.dag.operators import SHAPES, Op, shape_range
from esol.dag.ragged import Array, filled, owners, peak, row_all, row_any, row_minima, row_sums, starts, zeros
from esol.dag.terms import Inputs, Terms
from esol.errors import EsolError, Span
from esol.limits import check_limit, check_time
from esol.values import LARGEST

_BYTES_FOR_A_TERM = 160  # measured at the peak of compiling, with its inputs' share
_EVEN = (Op.ABS, Op.ZERO, Op.NONZERO, Op.SQUARE)


class Algebra:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.at: Span | None = None  # what is being built, for errors
        self.scale = 1  # how many of its integers make the user's 1

    def afford(self, counts: Array) -> None:
        """Refuse a table of this many rows, if it is past a limit, before it is made."""
        check_time()
        rows = float(counts.sum(dtype=np.float64))
        check_limit("terms", rows + self.terms.size, self.at)
        check_limit("memory", (rows + self.terms.inputs / 2) * _BYTES_FOR_A_TERM / 1e6, self.at)

    def exact(self, values: Array, estimate: Array) -> Array:
        """`values`, unless they or their floating-point `estimate`, which cannot wrap, are out of range."""
        if len(values) and (np.abs(estimate).max() > 1.5 * LARGEST or peak(values) > LARGEST):
            hint = "narrow the domains, or use larger units"
            largest = "2^62" if self.scale == 1 else f"{LARGEST // self.scale:,}"
            raise EsolError(f"a value here could pass {largest}, the largest that is computed exactly", self.at, hint)
        return values

    def multiply(self, left: Array, right: Array) -> Array:
        if peak(left) * peak(right) <= LARGEST:
            product: Array = left * right
            return product
        return self.exact(left * right, left.astype(float) * right)

    def _row_sums(self, values: Array, counts: Array) -> Array:
        sums = row_sums(values, counts)
        if peak(values) * len(values) <= LARGEST:
            return sums
        return self.exact(sums, row_sums(values.astype(float), counts))

    def bounds(self, column: Linear) -> tuple[Array, Array]:
        if column.constant:
            return column.offset, column.offset
        return self.terms.bounds(column.term, column.coef, column.offset)

    def settled(self, column: Linear) -> Array | None:
        """The value of each row, if the bounds leave only one."""
        low, high = self.bounds(column)
        return low if column.constant or (low == high).all() else None

    def make(self, op: Op, counts: Array, inputs: Linear, low: Array, high: Array, param: Array | int = 0) -> Linear:
        check_time()
        param = filled(len(counts), param) if isinstance(param, int) else param
        child = inputs.term * (inputs.coef != 0)
        return Linear.of_terms(self.terms.add(op, param, Inputs(counts, child, inputs.coef, inputs.offset), low, high))

    def make_each(self, op: Op, operands: Sequence[Linear], low: Array, high: Array, param: Array | int = 0) -> Linear:
        return self.make(op, filled(len(low), len(operands)), alternate(operands), low, high, param)

    def add(self, columns: Sequence[Linear], shape: Op = Op.SUM) -> Linear:
        """A shape of the sum of the columns, row by row."""
        return self.total(filled(len(columns[0]), len(columns)), alternate(columns), shape)

    def subtract(self, left: Linear, right: Linear, shape: Op = Op.SUM) -> Linear:
        return self.add([left, right.affine(-1)], shape)

    def total(self, counts: Array, items: Linear, shape: Op = Op.SUM) -> Linear:
        """A shape of the sum of each row's items."""
        item_low, item_high = self.bounds(items)
        low = self._row_sums(item_low, counts)
        high = low if items.constant else self._row_sums(item_high, counts)
        if shape == Op.SQUARE:
            self.multiply(low, low), self.multiply(high, high)
        if items.constant:
            return Linear(SHAPES[shape](low))
        varying = item_low < item_high
        shift = row_sums(np.where(varying, items.offset, item_low), counts)
        if not varying.all():
            counts, items = row_sums(varying, counts), items.take(np.flatnonzero(varying))
        inputs = _in_order(counts, items)
        if shape == Op.SUM:
            return self._sum(inputs, shift, low, high)
        least, most = shape_range(shape, low, high)
        result = Linear(least)
        straight = (high - low == 1) | (((low >= 0) | (high <= 0)) & (shape in (Op.HINGE, Op.ABS)))
        chosen = straight & (least < most)
        if chosen.any():
            line = self._sum(inputs.of(chosen), shift[chosen], low[chosen], high[chosen])
            start = SHAPES[shape](low[chosen])
            slope = SHAPES[shape](low[chosen] + 1) - start
            result = result.put(np.flatnonzero(chosen), line.affine(slope, start - slope * low[chosen]))
        chosen = ~straight & (least < most)
        if chosen.any():
            inputs, shift = (inputs, shift) if chosen.all() else (inputs.of(chosen), shift[chosen])
            if shape in _EVEN:  # so that `x = y` and `y = x` are one term
                sign = np.sign(inputs.coef[starts(inputs.counts)])
                inputs, shift = inputs._replace(coef=inputs.coef * sign.repeat(inputs.counts)), shift * sign
            terms = self.terms.add(shape, shift, inputs, least[chosen], most[chosen])
            result = result.put(np.flatnonzero(chosen), Linear.of_terms(terms))
        return result

    def _sum(self, inputs: Inputs, shift: Array, low: Array, high: Array) -> Linear:
        check_time()
        result = Linear(shift)
        rows = np.flatnonzero(inputs.counts == 1)
        if len(rows):
            at = starts(inputs.counts)[rows]
            result = result.put(rows, Linear(shift[rows], inputs.child[at], inputs.coef[at]))
        several = inputs.counts > 1
        if several.any():
            inputs = inputs if several.all() else inputs.of(several)
            terms = self.terms.add(Op.SUM, shift[several], inputs, low[several], high[several])
            result = result.put(np.flatnonzero(several), Linear.of_terms(terms))
        return result

    def is_literal(self, column: Linear) -> Array:
        """Which rows are a bit or its negation."""
        plain = (column.coef == 1) & (column.offset == 0)
        negated = (column.coef == -1) & (column.offset == 1)
        result: Array = (self.terms.op[column.term] == Op.BIT) & (plain | negated)
        return result

    def both(self, left: Linear, right: Linear) -> Linear:
        """The product of two columns of literals."""
        return self.make_each(Op.AND, in_term_order(left, right), zeros(len(left)), filled(len(left), 1))

    def smallest(self, columns: Sequence[Linear]) -> Linear:
        """The least of the columns, row by row."""
        if len(columns) == 1:
            return columns[0]
        if len(columns) == 2 and all(self.is_literal(column).all() for column in columns):
            left, right = columns
            if (left.term != right.term).all():
                return self.both(left, right)
        return self.least(filled(len(columns[0]), len(columns)), alternate(columns))

    def greatest(self, counts: Array, items: Linear, empty: int = 0) -> Linear:
        low, high = self.bounds(items)
        if len(items) and low.min() >= 0 and high.max() <= 1:
            return self.least(counts, items.complement(), 1 - empty).complement()
        return self.least(counts, items.affine(-1), -empty).affine(-1)

    def least(self, counts: Array, items: Linear, empty: int = 0) -> Linear:
        """The least of each row's items."""
        low, high = self.bounds(items)
        floor, cap = row_minima(low, counts, empty), row_minima(high, counts, empty)
        result = Linear(cap)
        if (floor == cap).all():
            return result
        kept = low < cap.repeat(counts)
        kept &= (floor < cap).repeat(counts)
        capped = (floor < cap) & ~row_any(kept & (high == cap.repeat(counts)), counts)  # a constant sets the cap
        binary = (floor == 0) & row_all(~kept | (high == 1), counts)
        counts, items = row_sums(kept, counts), items.take(np.flatnonzero(kept)).unless(None)

        def part(chosen: Array) -> tuple[Array, Linear]:
            return np.flatnonzero(chosen), items.take(np.flatnonzero(chosen.repeat(counts)))

        alone = (counts == 1) & ~capped
        result = result.put(*part(alone))
        pairs = binary & (counts == 2) & row_all(self.is_literal(items), counts)
        at = starts(counts)[pairs]
        pairs[pairs] = items.term[at] != items.term[at + 1]
        if pairs.any():
            at = starts(counts)[pairs]
            result = result.put(np.flatnonzero(pairs), self.both(items.take(at), items.take(at + 1)))
        clauses = binary & (counts > 1) & ~pairs
        if clauses.any():  # all of k inputs are 1 when their sum is above k - 1
            rows, members = part(clauses)
            shift = filled(len(members), -1)
            shift[starts(counts[rows])] = 0
            result = result.put(rows, self.total(counts[rows], members.affine(1, shift), Op.HINGE))
        others = (counts > 0) & ~alone & ~binary
        if others.any():
            rows, members = part(others)
            result = result.put(rows, self._minimum(counts[rows], members, floor[rows], cap[rows], capped[rows]))
        return result

    def _minimum(self, counts: Array, items: Linear, floor: Array, cap: Array, capped: Array) -> Linear:
        order = np.lexsort((items.term, owners(counts)))
        at = starts(counts)[capped]
        term, coef = np.insert(items.term[order], at, 0), np.insert(items.coef[order], at, 0)
        inputs = Linear(np.insert(items.offset[order], at, cap[capped]), term, coef)
        return self.make(Op.MIN, counts + capped, inputs, floor, cap)


def in_term_order(left: Linear, right: Linear) -> tuple[Linear, Linear]:
    """Two factors, exchanged in some rows so that equal products are worded alike."""
    rows = np.flatnonzero(left.term > right.term)
    return (left.put(rows, right.take(rows)), right.put(rows, left.take(rows))) if len(rows) else (left, right)


def _in_order(counts: Array, items: Linear) -> Inputs:
    """The inputs of sums, sorted so that equal sums are worded alike."""
    child, coef = items.term, items.coef
    rank = owners(counts) << 32 | child
    if (rank[1:] < rank[:-1]).any():
        order = np.argsort(rank, kind="stable")
        child, coef = child[order], coef[order]
    return Inputs(counts, child, coef, zeros(len(child)))
