cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph

cdef struct Gradient:
    int64_t low, high
    int32_t variable, input, next


@cython.final
cdef class Gradients:
    cdef Engine engine
    cdef Graph graph
    cdef Gradient[::1] found, offered
    cdef int64_t founds, offers, round, low, high
    cdef int64_t[::1] visited, option_low, option_high
    cdef int32_t[::1] start, end, stack, first_offer, involved
    cdef int32_t involvements, top
    cdef bint falls_only

    cpdef dict of(self, int32_t term)
    cdef void _make_room(self) noexcept with gil
    cdef inline bint _members_suffice(self, int32_t term) noexcept nogil
    @cython.locals(depth=int64_t, term=int32_t, member=int32_t)
    cdef void measure(self, int32_t top, bint falls_only) noexcept nogil
    cdef void _offer(self, int32_t variable, int32_t input, int64_t low, int64_t high) noexcept nogil
    cdef void _offer_input(self, int64_t at, int32_t input) noexcept nogil
    cdef void _offer_popcount(self, int32_t term) noexcept nogil
    cdef void _combine(self, int32_t term) noexcept nogil
    cdef inline void _include(self, int64_t value) noexcept nogil
    cdef void _sum_rule(self, int32_t term, int32_t offer) noexcept nogil
    cdef void _count_rule(self, int32_t term, int32_t offer) noexcept nogil
    cdef void _choice_rule(self, int32_t term, int32_t offer) noexcept nogil
    cdef void _arithmetic_rule(self, int32_t term) noexcept nogil
