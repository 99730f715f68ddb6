cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.depth_first cimport DepthFirst
from esol.kernel.propagation.rebuilding cimport Rebuilder
from esol.kernel.strategies.strategy cimport Strategy

cdef enum:  # the styles that the complete search takes in turn
    BY_RELAXATION
    AS_GIVEN
    BY_CONFLICTS
    NEAR_THE_BEST
    STYLES


cdef class Propagation(Strategy):
    cdef object model
    cdef readonly DepthFirst search
    cdef readonly Rebuilder rebuilder
    cdef int64_t turns, turn_ends, counted, stood_at, records, recorded_at
    cdef double balance, odds
    cdef readonly bint is_retired, is_infeasible

    cpdef void resume(self)
    @cython.locals(is_rebuilding=bint)
    cdef void step(self) noexcept nogil
    cdef void _add_rebuilder(self) noexcept with gil
    cdef void _idle(self) noexcept nogil
    cdef void _stand_at_best(self) noexcept nogil
    cdef void _next_style(self) noexcept nogil
    cdef void _search(self) noexcept nogil
    cdef void _rebuild(self) noexcept nogil
    cdef bint _hand_over(self, DepthFirst search) noexcept nogil
