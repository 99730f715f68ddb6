"""Builds the terms that are not sums or minima: products, quotients, powers and choices."""

from collections.abc import Sequence

import numpy as np

from esol.dag.algebra import Algebra, in_term_order
from esol.dag.columns import Linear, Lists, Runs, alternate, join
from esol.dag.operators import Op, divide
from esol.dag.ragged import Array, filled, row_maxima, row_minima, starts


def scale(algebra: Algebra, column: Linear, factor: Array) -> Linear:
    for end in algebra.bounds(column):
        algebra.multiply(end, factor)
    return column.affine(factor)


def product(algebra: Algebra, left: Linear, right: Linear) -> Linear:
    if left.constant or right.constant:
        return scale(algebra, right, left.offset) if left.constant else scale(algebra, left, right.offset)
    (left_low, left_high), (right_low, right_high) = algebra.bounds(left), algebra.bounds(right)
    corners = [algebra.multiply(a, b) for a in (left_low, left_high) for b in (right_low, right_high)]
    fixed = np.flatnonzero(left_low == left_high)
    result = left.affine(right_low).put(fixed, right.take(fixed).affine(left_low[fixed]))
    varying = (left_low < left_high) & (right_low < right_high)
    switches = varying & _is_switch(algebra, left) & _is_switch(algebra, right)
    if switches.any():
        rows = np.flatnonzero(switches)
        sizes = [(left_low + left_high)[rows], (right_low + right_high)[rows]]
        units = [
            Linear(column.offset[rows] // size, column.term[rows], column.coef[rows] // size)
            for column, size in zip((left, right), sizes)
        ]
        result = result.put(rows, algebra.smallest(units).affine(sizes[0] * sizes[1]))
    rows = np.flatnonzero(varying & ~switches)
    if len(rows):
        low, high = np.min(corners, axis=0)[rows], np.max(corners, axis=0)[rows]
        factors = in_term_order(left.take(rows), right.take(rows))
        result = result.put(rows, algebra.make_each(Op.PRODUCT, factors, low, high))
    return result


def _is_switch(algebra: Algebra, column: Linear) -> Array:
    """Which rows are either 0 or one other value."""
    low, high = algebra.bounds(column)
    result: Array = (high - low == np.abs(column.coef)) & ((low == 0) | (high == 0))
    return result


def division(algebra: Algebra, op: Op, left: Linear, right: Linear) -> Linear:
    if left.constant and right.constant:
        return Linear(divide(op, left.offset, right.offset))
    (left_low, left_high), (right_low, right_high) = algebra.bounds(left), algebra.bounds(right)
    if op == Op.REMAINDER:
        low, high = np.minimum(right_low + 1, 0), np.maximum(right_high - 1, 0)
    else:
        divisors = [np.clip(near, right_low, right_high) for near in (right_low, -1, 0, 1, right_high)]
        corners = [divide(op, end, divisor) for end in (left_low, left_high) for divisor in divisors]
        low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    return algebra.make_each(op, [left, right], low, high)


def power(algebra: Algebra, base: Linear, exponent: Array) -> Linear:
    low, high = algebra.bounds(base)
    with np.errstate(over="ignore"):
        ends = [algebra.exact(end**exponent, end.astype(float) ** exponent) for end in (low, high)]
    if base.constant:
        return Linear(ends[0])
    result = base.affine(exponent == 1, exponent == 0)
    rows = np.flatnonzero(exponent == 2)
    if len(rows):
        result = result.put(rows, algebra.add([base.take(rows)], Op.SQUARE))
    rows = np.flatnonzero(exponent > 2)
    if len(rows):
        extremes = np.array([*ends, np.clip(0, low, high) ** exponent])[:, rows]
        terms = algebra.make_each(Op.POWER, [base.take(rows)], extremes.min(0), extremes.max(0), exponent[rows])
        result = result.put(rows, terms)
    return result


def switch(algebra: Algebra, truth: Linear, then: Linear, otherwise: Linear) -> Linear:
    """`then` where `truth` is 1, and `otherwise` where it is 0."""
    if then.constant and otherwise.constant:
        return truth.affine(then.offset - otherwise.offset, otherwise.offset)
    return select(algebra, truth, Lists(Runs(filled(len(truth), 2), alternate([otherwise, then]))))


def select(algebra: Algebra, index: Linear, options: Lists) -> Linear:
    """The option at each index, counted from 0. It is of no account where the index is out of range."""
    items, counts = options.runs.items, options.counts
    assert isinstance(items, Linear)
    index_low, index_high = algebra.bounds(index)
    result = Linear.of(len(index), 0)
    first = options.runs.first[options.ids]
    rows = np.flatnonzero((index_low == index_high) & (counts > 0))
    result = result.put(rows, items.take(first[rows] + np.clip(index_low[rows], 0, counts[rows] - 1)).unless(None))
    rows = np.flatnonzero((index_low < index_high) & (counts > 0))
    if not len(rows):
        return result
    index, options = index.take(rows).unless(None), options.take(rows)
    item_low, item_high = algebra.bounds(items)
    low = row_minima(item_low, options.runs.counts)[options.ids]
    high = row_maxima(item_high, options.runs.counts)[options.ids]
    if (item_low == item_high).all():
        return result.put(rows, _lookup(algebra, index, options, item_low, low, high))
    algebra.afford(options.counts)
    order = np.insert(options.positions() + len(rows), starts(options.counts), np.arange(len(rows)))
    inputs = join([index, items.unless(None)]).take(order)
    return result.put(rows, algebra.make(Op.ELEMENT, options.counts + 1, inputs, low, high))


def _lookup(algebra: Algebra, index: Linear, options: Lists, entries: Array, low: Array, high: Array) -> Linear:
    runs = options.runs
    tables = algebra.terms.add_table(np.insert(entries, runs.first, runs.counts)) + runs.first + 1
    tables += np.arange(len(tables))
    return algebra.make_each(Op.LOOKUP, [index], low, high, tables[options.ids])


def either(algebra: Algebra, undefined: Sequence[Linear | None]) -> Linear | None:
    """Above 0 where any of the columns is; None if that is nowhere."""
    present = [column for column in undefined if column is not None and algebra.bounds(column)[1].any()]
    if len(present) > 1:
        return algebra.add(present)
    return present[0] if present else None
