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


cdef class Propagator(Store):
    cdef Change[::1] trail
    cdef int64_t changes, reserve
    cdef double weighted_violation
    cdef int32_t[::1] queue
    cdef uint64_t[::1] busy_levels
    cdef int32_t pending, simulations
    cdef readonly int64_t work

    # Effort is counted in `work`, and never by the clock, so that a run can be repeated. A unit is a visit to one term.
    @cython.final
    cdef inline void visit(self, int64_t terms) noexcept nogil:
        self.work += terms

    @cython.final
    cdef inline void scan(self, int64_t items) noexcept nogil:
        # Reading consecutive items is about four times as quick.
        self.work += items >> 2

    @cython.final
    cdef inline Mark mark(self) noexcept nogil:
        cdef Mark mark
        if self.pending:
            self.settle()
        mark.changes, mark.weighted_violation = self.changes, self.weighted_violation
        return mark

    @cython.final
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

    @cython.final
    cdef inline int64_t cost(self) noexcept nogil:
        return self.nodes[self.graph.cost].value

    @cython.final
    cdef inline Tally _tally(self, int64_t changes) noexcept nogil:
        cdef Tally tally
        tally.nodes, tally.next, tally.weighted_violation = &self.nodes[0], &self.trail[0] + changes, self.weighted_violation
        return tally

    @cython.final
    cdef inline void _keep(self, Tally* tally) noexcept nogil:
        self.changes, self.weighted_violation = tally.next - &self.trail[0], tally.weighted_violation

    @cython.final
    cdef void _lengthen_trail(self) noexcept with gil
    @cython.final
    cdef inline Node* _note(self, Tally* tally, int32_t term) noexcept nogil
    @cython.final
    cdef inline void _enqueue(self, int32_t term) noexcept nogil
    @cython.final
    cdef inline void _add(self, Tally* tally, int32_t term, int64_t amount) noexcept nogil
    @cython.final
    cdef inline void _announce(self, int32_t term, int64_t old, int64_t new) noexcept nogil
    @cython.final
    cdef inline void _signal(self, Tally* tally, Signal* signal, int32_t term, int64_t old, int64_t new) noexcept nogil
    @cython.final
    cdef void flip(self, int32_t bit) noexcept nogil
    @cython.final
    cdef void assign(self, int32_t leaf, int64_t value) noexcept nogil
    @cython.final
    cdef inline void _settle_level(self, int64_t level) noexcept nogil
    @cython.final
    cdef void settle(self) noexcept nogil
    @cython.final
    cdef void set_total(self, int32_t term, int64_t total) noexcept nogil
    @cython.final
    cdef void set_value(self, int32_t term, int64_t value) noexcept nogil
    @cython.final
    cdef void wake(self, int32_t term) noexcept nogil
    @cython.final
    cdef void settle_below(self, int32_t term) noexcept nogil
