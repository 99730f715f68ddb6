cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph
from esol.kernel.engine.gradients cimport Gradients

cdef struct Share:
    int64_t amount
    int32_t variable, next


@cython.final
cdef class ConflictHeap:
    cdef Engine engine
    cdef Graph graph
    cdef Gradients gradients
    cdef RandomGenerator random
    cdef int64_t[::1] conflict, visited
    cdef Share[::1] shares
    cdef int32_t[::1] first_share, stale, stack, heap, heap_at
    cdef uint32_t[::1] tie_breaker
    cdef uint8_t[::1] is_stale
    cdef int32_t free_share, used_shares, stales, depth
    cdef int64_t round

    cpdef int64_t of(self, int32_t variable) noexcept nogil
    cpdef void forget(self) noexcept nogil
    cdef inline void _reach(self, int32_t term) noexcept nogil
    cdef void _outdate(self, int32_t root) noexcept nogil
    cdef void _reach_partners(self, int32_t bit) noexcept nogil
    cdef void _reach_parents(self, int32_t term) noexcept nogil
    cdef void notice(self) noexcept nogil
    cdef void _more_shares(self) noexcept with gil
    cpdef void refresh(self) noexcept nogil
    cdef inline bint _above(self, int32_t variable, int32_t other) noexcept nogil
    @cython.locals(at=int32_t, below=int32_t)
    cdef void _shift(self, int32_t variable, int64_t amount) noexcept nogil
    @cython.locals(best=int32_t, depth=int32_t, at=int32_t)
    cpdef int32_t worst(self, const int64_t[::1] tabu_until, int64_t now) noexcept nogil
