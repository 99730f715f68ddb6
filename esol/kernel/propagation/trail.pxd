cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.records cimport Literal, View

cdef struct Event:  # the bound of a side rose
    int64_t bound, old
    int64_t needed  # while a conflict is analysed, as much of the bound as it rests on
    int32_t side, previous, level, cause, reason, seen

cdef struct Level:
    int32_t events, citations  # how many there were before it
    int32_t cursor  # for whoever decides

# The cause of an event, and what its `reason` then numbers.
cdef enum:
    DECIDED
    BY_CLAUSE
    BY_SUMMAND
    BY_SLACK  # a linear cannot hold, so its guard does not
    BY_OPTIONS  # a rule for a minimum
    CITED  # a list of citations


cdef class Trail:
    cdef int64_t[::1] bound, root_bound
    cdef int32_t[::1] latest
    cdef Event[::1] events
    cdef Level[::1] levels
    cdef Literal[::1] citations
    cdef Event failure
    cdef int32_t size, level, cited
    cdef bint is_full
    cdef public int64_t work

    @cython.final
    cdef inline bint holds(self, Literal literal) noexcept nogil:
        return self.bound[literal.side] >= literal.bound

    @cython.final
    cdef inline bint fails(self, Literal literal) noexcept nogil:
        return self.bound[literal.side ^ 1] > -literal.bound

    @cython.final
    cdef inline int64_t width(self, int32_t side) noexcept nogil:
        return -self.bound[side ^ 1] - self.bound[side]

    @cython.final
    cdef inline int64_t lowest(self, View view) noexcept nogil:
        return view.coef * self.bound[view.side] + view.offset

    @cython.final
    cdef inline int64_t highest(self, View view) noexcept nogil:
        return view.offset - view.coef * self.bound[view.side ^ 1]

    @cython.final
    cdef inline int64_t bound_before(self, int32_t side, int32_t position) noexcept nogil:
        cdef int32_t event = self.latest[side]
        cdef int64_t bound = self.bound[side]
        while event >= position:
            bound, event = self.events[event].old, self.events[event].previous
        return bound

    @cython.final
    cdef inline int32_t event_of(self, Literal literal) noexcept nogil:
        # Where a literal came to hold. It must hold, and not at the root.
        cdef int32_t event = self.latest[literal.side]
        while self.events[event].old >= literal.bound:
            event = self.events[event].previous
        return event

    @cython.final
    cdef bint tighten(self, Literal literal, int32_t cause, int32_t reason) noexcept nogil
    @cython.final
    cdef void decide(self, Literal literal) noexcept nogil
    @cython.final
    cdef int32_t begin_citing(self) noexcept nogil
    @cython.final
    cdef void cite(self, int32_t reason, Literal literal) noexcept nogil
    @cython.final
    cdef void settle_root(self) noexcept nogil
