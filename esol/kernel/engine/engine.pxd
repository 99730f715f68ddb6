cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.native cimport Signal, mask_of
from esol.kernel.engine.store cimport Node, Store

cdef struct Change:
    int64_t total, value
    int32_t term

cdef struct Mark:
    int64_t changes
    double weighted_violation

# What a run of additions writes to. As a local it stays in registers, which the engine's own fields cannot.
cdef struct Tally:
    Node* nodes
    Change* next
    double weighted_violation


@cython.final
cdef class Engine(Store):
    cdef Change[::1] trail
    cdef int64_t changes, reserve
    cdef double weighted_violation
    cdef int32_t[::1] queue, violated, violated_at
    cdef uint64_t[::1] busy_levels
    cdef int32_t pending, simulations
    cdef readonly int32_t violations
    cdef readonly int64_t penalty, work

    # Effort is counted in `work`, and never by the clock, so that a run can be repeated. A unit is a visit to one term.
    cdef inline void visit(self, int64_t terms) noexcept nogil:
        self.work += terms

    cdef inline void scan(self, int64_t items) noexcept nogil:
        # Reading consecutive items is about four times as quick.
        self.work += items >> 2

    cdef inline Mark mark(self) noexcept nogil:
        cdef Mark mark
        if self.pending:
            self.settle()
        mark.changes, mark.weighted_violation = self.changes, self.weighted_violation
        return mark

    cdef inline void undo(self, Mark mark) noexcept nogil:
        # Take back all since the mark. It must have been settled.
        cdef int64_t at, bits = self.graph.bits
        cdef Change* trail = &self.trail[0]
        cdef Node* nodes = &self.nodes[0]
        cdef Change change
        for at in range(self.changes - 1, mark.changes - 1, -1):
            change = trail[at]
            if change.term < bits:
                self.words[change.term >> 6] ^= mask_of(change.term)
            else:
                nodes[change.term].total, nodes[change.term].value = change.total, change.value
        self.visit(self.changes - mark.changes + 1)
        self.changes, self.weighted_violation = mark.changes, mark.weighted_violation

    cdef inline int64_t cost(self) noexcept nogil:
        return self.nodes[self.graph.cost].value

    cdef inline Tally _tally(self, int64_t changes) noexcept nogil:
        cdef Tally tally
        tally.nodes, tally.next, tally.weighted_violation = &self.nodes[0], &self.trail[0] + changes, self.weighted_violation
        return tally

    cdef inline void _keep(self, Tally* tally) noexcept nogil:
        self.changes, self.weighted_violation = tally.next - &self.trail[0], tally.weighted_violation

    cdef bint _is_top(self, int32_t term) noexcept nogil
    cdef void _lengthen_trail(self) noexcept with gil
    cdef inline Node* _note(self, Tally* tally, int32_t term) noexcept nogil
    cdef inline void _enqueue(self, int32_t term) noexcept nogil
    cdef inline void _add(self, Tally* tally, int32_t term, int64_t amount) noexcept nogil
    cdef inline void _announce(self, int32_t term, int64_t old, int64_t new) noexcept nogil
    cdef inline void _signal(self, Tally* tally, Signal* signal, int32_t term, int64_t old, int64_t new) noexcept nogil
    cdef void flip(self, int32_t bit) noexcept nogil
    cdef void assign(self, int32_t leaf, int64_t value) noexcept nogil
    cdef void settle(self) noexcept nogil
    @cython.locals(change=int64_t)
    cdef int64_t penalty_change(self) noexcept nogil
    cdef void _file(self, int32_t root) noexcept nogil
    cdef void commit(self) noexcept nogil
    cpdef object load(self, const int64_t[:] point)
    @cython.locals(values=int64_t[::1])
    cpdef object values(self, const int32_t[:] terms)
