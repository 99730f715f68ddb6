cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.graph cimport Graph
from esol.kernel.kinds cimport Kinds
from esol.kernel.picker cimport Picker
from esol.kernel.position cimport Position


@cython.final
cdef class ScalarMoves:
    cdef Engine engine
    cdef Graph graph
    cdef Position position
    cdef Picker picker
    cdef Chance chance
    cdef Kinds kinds
    cdef const int32_t[::1] kin_start, kin_members, kin_of
    cdef int64_t breadth

    cdef void explore(self, int32_t leaf, int64_t wish) noexcept nogil
    cdef double _assign(self, int32_t leaf, int64_t rank) noexcept nogil
    @cython.locals(low=int64_t, high=int64_t)
    cdef void _bisect(self, int32_t leaf) noexcept nogil
    @cython.locals(rank=int64_t)
    cdef void _sample(self, int32_t leaf, int64_t wish) noexcept nogil
    cdef int32_t _partner(self, int32_t leaf) noexcept nogil
    @cython.locals(amount=int64_t)
    cdef void _pairs(self, int32_t leaf, int64_t wish) noexcept nogil
