cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.propagation.records cimport Literal
from esol.kernel.propagation.trail cimport Trail

cdef struct Watch:
    int64_t threshold  # the bound at which the watched literal fails
    int64_t other_bound  # another literal of the clause; while that holds, the clause need not be read
    int32_t other_side, clause

cdef struct WatchList:
    int32_t first, size, capacity


cdef class Clauses(Trail):
    cdef Literal[::1] literals
    cdef Watch[::1] watches
    cdef WatchList[::1] lists
    cdef uint8_t[::1] is_stale
    cdef int32_t end, given_end, learnt, watches_used

    @cython.final
    cdef void _lengthen_watches(self) noexcept with gil
    @cython.final
    cdef void _watch(self, int32_t clause, Literal literal, Literal other) noexcept nogil
    @cython.final
    cdef bint attach(self, int32_t clause) noexcept nogil
    @cython.final
    cdef bint visit_clauses(self, int32_t side, int64_t old, int64_t new) noexcept nogil
    @cython.final
    cdef int32_t _replacement(self, int32_t clause) noexcept nogil
    @cython.final
    cdef bint is_crowded(self) noexcept nogil
    @cython.final
    @cython.locals(total=double, least=double)
    cdef void forget(self, bint everything) noexcept nogil
    @cython.final
    cdef void _drop_learnt_watches(self, int32_t side) noexcept nogil
