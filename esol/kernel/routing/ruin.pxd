cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.routing.routes cimport Routes


@cython.final
cdef class Ruin:
    cdef Routes routes
    cdef RandomGenerator random
    cdef int32_t[:, ::1] neighbours
    cdef int32_t[::1] next_in_bundle, taken, moving
    cdef uint8_t[::1] is_taken, is_ruined
    cdef int32_t count
    cdef double size
    cdef bint has_kinds

    cdef void begin(self) noexcept nogil
    @cython.locals(member=int32_t)
    cdef void take(self, int32_t stop) noexcept nogil
    @cython.locals(length=int32_t, spared=int32_t, strings=int64_t, absent=int64_t)
    cdef void take_strings(self, int32_t seed) noexcept nogil
    @cython.locals(count=int32_t, spared=int32_t, first=int32_t)
    cdef void _take_string(self, int32_t stop, double longest) noexcept nogil
    cdef void take_route(self, int32_t vehicle) noexcept nogil
    cdef void take_absent(self, int32_t most) noexcept nogil
    @cython.locals(other=int32_t)
    cdef void change_vehicles(self, int32_t vehicle) noexcept nogil
    cdef void finish(self) noexcept nogil
