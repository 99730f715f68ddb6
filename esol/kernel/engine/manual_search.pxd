cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.conflict_heap cimport ConflictHeap
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph


@cython.final
cdef class ManualSearch:
    cdef readonly Engine engine
    cdef Graph graph
    cdef RandomGenerator random
    cdef ConflictHeap _conflicts
    cdef int64_t best_change, best_choice, ties

    cdef void _begin(self, const int32_t[:] leaves, const int64_t[:] values)
    cpdef object probe(self, const int32_t[:] leaves, const int64_t[:] values, const int32_t[:] terms)
    cpdef void apply(self, const int32_t[:] leaves, const int64_t[:] values)
    cdef int64_t _weigh(self, int64_t choice) noexcept nogil
    cdef int64_t _weigh_value(self, int32_t leaf, int64_t rank) noexcept nogil
    cpdef object best_value(self, int32_t leaf)
    cpdef object best_flip(self, const int32_t[:] bits)
    cpdef object best_swap(self, int32_t leaf, const int32_t[:] others)
