cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.scheduling.insertion cimport Insertion
from esol.kernel.strategies.strategy cimport Strategy


cdef class IteratedGreedy(Strategy):
    cdef object shop
    cdef Insertion line
    cdef int32_t[::1] removed, turns, accepted, best
    cdef int32_t jobs, waiting, turn, idle, removals
    cdef int64_t makespan, accepted_makespan
    cdef readonly int64_t best_makespan
    cdef double temperature
    cdef bint has_news

    cpdef void resume(self)
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void step(self) noexcept nogil
    @cython.final
    cdef void _reinsert(self) noexcept nogil
    @cython.final
    cdef void _accept_and_remove(self) noexcept nogil
