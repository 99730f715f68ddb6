cimport cython
from libc.stdint cimport int64_t

from esol.kernel.strategies.strategy cimport Strategy


cdef class Annealing(Strategy):
    cdef double temperature, objective_weight, hottest, coldest, wanted
    cdef bint is_bold
    cdef int64_t length, elapsed

    cdef void _adjust(self) noexcept nogil
    @cython.locals(rise=double, odds=double)
    cdef void step(self) noexcept nogil
