cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.random_generator cimport RandomGenerator

cdef enum:  # the ways to choose a fragment
    SCATTERED
    CONNECTED
    COSTLY
    ADJACENT
    ALIKE
    WAYS


@cython.final
cdef class Fragments:
    cdef Engine engine
    cdef Graph graph
    cdef RandomGenerator random
    cdef const int32_t[::1] cell_of, cell_start, cell_leaves, parent_start, parents
    cdef const int64_t[::1] stands_for
    cdef uint8_t[::1] is_free, is_reached
    cdef int32_t[::1] freed
    cdef int64_t[::1] distance
    cdef int32_t cells, count
    cdef int64_t work

    cdef void choose(self, int32_t way, int32_t size) noexcept nogil
    cdef void _free(self, int32_t cell) noexcept nogil
    cdef int32_t _any_cell(self) noexcept nogil
    cdef int32_t _leaf_in_use(self, int32_t cell) noexcept nogil
    cdef int32_t _below(self, int32_t term) noexcept nogil
    cdef int32_t _neighbour(self, int32_t cell) noexcept nogil
    cdef int64_t _value(self, int32_t cell) noexcept nogil
    @cython.locals(low=int64_t, high=int64_t, within=int32_t)
    cdef void _alike(self, int32_t size) noexcept nogil
    cdef void mark_reached(self) noexcept nogil
