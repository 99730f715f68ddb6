cimport cython
from libc.stdint cimport int64_t

from esol.kernel.engine.random_generator cimport RandomGenerator


@cython.final
cdef class Thermostat:
    cdef RandomGenerator random
    cdef double usual_rise, heat, barred
    cdef int64_t rises

    cdef double allowance(self) noexcept nogil
    @cython.locals(gain=double)
    cdef void note(self, double rise) noexcept nogil
