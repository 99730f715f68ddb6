cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.propagation.records cimport Linear, Literal, Summand, Use
from esol.kernel.propagation.rules cimport Rules
from esol.kernel.propagation.trail cimport Event

cdef enum:  # how propagation ended
    SETTLED
    UNFINISHED
    CONTRADICTED

cdef enum:
    END = -1
    IDLE = -2


cdef class Propagator(Rules):
    cdef Linear[::1] linears
    cdef Summand[::1] summands
    cdef Use[::1] uses
    cdef int32_t[::1] use_start, following
    cdef Literal[::1] premises
    cdef int32_t[2] queue_first, queue_last
    cdef int32_t head, linear_count, premise_count
    cdef readonly bint is_refuted

    @cython.final
    cdef void _enqueue(self, int32_t constraint, bint is_slow) noexcept nogil
    @cython.final
    cdef int32_t dequeue(self) noexcept nogil
    @cython.final
    cdef int32_t propagate(self, int64_t work) noexcept nogil
    @cython.final
    cdef void _wake(self, int32_t side, int64_t rise) noexcept nogil
    @cython.final
    cdef bint _apply_linear(self, int32_t number) noexcept nogil
    @cython.final
    cdef void premise(self, Literal literal) noexcept nogil
    @cython.final
    @cython.locals(is_high=bint)
    cdef void explain(self, Event* event, int64_t needed, int32_t position) noexcept nogil
    @cython.final
    cdef void _explain_linear(self, Linear* linear, int32_t without, int64_t surplus, int32_t position) noexcept nogil
