cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine
from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.propagation.depth_first cimport DepthFirst
from esol.kernel.propagation.fragments cimport Fragments
from esol.kernel.propagation.learner cimport Learner

cdef enum:  # the variants of a way to choose a fragment
    LOOSE = 1
    RELAXING = 2
    VARIANTS = 4


@cython.final
cdef class Rebuilder:
    cdef Engine engine
    cdef RandomGenerator random
    cdef DepthFirst search
    cdef Learner learner
    cdef Fragments fragments
    cdef double[::1] size, success, clock
    cdef const uint8_t[::1] is_derived
    cdef int32_t arm
    cdef int64_t began_at, conflict_limit, work_limit, first_cost, gain, barren
    cdef bint is_saved, is_open
    cdef readonly int64_t rebuilds

    cdef int32_t step(self) noexcept nogil
    @cython.locals(is_loose=bint, must_improve=bint, is_free=bint)
    cdef void _open(self) noexcept nogil
    cdef void _fix(self, int32_t term) noexcept nogil
    cdef void take(self, int64_t gain) noexcept nogil
    @cython.locals(has_gained=bint)
    cdef void close(self, bint is_exhausted) noexcept nogil
