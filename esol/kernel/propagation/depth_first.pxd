cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.propagation.learner cimport Learner
from esol.kernel.propagation.records cimport Literal
from esol.kernel.propagation.relaxation cimport Relaxation

cdef enum:  # how a step ended
    SEARCHING
    FOUND
    EXHAUSTED
    STUCK


@cython.final
cdef class DepthFirst:
    cdef readonly Learner learner
    cdef Relaxation relaxation
    cdef RandomGenerator random
    cdef int32_t[::1] order
    cdef const int32_t[::1] subject, run_end, given_order
    cdef const int64_t[::1] tested, natural, given_value
    cdef const uint8_t[::1] is_wide, rule_of
    cdef readonly int64_t[::1] point
    cdef int32_t terms, cost_side
    cdef int64_t restarts, restart_at, most_learnt, aim
    cdef bint uses_relaxation, follows_conflicts, halves, is_annotated

    cdef void begin(self) noexcept nogil
    cdef void prefer_natural(self, double noise) noexcept nogil
    cdef void prefer_point(self, Engine engine) noexcept nogil
    cdef void order_as_given(self) noexcept nogil
    cdef void shuffle(self) noexcept nogil
    cdef void weigh_wide_leaves(self, double eagerness) noexcept nogil
    cdef void demand(self, int64_t cost) noexcept nogil
    cdef int32_t step(self) noexcept nogil
    cdef void _restart(self) noexcept nogil
    cdef Literal _decision(self) noexcept nogil
    @cython.locals(merit=int64_t)
    cdef int32_t _by_rule(self, int32_t cursor) noexcept nogil
    cdef Literal _toward(self, int32_t variable, int64_t value) noexcept nogil


@cython.locals(length=int64_t)
cdef int64_t luby(int64_t index) noexcept nogil
