cimport cython
from libc.stdint cimport int64_t

from esol.kernel.strategies.strategy cimport Strategy


cdef class Specialist(Strategy):
    cdef bint has_news
    cdef int64_t quiet_until

    @cython.final
    cdef inline void charge(self, int64_t effort) noexcept nogil:
        # On a schedule, the engine's visit to a term takes about four times as long as a unit of a specialist's effort.
        self.engine.scan(effort)

    cpdef void run(self, int64_t work, int64_t steps)
