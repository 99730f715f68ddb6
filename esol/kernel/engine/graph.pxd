cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from esol.kernel.engine.native cimport Addend, Bin, Histogram, Popcount, Pair, Run, Signal, Wires, clamp
from esol.kernel.engine.native cimport ABS, CLAMP, HINGE, NONZERO, POSITIVE, SQUARE, SUM, ZERO


@cython.final
cdef class Graph:
    cdef readonly object program
    cdef int32_t size, bits, leaves, variables, cost, depth
    cdef uint8_t[::1] op
    cdef int64_t[::1] param, first, low, high, coef, offset, tables, weight
    cdef int32_t[::1] count, child, level, owner, roots, histogram_of, slot_term
    cdef Wires[::1] wires
    cdef Addend[::1] addends
    cdef Signal[::1] signals
    cdef Run[::1] runs
    cdef Pair[::1] pairs
    cdef Popcount[::1] popcounts
    cdef Histogram[::1] histograms
    cdef Bin[::1] bins

    cdef void _measure_levels(self) noexcept nogil
    cdef int32_t search_bins(self, int32_t histogram, int64_t value) noexcept nogil
    cdef int64_t rank_of(self, int32_t leaf, int64_t value) noexcept nogil

    cdef inline int64_t shape(self, int32_t term, int64_t total) noexcept nogil:
        # The value of a term that adds its inputs.
        cdef uint8_t op = self.op[term]
        if op <= ABS:
            return max(total, total if op == SUM else 0 if op == HINGE else -total)
        if op == ZERO:
            return total == 0
        if op == NONZERO:
            return total != 0
        if op == POSITIVE:
            return total > 0
        if op == SQUARE:
            return total * total
        return clamp(total, self.low[term], self.high[term]) if op == CLAMP else total

    cdef inline int32_t bin_of(self, int32_t histogram, int64_t value) noexcept nogil:
        # The bin that counts a value, or -1.
        cdef Histogram* found = &self.histograms[histogram]
        if not found.dense:
            return self.search_bins(histogram, value)
        return found.first + (value - found.lowest) if <uint64_t> (value - found.lowest) < <uint64_t> found.size else -1

    cdef inline int64_t last_rank(self, int32_t leaf) noexcept nogil:
        # A leaf's values are ranked from 0. The very widest domain is one short, so that its size fits.
        if self.param[leaf]:
            return self.tables[self.param[leaf] - 1] - 1
        return min(<uint64_t> (self.high[leaf] - self.low[leaf]), 0x7FFFFFFFFFFFFFFEULL)

    cdef inline int64_t value_at(self, int32_t leaf, int64_t rank) noexcept nogil:
        return self.tables[self.param[leaf] + rank] if self.param[leaf] else self.low[leaf] + rank

    cdef inline bint allows(self, int32_t leaf, int64_t value) noexcept nogil:
        return self.value_at(leaf, self.rank_of(leaf, value)) == value
