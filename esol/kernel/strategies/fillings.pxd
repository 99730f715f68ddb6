cimport cython
from libc.stdint cimport int32_t, int64_t

from esol.kernel.moves.orders cimport Orders


@cython.final
cdef class Fillings:
    cdef Orders orders
    cdef int32_t[::1] option_start, is_optional, digit, radix, length, leaves
    cdef int32_t[:, ::1] options, slots

    @cython.locals(rest=int32_t)
    cdef void write(self, int64_t[::1] point) noexcept nogil
    cdef bint advance(self) noexcept nogil
