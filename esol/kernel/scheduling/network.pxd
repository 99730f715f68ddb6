cimport cython
from libc.stdint cimport int32_t, int64_t

cdef struct Link:
    int32_t other, ahead, behind, guard, number

cdef struct Use:
    int32_t resource, begin, end, demand

cdef struct Window:
    int64_t opens, closes

# Where a task's entries lie in each list. The next task's say where they end.
cdef struct Entries:
    int32_t predecessors, successors, checked, rivals, active_end, uses, windows


cdef class Network:
    cdef int32_t tasks
    cdef int64_t sign
    cdef int64_t[::1] values
    cdef Entries[::1] entries
    cdef Link[::1] predecessors, successors, checked, rivals
    cdef Use[::1] uses
    cdef Window[::1] windows
    cdef int32_t[::1] capacities, place, owner, guarded_start, guarded

    @cython.final
    @cython.locals(border=int32_t)
    cdef void switch(self, int32_t guard) noexcept nogil
    @cython.final
    @cython.locals(low=int64_t, high=int64_t)
    cdef int64_t next_window(self, int32_t task, int64_t time) noexcept nogil
