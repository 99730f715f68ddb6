cimport cython
from libc.stdint cimport int64_t

from esol.kernel.strategies.strategy cimport Strategy


cdef class Weighting(Strategy):
    cdef int64_t period, raises, idle, steps, tenure, spread
    cdef double rise

    @cython.locals(root=int64_t, part=int64_t)
    cdef void step(self) noexcept nogil
