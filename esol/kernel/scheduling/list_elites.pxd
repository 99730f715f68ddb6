cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from esol.kernel.engine.random_generator cimport RandomGenerator
from esol.kernel.scheduling.list_moves cimport ListMoves
from esol.kernel.scheduling.merit cimport Merit
from esol.kernel.scheduling.pricing cimport Pricing


@cython.final
cdef class ListElites:
    cdef ListMoves moves
    cdef Pricing pricing
    cdef RandomGenerator random
    cdef int32_t count, most
    cdef double spacing
    cdef Merit[::1] merits
    cdef int64_t[:, ::1] places, floors, choices
    cdef int64_t[::1] urgency

    cdef void save(self, Merit merit) noexcept nogil
    cdef bint _is_gathering(self, double progress) noexcept nogil
    @cython.locals(worst=int32_t, nearest=int32_t, least=int64_t, distance=int64_t)
    cdef void admit(self, double progress) noexcept nogil
    @cython.locals(one=int32_t, other=int32_t, salt=uint64_t, unit=int64_t, row=int32_t)
    cdef void restart(self, double progress) noexcept nogil
