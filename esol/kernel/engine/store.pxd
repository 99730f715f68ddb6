cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t

from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.native cimport AND

cdef struct Node:
    int64_t total  # the sum of the inputs; for a MIN the least of them, or LOWEST if that must be sought again
    int64_t value
    double weight
    int32_t link  # the next term in its queue, or IDLE
    # A direct term's value is max(total, slope * total). Any other term with a slope is weighted by its total.
    int8_t slope
    uint8_t direct, root, seen

cdef enum:
    LAST = -1
    IDLE = -2


cdef class Store:
    cdef Graph graph
    cdef readonly object bits
    cdef uint64_t[::1] words
    cdef Node[::1] nodes
    cdef int32_t[::1] first_member, next_member, previous_member, bin_of_slot
    cdef int64_t[::1] scratch
    cdef bint lacks_rule  # this code cannot raise, so `Engine.load` does

    @cython.final
    cdef inline int64_t bit(self, int32_t bit) noexcept nogil:
        return self.words[bit >> 6] >> (bit & 63) & 1

    @cython.final
    cdef inline int64_t value(self, int32_t term) noexcept nogil:
        if term < self.graph.bits:
            return self.bit(term)
        if self.graph.op[term] == AND:
            return self.literal(self.graph.first[term]) & self.literal(self.graph.first[term] + 1)
        return self.nodes[term].value

    @cython.final
    cdef inline int64_t literal(self, int64_t at) noexcept nogil:
        return self.bit(self.graph.child[at]) ^ self.graph.offset[at]

    @cython.final
    cdef inline int64_t input(self, int64_t at) noexcept nogil:
        return self.graph.coef[at] * self.value(self.graph.child[at]) + self.graph.offset[at]

    @cython.final
    cdef inline bint weighs_total(self, int32_t term) noexcept nogil:
        return self.nodes[term].slope and not self.nodes[term].direct

    cdef void evaluate(self, int32_t term) noexcept nogil
    cdef int64_t compute(self, int32_t term) noexcept nogil
    cdef int64_t recur(self, int32_t term) noexcept nogil
    @cython.locals(result=int64_t)
    cdef int64_t power(self, int64_t base, int64_t exponent) noexcept nogil
    cdef uint64_t _word_at(self, int64_t bit) noexcept nogil
    @cython.locals(counted=uint64_t, total=int64_t, done=int64_t)
    cdef int64_t _popcount(self, int32_t term) noexcept nogil
    @cython.locals(slot=uint64_t, distinct=int64_t, size=int64_t)
    cdef int64_t _distinct(self, int32_t term) noexcept nogil
    cdef int64_t _orbit(self, int32_t term) noexcept nogil
    cdef void refile(self, int32_t slot, int32_t bin) noexcept nogil
