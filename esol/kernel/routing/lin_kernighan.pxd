cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.routing.tour cimport Tour

cdef enum:
    DEEPEST = 10  # reversals in one chain; longer chains seldom close with a gain
    NEAREST = 8


@cython.final
cdef class LinKernighan:
    cdef readonly Tour tour
    cdef RandomGenerator random
    cdef int64_t[:, ::1] costs
    cdef int32_t[:, ::1] neighbours
    cdef int32_t[::1] queue
    cdef uint8_t[::1] is_queued
    cdef int32_t head, queued, best_logged, best_depth
    cdef readonly int64_t cost
    cdef int64_t best_gain
    cdef bint is_symmetric
    cdef int32_t[10][3] chain
    cdef int32_t[4] cuts

    cdef void wake(self, int32_t node) noexcept nogil
    cdef inline bint _is_new(self, int32_t a, int32_t b, int32_t depth) noexcept nogil
    @cython.locals(tried=int32_t, chosen=int32_t, merit=int64_t, best=int64_t, total=int64_t, near=int32_t, goes_on=bint)
    cdef void _deepen(self, int32_t first, int64_t gain, int32_t depth) noexcept nogil
    cdef bint _reverse_chain(self, int32_t first) noexcept nogil
    @cython.locals(gain=int64_t, further=int64_t)
    cdef bint _exchange_parts(self, int32_t a) noexcept nogil
    @cython.locals(is_better=bint)
    cdef void descend(self, bint is_final) noexcept nogil
    @cython.locals(node=int32_t, found=int32_t, at=int32_t)
    cdef bint _draw_cuts(self) noexcept nogil
    cpdef int64_t kick(self, double allowed) noexcept nogil
