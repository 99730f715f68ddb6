cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.scheduling.insertion cimport Insertion
from esol.kernel.scheduling.specialist cimport Specialist


cdef class IteratedGreedy(Specialist):
    cdef object shop
    cdef Insertion line
    cdef int32_t[::1] removed, turns, accepted, best
    cdef int32_t jobs, waiting, turn, idle, removals
    cdef int64_t makespan, accepted_makespan
    cdef readonly int64_t best_makespan
    cdef double temperature

    cpdef void resume(self)
    cdef void step(self) noexcept nogil
    @cython.final
    cdef void _reinsert(self) noexcept nogil
    @cython.final
    cdef void _accept_and_remove(self) noexcept nogil
