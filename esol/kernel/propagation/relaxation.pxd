cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.learner cimport Learner
from esol.kernel.propagation.records cimport Literal
from esol.kernel.propagation.simplex cimport Simplex


@cython.final
cdef class Relaxation:
    cdef Learner learner
    cdef Simplex simplex
    cdef const int32_t[::1] variables, start, column
    cdef const int64_t[::1] coef, low, high
    cdef const double[::1] row_scale, magnitude
    cdef double[::1] multiplier
    cdef int64_t[::1] combined
    cdef int64_t checked_pivots, checked_cost

    @cython.locals(way=double)
    cdef int32_t tighten(self, int64_t work) noexcept nogil
    @cython.locals(total=double, limit=int64_t, times=int64_t)
    cdef int64_t _combine(self) noexcept nogil
    cdef int32_t _side(self, int32_t column) noexcept nogil
    @cython.locals(reason=int32_t)
    cdef bint _deduce(self, int64_t slack) noexcept nogil
    cdef int32_t _cite_all(self, int64_t spare) noexcept nogil
    @cython.locals(best=double, merit=double, floor=int64_t, rounds_up=bint)
    cdef Literal branch(self, double noise) noexcept nogil
