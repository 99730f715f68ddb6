cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.moves.neighbourhood cimport Neighbourhood


cdef class PermutationMoves(Neighbourhood):
    @cython.locals(slot=int64_t, reach=int64_t)
    cdef void explore(self, int32_t leaf, int64_t direction) noexcept nogil
    @cython.final
    @cython.locals(tabu=bint)
    cdef void _change_slot(self, int32_t leaf, int32_t slot) noexcept nogil
