cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.engine.scores cimport Scores
from esol.kernel.strategies.strategy cimport Strategy


cdef class RowWeighting(Strategy):
    cdef Scores scores
    cdef double[::1] per_unit
    cdef int32_t[::1] dear, dear_at
    cdef int32_t dear_count
    cdef int64_t raises

    cpdef void resume(self)
    @cython.locals(is_dear=bint)
    cdef void _file(self, int32_t bit) noexcept nogil
    cdef bint _take(self, int64_t tenure) noexcept nogil
    @cython.locals(bit=int32_t, sample=int64_t, delta=double)
    cdef bint _save(self) noexcept nogil
    cdef void step(self) noexcept nogil
