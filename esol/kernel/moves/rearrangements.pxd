cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.moves.neighbourhood cimport Neighbourhood


cdef class _Rearrangements(Neighbourhood):
    cdef int32_t first, count  # of the members of the permutation in hand

    @cython.locals(other=int32_t)
    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    cdef int32_t _draw(self, int32_t rank) noexcept nogil
    cdef void _write(self, int32_t rank, int32_t other) noexcept nogil
    @cython.final
    cdef void _copy(self, int32_t rank, int32_t source) noexcept nogil


cdef class Cycles(_Rearrangements):
    cdef int32_t _draw(self, int32_t rank) noexcept nogil
    cdef void _write(self, int32_t rank, int32_t other) noexcept nogil


cdef class Reversals(_Rearrangements):
    cdef void _write(self, int32_t rank, int32_t other) noexcept nogil


cdef class Rotations(_Rearrangements):
    cdef void _write(self, int32_t rank, int32_t other) noexcept nogil
