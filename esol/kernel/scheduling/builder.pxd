cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from esol.kernel.scheduling.network cimport Network
from esol.kernel.scheduling.timelines cimport Timelines

cdef struct Interval:
    int64_t low, high
    int32_t cause


@cython.final
cdef class Builder(Network):
    cdef Timelines timelines
    cdef int32_t placed, trusted, retries
    cdef int64_t work
    cdef public bint groups_cycles
    cdef readonly int64_t overrun
    cdef readonly int64_t[::1] start, floor
    cdef int64_t[::1] ceiling, pushed, excess
    cdef readonly int32_t[::1] listed
    cdef int32_t[::1] order, rank, blocker, placed_before, stack, cursor
    cdef uint8_t[::1] is_waiting, is_precedence
    cdef Interval[::1] by_rank, intervals
    cdef uint64_t[::1] ranks_used

    cdef inline void distrust(self, int32_t task) noexcept nogil:
        self.trusted = min(self.trusted, max(self.rank[task], 0))

    @cython.locals(at=int32_t, first=int32_t)
    cpdef void build(self, const int32_t[::1] priorities) noexcept nogil
    cdef void _rewind(self, int32_t count) noexcept nogil
    cdef void _retract(self, int32_t count) noexcept nogil
    @cython.locals(depth=int32_t)
    cdef int32_t _place_with_predecessors(self, int32_t task) noexcept nogil
    cdef int32_t _complete_cycles(self, int32_t rank) noexcept nogil
    @cython.locals(start=int64_t, tried=int64_t, count=int32_t)
    cdef void _place(self, int32_t task) noexcept nogil
    @cython.locals(count=int32_t, word=uint64_t)
    cdef int32_t _gather(self, int32_t task, int64_t start) noexcept nogil
    cdef int64_t _fit(self, int32_t task, int64_t start) noexcept nogil
    cdef void _occupy(self, int32_t task, int64_t times) noexcept nogil
    @cython.locals(first=int32_t)
    cdef int32_t _check(self, int32_t task) noexcept nogil
