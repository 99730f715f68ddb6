cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef struct Arc:
    int64_t lag
    int32_t task, visit  # the task at the other end; and the visit that it belongs to, or -1 for a precedence

# One task's turn on one machine.
cdef struct Visit:
    int64_t row  # where its gaps to the machine's other visits begin, less the machine's first visit
    int64_t extra
    int32_t task, place, first, arc_in, arc_out


@cython.final
cdef class ShopGraph:
    cdef int32_t tasks
    cdef readonly int64_t makespan, target
    cdef int64_t work, foreseen
    cdef bint is_flexible
    cdef readonly int64_t[::1] head, tail, delivery
    cdef int64_t[::1] release, least_lag, gaps, estimated, own_tail, deadline, due, extra
    cdef readonly int32_t[::1] chosen
    cdef int32_t[::1] in_start, out_start, sequence, order, rank, spare, last, twin, options, option_start
    cdef Arc[::1] arcs_in, arcs_out
    cdef Visit[::1] visits
    cdef uint8_t[::1] is_marked

    cdef inline int64_t gap(self, int32_t visit, int32_t following) noexcept nogil:
        return self.gaps[self.visits[visit].row + following]

    cdef inline int32_t task_at(self, int32_t place) noexcept nogil:
        return self.visits[self.sequence[place]].task

    cdef inline int64_t delivery_with(self, int32_t task, int64_t extra) noexcept nogil:
        return max(self.own_tail[task] + extra, self.target - min(self.deadline[task], self.due[task] - extra))

    cdef void aim(self, int64_t target) noexcept nogil
    cdef void choose(self, int32_t visit) noexcept nogil
    cdef void arrange(self, const int64_t* key) noexcept nogil
    cdef void _link(self, int32_t low, int32_t high) noexcept nogil
    @cython.locals(time=int64_t)
    cdef void update(self, int32_t low, int32_t high) noexcept nogil
    cdef inline bint _may_reach(self, int32_t task, int32_t other) noexcept nogil
    cdef bint allows(self, int32_t source, int32_t target) noexcept nogil
    @cython.locals(time=int64_t, longest=int64_t, previous=int32_t, visit=int32_t, at=int32_t)
    cdef int64_t estimate(self, int32_t source, int32_t target) noexcept nogil
    cdef void move(self, int32_t source, int32_t target) noexcept nogil
    @cython.locals(marked=int32_t)
    cdef void _reorder(self, int32_t low, int32_t high) noexcept nogil
    @cython.locals(chosen=int32_t)
    cdef int32_t best_place(self, int32_t visit) noexcept nogil
    cdef bint _fits_between(self, int32_t task, int32_t before, int32_t after) noexcept nogil
    cdef void transfer(self, int32_t visit, int32_t place) noexcept nogil
