cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.moves.neighbourhood cimport Neighbourhood


cdef class ScalarMoves(Neighbourhood):
    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.final
    cdef double _assign(self, int32_t leaf, int64_t rank) noexcept nogil
    @cython.final
    @cython.locals(low=int64_t, high=int64_t)
    cdef void _bisect(self, int32_t leaf) noexcept nogil
    @cython.final
    @cython.locals(rank=int64_t)
    cdef void _sample(self, int32_t leaf, int64_t direction) noexcept nogil
