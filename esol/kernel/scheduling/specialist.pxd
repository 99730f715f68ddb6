from libc.stdint cimport int64_t

from esol.kernel.strategies.strategy cimport Strategy


cdef class Specialist(Strategy):
    cdef bint has_news
    cdef int64_t quiet_until

    cpdef void run(self, int64_t work, int64_t steps)
