cimport cython
from libc.stdint cimport int64_t

from esol.kernel.scheduling.builder cimport Builder
from esol.kernel.scheduling.list_elites cimport ListElites
from esol.kernel.scheduling.list_moves cimport ListMoves
from esol.kernel.scheduling.merit cimport Merit
from esol.kernel.scheduling.pricing cimport Pricing
from esol.kernel.scheduling.specialist cimport Specialist


cdef class ListSearch(Specialist):
    cdef object schedule
    cdef readonly Pricing pricing
    cdef readonly ListMoves moves
    cdef Builder builder
    cdef ListElites elites
    cdef readonly int64_t cost, penalty, overrun
    cdef Merit best
    cdef int64_t[::1] best_point, best_start
    cdef int64_t length, elapsed, lead
    cdef double typical_rise, penalty_weight, overrun_weight, hottest, coldest
    cdef bint has_limits, justifies

    cpdef void resume(self)
    cdef void step(self) noexcept nogil
    @cython.final
    cdef void _evaluate(self) noexcept nogil
    @cython.final
    @cython.locals(rise=double)
    cdef bint _is_accepted(self) noexcept nogil
    @cython.final
    @cython.locals(merit=Merit)
    cdef void _accept(self) noexcept nogil
    @cython.final
    cdef void _adopt(self, object point)


cdef double _adjusted(double weight, int64_t violation) noexcept nogil
