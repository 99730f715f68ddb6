cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.scheduling.builder cimport Builder
from esol.kernel.scheduling.list_moves cimport ListMoves
from esol.kernel.scheduling.pricing cimport Pricing
from esol.kernel.strategies.strategy cimport Strategy


cdef class ListSearch(Strategy):
    cdef object schedule
    cdef Pricing pricing
    cdef Builder builder
    cdef ListMoves moves
    cdef int64_t cost, penalty, overrun, best_cost, best_fault
    cdef int64_t[::1] best_point, best_start
    cdef double temperature, penalty_weight, overrun_weight, hottest, coldest
    cdef bint has_news, has_begun, justifies

    cpdef void resume(self)
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void step(self) noexcept nogil
    @cython.final
    cdef void _evaluate(self) noexcept nogil
    @cython.final
    @cython.locals(rise=double, odds=double, wanted=double)
    cdef bint _is_accepted(self) noexcept nogil
    @cython.final
    cdef void _accept(self) noexcept nogil
    @cython.final
    cdef void _adopt(self, object point)


cdef double _adjusted(double weight, int64_t violation) noexcept nogil
