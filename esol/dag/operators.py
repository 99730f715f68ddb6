"""The one table of the DAG's operators. The build writes the kernel's enum from it.

A term has a parameter and inputs. An input is a view `coef * child + offset` of another term, so a negation or a
shifted variable needs no term of its own.
"""

from collections.abc import Callable
from enum import IntEnum, auto
from functools import partial
from typing import Any, Protocol

import numpy as np

from esol.dag.hashing import RowIndex
from esol.dag.ragged import Array, owners, row_minima, row_sums, spread, starts, tally, wide, zeros


class Op(IntEnum):
    """The order matters: leaves, then the shapes of a sum, then other terms whose total the kernel keeps by adding."""

    BIT = 0  # a membership, or a variable that is 0 or 1
    SCALAR = auto()  # the parameter is the table of its values, or 0 for a range
    # These apply a shape to the total, which is the parameter plus the sum of the inputs.
    SUM = auto()
    HINGE = auto()  # max(0, total)
    ABS = auto()
    ZERO = auto()  # 1 if the total is 0
    NONZERO = auto()
    POSITIVE = auto()
    SQUARE = auto()
    CLAMP = auto()  # the total, held within the term's bounds
    COUNT_EQ = auto()  # how many inputs of its one child, a HISTOGRAM, equal the parameter
    AND = auto()  # of two bits, each perhaps negated
    POPCOUNT = auto()  # over two sets, given by their first bits; the parameter is 16 * size + truth table
    HISTOGRAM = auto()  # has no value: it lists what its COUNT_EQs count
    MIN = auto()  # a maximum is the negated minimum of negations
    PRODUCT = auto()
    QUOTIENT = auto()  # 0 for a zero divisor
    REMAINDER = auto()  # likewise
    POWER = auto()
    LOOKUP = auto()  # the entry of the parameter's table at the input, counted from 0 and clamped
    ELEMENT = auto()  # the first input picks among the others, counted from 0 and clamped
    DISTINCT = auto()  # how many different values the inputs have
    ORBIT = auto()  # how many positions a walk visits, from the parameter, along the inputs; all count from 0
    # The first input. The owner of the second is deemed able to bring it to 0, as clause (f) of Definition 7 asks.
    RELAXED = auto()
    # The parts of a recurrence, which `recurrences.py` describes.
    SOLVED = auto()
    READ = auto()
    CELL = auto()
    RECURRENCE = auto()

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy would widen an array of operators to compare it with an enum, which takes twenty times as long."""
        return getattr(ufunc, method)(*[int(one) if type(one) is Op else one for one in inputs], **options)


SHAPES: dict[Op, Callable[[Array], Array]] = {
    Op.SUM: lambda total: total,
    Op.HINGE: lambda total: np.maximum(total, 0),
    Op.ABS: np.abs,
    Op.ZERO: lambda total: (total == 0).astype(np.int64),
    Op.NONZERO: lambda total: (total != 0).astype(np.int64),
    Op.POSITIVE: lambda total: (total > 0).astype(np.int64),
    Op.SQUARE: lambda total: total * total,
}


def adds_inputs(ops: Array) -> Array:
    result: Array = (ops >= Op.SUM) & (ops <= Op.CLAMP)
    return result


def shape_range(op: Op, low: Array, high: Array) -> tuple[Array, Array]:
    """The exact range of a shape over an interval: its extremes lie at the ends or at 0."""
    shape = SHAPES[op]
    first, last, middle = shape(low), shape(high), shape(np.minimum(np.maximum(low, 0), high))
    return np.minimum(np.minimum(first, last), middle), np.maximum(np.maximum(first, last), middle)


def divide(op: Op, dividend: Array, divisor: Array) -> Array:
    operation = np.floor_divide if op == Op.QUOTIENT else np.remainder
    result: Array = operation(dividend, divisor, out=np.zeros_like(dividend), where=divisor != 0)
    return result


def orbit_length(successors: list[int], position: int) -> int:
    seen = set()
    while 0 <= position < len(successors) and position not in seen:
        seen.add(position)
        position = successors[position]
    return len(seen)


class TermArrays(Protocol):
    """The part of `Terms` that values are read from."""

    param: Array
    count: Array
    low: Array
    high: Array
    child: Array
    offset: Array
    tables: Array

    def stored(self, field: str) -> Array: ...


class Batch:
    """Some terms that have one operator, with the values of their inputs."""

    def __init__(self, terms: TermArrays, values: Array, chosen: Array | slice) -> None:
        self.terms, self.values = terms, values
        self.counts, self.param, self.first = (
            terms.count[chosen],
            terms.param[chosen],
            wide(terms.stored("first")[chosen]),
        )
        self.low, self.high = terms.low[chosen], terms.high[chosen]
        if isinstance(chosen, slice):  # terms that were added together have their inputs together
            self.inputs = self.inputs_at(slice(self.first[0], self.first[-1] + self.counts[-1]))
        else:
            self.inputs = self.inputs_at(spread(self.first, self.counts))

    def inputs_at(self, at: Array | slice) -> Array:
        inputs: Array = self.values[self.terms.child[at]] * self.terms.stored("coef")[at] + self.terms.offset[at]
        return inputs

    @property
    def total(self) -> Array:
        total: Array = row_sums(self.inputs, self.counts) + self.param
        return total


def _shaped(op: Op, batch: Batch) -> Array:
    return SHAPES[op](batch.total)


def _count_equal(batch: Batch) -> Array:
    terms = batch.terms
    histogram = terms.child[batch.first]
    histograms, _ = np.unique(histogram, return_counts=True)  # without the counts, NumPy imports its masked arrays
    counts = terms.count[histograms]
    counted = batch.inputs_at(spread(terms.stored("first")[histograms], counts))
    index = RowIndex(np.stack([histograms.repeat(counts), counted]).T)
    found = index.find(np.stack([histogram, batch.param]).T)
    return np.where(found < 0, 0, np.bincount(index.inverse)[index.inverse[found]])


def _popcount(batch: Batch) -> Array:
    left, right = batch.terms.child[batch.first], batch.terms.child[batch.first + 1]
    result = zeros(len(left))
    for kind in np.unique(batch.param).tolist():
        rows, (size, truth) = np.flatnonzero(batch.param == kind), divmod(kind, 16)
        sets, which = np.unique(np.concatenate([left[rows], right[rows]]), return_inverse=True)
        packed = np.packbits(batch.values[sets[:, None] + np.arange(size)], axis=1)
        ours, theirs = packed[which[: len(rows)]], packed[which[len(rows) :]]
        sizes = [np.bitwise_count(words).sum(axis=1, dtype=np.int64) for words in (ours, theirs, ours & theirs)]
        cases = [size - sizes[0] - sizes[1] + sizes[2], sizes[1] - sizes[2], sizes[0] - sizes[2], sizes[2]]
        result[rows] = sum(count for case, count in enumerate(cases) if truth >> case & 1)
    return result


def _lookup(batch: Batch) -> Array:
    tables = batch.terms.tables
    entries: Array = tables[batch.param + np.clip(batch.inputs, 0, tables[batch.param - 1] - 1)]
    return entries


def _element(batch: Batch) -> Array:
    at = starts(batch.counts)
    chosen: Array = batch.inputs[at + 1 + np.clip(batch.inputs[at], 0, batch.counts - 2)]
    return chosen


def _distinct(batch: Batch) -> Array:
    rows = owners(batch.counts)
    return tally(rows[RowIndex(np.stack([rows, batch.inputs]).T).first], len(batch.counts))


def _orbit(batch: Batch) -> Array:
    walks = zip(np.split(batch.inputs, starts(batch.counts)[1:]), batch.param.tolist())
    return np.array([orbit_length(successors.tolist(), start) for successors, start in walks])


def _cell(batch: Batch) -> Array:
    result = batch.inputs[starts(batch.counts)]
    return np.where(result < batch.low, batch.high, np.minimum(result, batch.high))


# Each operator's value, for a batch of terms. Its range is given by whatever builds the term, where an overflow can be
# reported at its line.
VALUE: dict[Op, Callable[[Batch], Array]] = {
    **{op: partial(_shaped, op) for op in SHAPES},
    Op.CLAMP: lambda batch: np.clip(batch.total, batch.low, batch.high),
    Op.COUNT_EQ: _count_equal,
    Op.AND: lambda batch: batch.inputs[::2] * batch.inputs[1::2],
    Op.POPCOUNT: _popcount,
    Op.HISTOGRAM: lambda batch: zeros(len(batch.counts)),
    Op.MIN: lambda batch: row_minima(batch.inputs, batch.counts),
    Op.PRODUCT: lambda batch: batch.inputs[::2] * batch.inputs[1::2],
    Op.QUOTIENT: lambda batch: divide(Op.QUOTIENT, batch.inputs[::2], batch.inputs[1::2]),
    Op.REMAINDER: lambda batch: divide(Op.REMAINDER, batch.inputs[::2], batch.inputs[1::2]),
    Op.POWER: lambda batch: batch.inputs**batch.param,
    Op.LOOKUP: _lookup,
    Op.ELEMENT: _element,
    Op.DISTINCT: _distinct,
    Op.ORBIT: _orbit,
    Op.RELAXED: lambda batch: batch.inputs[::2],
    Op.SOLVED: lambda batch: batch.inputs[::2],
    Op.READ: lambda batch: batch.high,  # until its recurrence is solved
    Op.CELL: _cell,
    Op.RECURRENCE: lambda batch: zeros(len(batch.counts)),
}
