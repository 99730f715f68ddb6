from libc.stdint cimport int32_t, int64_t

from esol.kernel.routing.annealing cimport RuinAndRecreate
from esol.kernel.routing.lin_kernighan cimport LinKernighan


cdef class TourSearch(RuinAndRecreate):
    cdef readonly LinKernighan search
    cdef object costs
    cdef int32_t[::1] shortest
    cdef int64_t least
    cdef int32_t direction

    cdef void step(self) noexcept nogil
    cdef void _keep_shortest(self) noexcept nogil
