"""Every term's value, from scratch and in bulk: the recheck of what the passes and the kernel found."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.hashing import RowIndex
from esol.dag.operators import SHAPES, Op, divide, orbit_length
from esol.dag.ragged import Array, owners, row_minima, row_sums, spread, starts, tally, zeros
from esol.dag.terms import Terms


class Values:
    """The value of each term as it was grounded, when the terms `leaves` have these values."""

    def __init__(self, terms: Terms, leaves: Array, leaf_values: Array) -> None:
        self._terms = terms
        self._values = zeros(terms.size)
        self._values[leaves] = leaf_values
        for op, start, stop in terms.batches:
            self._values[start:stop] = self._batch(op, slice(start, stop))

    def of(self, column: Linear) -> Array:
        values: Array = self._values[column.term] * column.coef + column.offset
        return values

    def _inputs(self, at: Array | slice) -> Array:
        terms = self._terms
        values: Array = self._values[terms.child[at]] * terms.coef[at] + terms.offset[at]
        return values

    def _batch(self, op: Op, batch: slice) -> Array:
        terms = self._terms
        counts, param, first = terms.count[batch], terms.param[batch], terms.first[batch]
        inputs = self._inputs(slice(first[0], first[-1] + counts[-1]))
        result: Array
        match op:
            case Op.AND | Op.PRODUCT:
                result = inputs[::2] * inputs[1::2]
            case Op.QUOTIENT | Op.REMAINDER:
                result = divide(op, inputs[::2], inputs[1::2])
            case Op.POWER:
                result = inputs**param
            case Op.MIN:
                result = row_minima(inputs, counts)
            case Op.RELAXED:
                result = inputs[::2]
            case Op.LOOKUP:
                result = terms.tables[param + np.clip(inputs, 0, terms.tables[param - 1] - 1)]
            case Op.ELEMENT:
                at = starts(counts)
                result = inputs[at + 1 + np.clip(inputs[at], 0, counts - 2)]
            case Op.DISTINCT:
                rows = owners(counts)
                result = tally(rows[RowIndex(np.stack([rows, inputs]).T).first], len(counts))
            case Op.ORBIT:
                walks = zip(np.split(inputs, starts(counts)[1:]), param.tolist())
                result = np.array([orbit_length(successors.tolist(), start) for successors, start in walks])
            case Op.HISTOGRAM:
                result = zeros(len(counts))
            case Op.COUNT_EQ:
                result = self._counters(terms.child[first], param)
            case Op.POPCOUNT:
                result = self._popcounts(terms.child[first], terms.child[first + 1], param)
            case _:
                result = SHAPES[op](row_sums(inputs, counts) + param)
        return result

    def _counters(self, histogram_term: Array, value: Array) -> Array:
        histogram_terms = np.unique(histogram_term)
        counts = self._terms.count[histogram_terms]
        sources = self._inputs(spread(self._terms.first[histogram_terms], counts))
        index = RowIndex(np.stack([histogram_terms.repeat(counts), sources]).T)
        found = index.find(np.stack([histogram_term, value]).T)
        return np.where(found < 0, 0, np.bincount(index.inverse)[index.inverse[found]])

    def _popcounts(self, left: Array, right: Array, param: Array) -> Array:
        result = zeros(len(param))
        for kind in np.unique(param).tolist():
            rows, (size, truth) = np.flatnonzero(param == kind), divmod(kind, 16)
            sets, which = np.unique(np.concatenate([left[rows], right[rows]]), return_inverse=True)
            packed = np.packbits(self._values[sets[:, None] + np.arange(size)], axis=1)
            ours, theirs = packed[which[: len(rows)]], packed[which[len(rows) :]]
            sizes = [np.bitwise_count(words).sum(axis=1, dtype=np.int64) for words in (ours, theirs, ours & theirs)]
            cases = [size - sizes[0] - sizes[1] + sizes[2], sizes[1] - sizes[2], sizes[0] - sizes[2], sizes[2]]
            result[rows] = sum(count for case, count in enumerate(cases) if truth >> case & 1)
        return result
