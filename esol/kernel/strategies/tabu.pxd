cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.conflict_heap cimport ConflictHeap
from esol.kernel.strategies.strategy cimport Strategy


cdef class Tabu(Strategy):
    cdef ConflictHeap conflicts
    cdef int32_t[::1] leaf_of
    cdef int64_t[::1] resting, home
    cdef int64_t focus, patience, stale, returns, tenure, stretch, least_penalty, least_cost
    cdef double level, least_level, objective_weight
    cdef bint is_home

    cpdef void resume(self)
    cdef void _forget(self) noexcept nogil
    cdef int64_t _explore_worst(self) noexcept nogil
    @cython.locals(explored=int64_t)
    cdef int64_t _explore_all(self) noexcept nogil
    cdef void _explore_every_bit(self) noexcept nogil
    @cython.locals(conflicting=int64_t)
    cdef void step(self) noexcept nogil
    cdef void _review(self) noexcept nogil
