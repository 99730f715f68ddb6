cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from esol.kernel.moves.neighbourhood cimport Neighbourhood


cdef class _Pairs(Neighbourhood):
    cdef const int32_t[::1] swap_class_start, swap_class_members, swap_class_of

    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.final
    cdef int32_t _partner(self, int32_t leaf) noexcept nogil
    @cython.final
    cdef void _probe(self, int32_t leaf, int64_t value, int32_t other, int64_t its_value) noexcept nogil
    cdef void _pair(self, int32_t leaf, int32_t other, int64_t direction) noexcept nogil


cdef class Trades(_Pairs):
    cdef void _pair(self, int32_t leaf, int32_t other, int64_t direction) noexcept nogil


cdef class Shifts(_Pairs):
    @cython.locals(amount=int64_t)
    cdef void _pair(self, int32_t leaf, int32_t other, int64_t direction) noexcept nogil
