cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.engine cimport Engine, Mark
from esol.kernel.moves.orders cimport Orders
from esol.kernel.moves.search_state cimport SearchState
from esol.kernel.routing.insertions cimport Insertion
from esol.kernel.routing.routes cimport Routes


@cython.final
cdef class Judge:
    cdef Engine engine
    cdef SearchState state
    cdef Orders orders
    cdef Routes routes
    cdef int32_t[::1] sequence, separator, places, resting, spare_bit, spare_if_absent, tokens
    cdef int32_t[:, ::1] token, timetables
    cdef bint is_joined, holds_all, has_spares, prices_insertions
    cdef Mark mark
    cdef double weight

    cdef inline double delta(self) noexcept nogil:
        return self.engine.cost() - self.state.cost + self.weight * self.engine.weighted_violation

    @cython.locals(count=int32_t)
    cdef int32_t _spell(self, Routes routes, int32_t vehicle, int32_t count, Insertion* trial) noexcept nogil
    @cython.locals(count=int32_t)
    cdef void _write_joined(self, Routes routes) noexcept nogil
    cdef void _write_route(self, Routes routes, int32_t vehicle, Insertion* trial) noexcept nogil
    cdef void _write_times(self, Routes routes, int32_t vehicle) noexcept nogil
    cdef void _write_spare(self, int32_t stop, bint is_absent) noexcept nogil
    cdef void _write(self, Routes routes, bint is_whole) noexcept nogil
    cdef void _assign(self) noexcept nogil
    cpdef void submit(self, Routes routes) noexcept nogil
    cdef void begin(self) noexcept nogil
    cdef void stage(self) noexcept nogil
    cdef void stage_insertion(self, Insertion* trial) noexcept nogil
    cdef double price(self, Insertion* trial) noexcept nogil
    cdef void end(self, bint is_accepted) noexcept nogil
