cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.chance cimport Chance
from esol.kernel.engine cimport Engine
from esol.kernel.kinds cimport Kinds
from esol.kernel.picker cimport Picker
from esol.kernel.position cimport Position


@cython.final
cdef class PoolMoves:
    cdef Engine engine
    cdef Position position
    cdef Picker picker
    cdef Chance chance
    cdef Kinds kinds
    cdef int64_t breadth

    @cython.locals(seat=int64_t, reach=int64_t)
    cdef void explore(self, int32_t leaf, int64_t wish) noexcept nogil
    @cython.locals(barred=bint)
    cdef void _reseat(self, int32_t leaf, int32_t seat) noexcept nogil
    @cython.locals(other=int32_t, third=int32_t)
    cdef void _rearrange(self, int32_t leaf, int kind) noexcept nogil
