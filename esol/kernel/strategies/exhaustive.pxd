cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.strategies.fillings cimport Fillings
from esol.kernel.strategies.strategy cimport Strategy


cdef class Exhaustive(Strategy):
    cdef int64_t[::1] point, patterns, slots
    cdef const int32_t[::1] group_bits, free
    cdef Fillings fillings

    @cython.locals(high=int64_t, pivot=int64_t)
    cdef bint _rearrange(self, int64_t[::1] values, int64_t first, int64_t used, int64_t end) noexcept nogil
    cdef void _reverse(self, int64_t[::1] values, int64_t first, int64_t end) noexcept nogil
    cdef bint _advance(self) noexcept nogil
    cdef void step(self) noexcept nogil
