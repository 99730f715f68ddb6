cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from esol.presolve.routing.supports cimport Support

cdef struct Scene:
    int64_t stop, vehicle, before, after, place, time, other, other_vehicle, other_place, other_time, cut


@cython.final
cdef class Scenes:
    cdef const uint8_t[::1] op
    cdef const int32_t[::1] count, child
    cdef const int64_t[::1] param, first, coef, offset, low, tables
    cdef Support[::1] supports
    cdef int64_t[:, ::1] code
    cdef int64_t[::1] cells, values, stamps
    cdef int64_t leaves, now, since
    cdef bint is_unknown
    cdef Scene scene

    @cython.locals(result=int64_t[:, ::1], row=int64_t, column=int64_t, is_alike=bint)
    cdef object _evaluate(
        self, const int64_t[:, :] term, const int64_t[:, :] stop, const int64_t[:, :] vehicle,
        const int64_t[:, :] before, const int64_t[:, :] after, const int64_t[:, :] place, const int64_t[:, :] time,
        const int64_t[:, :] other, const int64_t[:, :] other_vehicle, const int64_t[:, :] other_place,
        const int64_t[:, :] other_time, const int64_t[:, :] cut,
    )
    cdef inline int64_t _input(self, int64_t at) noexcept
    cdef inline int64_t _unknown(self, int64_t term) noexcept
    @cython.locals(is_ours=bint, is_others=bint, stop=int64_t, vehicle=int64_t)
    cdef int64_t _leaf(self, int64_t leaf) noexcept
    cdef int64_t _cell(self, int64_t cell) noexcept
    cdef int64_t _value(self, int64_t term) noexcept
    @cython.locals(total=int64_t, left=int64_t, right=int64_t, is_known=bint)
    cdef int64_t _compute(self, int64_t term) noexcept
