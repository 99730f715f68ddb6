cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.routing.judge cimport Judge
from esol.kernel.routing.recreate cimport Recreate
from esol.kernel.routing.routes cimport Routes
from esol.kernel.routing.ruin cimport Ruin
from esol.kernel.routing.thermostat cimport Thermostat
from esol.kernel.strategies.strategy cimport Strategy


cdef class RuinAndRecreate(Strategy):
    cdef readonly Routes routes, best
    cdef Ruin ruin
    cdef readonly Recreate recreate
    cdef Judge judge
    cdef Thermostat thermostat
    cdef object routing, offset, rival
    cdef readonly bint is_judged, gives_way
    cdef bint is_cost_exact, has_news, saves_vehicles, is_saving
    cdef double progress
    cdef int64_t asked_work, failed_turns, least_penalty
    cdef uint8_t[::1] is_other
    cdef int32_t[::1] stop_of

    cpdef void resume(self)
    cpdef void run(self, int64_t work, int64_t steps)
    cdef void step(self) noexcept nogil
    cdef void _complete(self) noexcept nogil
    cdef int32_t _stop_at_fault(self) noexcept nogil
    cdef void _ruin(self) noexcept nogil
    @cython.locals(total=int64_t)
    cdef int64_t _absences(self) noexcept nogil
    @cython.locals(is_foreseen=bint, is_accepted=bint, allowed=double, rise=double)
    cdef void _iterate(self) noexcept nogil
    cdef void _drop_route(self) noexcept nogil
    cdef void _rebuild(self) noexcept nogil
    cdef void _record(self) noexcept nogil
