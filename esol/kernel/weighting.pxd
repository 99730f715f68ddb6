cimport cython
from libc.stdint cimport int64_t

from esol.kernel.strategy cimport Strategy


cdef class Weighting(Strategy):
    cdef int64_t period, raises, idle, steps
    cdef double cost_raises

    @cython.locals(root=int64_t, part=int64_t)
    cdef void step(self) noexcept nogil
    cdef void _raise_cost(self, int64_t part) noexcept nogil
