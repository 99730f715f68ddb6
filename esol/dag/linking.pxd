cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef enum:
    UNWIRED = 0
    ADDS = 1
    ONCE = 1
    NEEDS_VALUE = 4


@cython.final
cdef class Linker:
    cdef int64_t size
    cdef const uint8_t[::1] op, role
    cdef uint8_t[::1] uses
    cdef const int64_t[::1] first, coef, offset
    cdef const int32_t[::1] count, child

    @cython.locals(uses=uint8_t)
    cdef void _count_uses(self) noexcept
    @cython.locals(start=int32_t[::1], passed=int64_t, signalled=int64_t)
    cpdef object count_links(self, const uint8_t[::1] bypassed)
    @cython.locals(passed=int64_t, signalled=int64_t, place=int32_t)
    cpdef void fill_links(
        self, const uint8_t[::1] bypassed, int32_t[::1] start, int64_t[:] coefs, int32_t[:] targets,
        int32_t[:, ::1] through, int32_t[:, ::1] signals,
    )
    @cython.locals(literals=int32_t[::1])
    cpdef object literals(self, const int32_t[::1] products)


cdef inline int32_t _bit(int32_t literal) noexcept
@cython.locals(
    start=int32_t[::1], cursor=int32_t[::1], by_partner=int32_t[::1], order=int32_t[::1], partners=int32_t[::1],
    entry=int64_t, size=int64_t,
)
cpdef object order_entries(const int32_t[::1] literals, int64_t bits)
@cython.locals(
    run_start=int32_t[::1], opens=uint8_t[::1], spare=int32_t[:, ::1],
    at=int64_t, end=int64_t, taken=int64_t, left=int64_t, runs=int64_t, last=int64_t,
)
cpdef object find_runs(int32_t[::1] order, int32_t[::1] partners, const int32_t[::1] start, int64_t degree)
@cython.locals(run=int64_t, one=uint64_t)
cpdef void fill_runs(
    const int32_t[::1] partners, const uint8_t[::1] opens, uint64_t[:] mask, uint64_t[:] invert, int32_t[:] word,
    int32_t[:] first,
) noexcept
cpdef void fill_pairs(
    const int32_t[::1] literals, const int32_t[::1] target, const int32_t[::1] factor, const int32_t[::1] order,
    int32_t[:] targets, int32_t[:] coefs,
) noexcept
