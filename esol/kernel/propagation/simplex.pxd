cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:  # the other outcomes are the row that cannot be satisfied
    OPTIMAL = -1
    INTERRUPTED = -2


@cython.final
cdef class Simplex:
    cdef object matrix
    cdef double[:, ::1] tableau
    cdef double[::1] cost, reduced, ratio
    cdef readonly double[::1] low, high, value
    cdef int32_t[::1] basic, nonbasic, column_of, support
    cdef int32_t rows, columns
    cdef readonly int64_t pivots, work
    cdef int64_t refreshed_at

    cdef void _refresh(self) noexcept with gil
    cdef void _move(self, int32_t column, double value) noexcept nogil
    cpdef void set_bounds(self, int32_t variable, double low, double high) noexcept nogil
    cdef void _place(self, int32_t column) noexcept nogil
    @cython.locals(worst=double, leaving=int32_t)
    cpdef int32_t solve(self, int64_t work) noexcept nogil
    @cython.locals(best=int32_t, count=int32_t, way=double, size=double, reach=double)
    cdef int32_t _entering(self, int32_t row, double goal) noexcept nogil
    @cython.locals(count=int32_t)
    cdef void _pivot(self, int32_t row, int32_t column) noexcept nogil
