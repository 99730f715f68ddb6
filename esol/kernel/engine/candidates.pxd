cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.graph cimport Graph

cdef struct Candidate:
    int64_t change
    int32_t term


@cython.final
cdef class Candidates:
    cdef Engine engine
    cdef Graph graph
    cdef RandomGenerator random
    cdef Candidate[::1] found
    cdef int32_t[::1] visited
    cdef int32_t count, most, round, depth

    cdef void begin(self, int32_t most) noexcept nogil
    cdef void trace_root(self, int32_t root) noexcept nogil
    @cython.locals(wanted=int32_t)
    cdef void trace(self, int32_t term, int64_t change) noexcept nogil
    @cython.locals(share=int64_t)
    cdef inline void _trace_input(self, int64_t at, int64_t change) noexcept nogil
    @cython.locals(position=int64_t, stride=int64_t, count=int64_t, enough_work=int64_t)
    cdef void _trace_inputs(self, int32_t term, int64_t change) noexcept nogil
    cdef void _trace_sum(self, int32_t term, int64_t change) noexcept nogil
    cdef void _trace_count(self, int32_t term, int64_t change) noexcept nogil
    @cython.locals(case=int64_t, effect=int64_t, element=int64_t)
    cdef void _trace_popcount(self, int32_t term, int64_t change) noexcept nogil
    cdef void _trace_other(self, int32_t term, int64_t change) noexcept nogil
