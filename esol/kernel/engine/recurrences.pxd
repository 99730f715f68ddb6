cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.propagator cimport Propagator

cdef struct Visit:
    int32_t order  # CURRENT, STALE, or when the walk reached the cell
    int32_t reach  # the earliest unfinished cell that it leads to, or NONE
    int32_t cursor  # the next of its inputs to read
    int32_t caller, next_stale, next_unfinished

cdef enum:
    CURRENT = 0
    STALE = 1
    NONE = 0x7FFFFFFF


cdef class Recurrences(Propagator):
    cdef Visit[::1] visits
    cdef int32_t reached, unfinished

    cdef int64_t recur(self, int32_t term) noexcept nogil
    cdef void mark_stale(self, int32_t cell) noexcept nogil
    cdef void _solve(self, int32_t recurrence) noexcept nogil
    cdef void _open(self, int32_t cell, int32_t caller) noexcept nogil
    @cython.locals(target=int32_t, is_final=bint)
    cdef void _evaluate_from(self, int32_t cell, int32_t recurrence) noexcept nogil
    cdef void _close(self, int32_t cell) noexcept nogil
    @cython.locals(old=int64_t, following=int64_t, before=int64_t)
    cdef void _refile(self, int64_t read, int64_t target) noexcept nogil
