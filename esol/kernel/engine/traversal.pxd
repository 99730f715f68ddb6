cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.conflicts cimport Part
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph

cdef struct Interval:
    int64_t low, high
    int32_t variable


cdef class Traversal:
    cdef Engine engine
    cdef Graph graph
    cdef Interval[::1] found
    cdef Part[::1] parts
    cdef int64_t found_count, part_count, round, low, high
    cdef int64_t[::1] visited
    cdef int32_t[::1] start, end, stack, first_part, involved
    cdef int32_t involved_count, top
    cdef bint falls_only

    cdef void widen(self, int32_t term, int32_t part) noexcept nogil
    cpdef dict of(self, int32_t term)
    cdef void _make_room(self) noexcept with gil
    @cython.final
    cdef bint _members_suffice(self, int32_t term) noexcept nogil
    @cython.locals(depth=int64_t, term=int32_t, member=int32_t)
    cdef void measure(self, int32_t top, bint falls_only) noexcept nogil
    @cython.final
    cdef void _add_part(
        self, int32_t variable, int32_t input, int64_t value, int64_t decrease, int64_t increase
    ) noexcept nogil
    @cython.final
    cdef void _add_interval(self, int32_t variable, int64_t at, int32_t input, int64_t low, int64_t high) noexcept nogil
    @cython.final
    @cython.locals(fall=int64_t, counts=bint)
    cdef void _add_input(self, int64_t at, int32_t input) noexcept nogil
    cdef void _add_elements(self, int32_t term) noexcept nogil
    cdef void _combine(self, int32_t term) noexcept nogil
