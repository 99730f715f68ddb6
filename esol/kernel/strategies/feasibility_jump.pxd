cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.native cimport Move
from esol.kernel.strategies.strategy cimport Strategy


cdef class FeasibilityJump(Strategy):
    cdef Move[::1] jumps
    cdef int32_t[::1] hopeful
    cdef int64_t[::1] directions
    cdef uint8_t[::1] is_hopeful
    cdef int32_t hopes
    cdef int64_t raises, minima, records

    cpdef void resume(self)
    cdef void enlist_violated(self) noexcept nogil
    cdef void _enlist_candidates(self) noexcept nogil
    cdef void _evaluate(self, int32_t leaf) noexcept nogil
    @cython.locals(best=Move, delta=double, gains=int64_t)
    cdef bint _jump(self) noexcept nogil
    cdef bint escape(self) noexcept nogil
    @cython.locals(moves=int64_t)
    cdef void _guide(self) noexcept nogil
    cdef void step(self) noexcept nogil
