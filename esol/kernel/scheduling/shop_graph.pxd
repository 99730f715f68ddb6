cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef struct Arc:
    int64_t lag
    int32_t task, visit  # the task at the other end; and the visit that it belongs to, or -1 for a precedence

# One task's turn on one machine.
cdef struct Visit:
    int64_t row  # where its gaps to the machine's other visits begin, less the machine's first visit
    int32_t task, place, first, last, arc_in, arc_out


@cython.final
cdef class ShopGraph:
    cdef int32_t tasks
    cdef readonly int64_t makespan
    cdef int64_t work
    cdef readonly int64_t[::1] head
    cdef int64_t[::1] tail, release, delivery, least_lag, gaps, estimated
    cdef int32_t[::1] in_start, out_start, sequence, order, rank, spare
    cdef Arc[::1] arcs_in, arcs_out
    cdef Visit[::1] visits
    cdef uint8_t[::1] is_marked

    cdef inline int64_t gap(self, int32_t visit, int32_t following) noexcept nogil:
        return self.gaps[self.visits[visit].row + following]

    cdef inline int32_t task_at(self, int32_t place) noexcept nogil:
        return self.visits[self.sequence[place]].task

    cdef void arrange(self, const int64_t* key) noexcept nogil
    cdef void _link(self, int32_t low, int32_t high) noexcept nogil
    @cython.locals(time=int64_t)
    cdef void update(self, int32_t low, int32_t high) noexcept nogil
    cdef inline bint _may_reach(self, int32_t task, int32_t other) noexcept nogil
    cdef bint allows(self, int32_t source, int32_t target) noexcept nogil
    @cython.locals(time=int64_t, longest=int64_t, previous=int32_t, visit=int32_t, at=int32_t)
    cdef int64_t estimate(self, int32_t source, int32_t target) noexcept nogil
    @cython.locals(marked=int32_t)
    cdef void move(self, int32_t source, int32_t target) noexcept nogil
