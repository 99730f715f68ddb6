cimport cython
from libc.stdint cimport int32_t, int64_t


@cython.locals(total=int64_t)
cpdef void fill_starts(const int64_t[:] counts, int64_t[::1] result) noexcept
@cython.locals(at=int64_t)
cpdef void fill_spread(const int64_t[:] first, const int64_t[:] counts, int64_t[::1] result) noexcept
@cython.locals(at=int64_t, kept=int64_t)
cpdef void reduce_rows(int how, const int64_t[:] values, const int64_t[:] counts, int64_t[::1] result)
@cython.locals(largest=int64_t, smallest=int64_t)
cpdef object peak_of(const int64_t[:] values)
cpdef void copy_nonzero(const int64_t[:] values, int64_t[::1] result) noexcept
cpdef void gather_nonzero(const int64_t[::1] values, const int64_t[:] chosen, int64_t[::1] result) noexcept
@cython.locals(
    first=int64_t[::1], count=int32_t[::1], children=int32_t[::1], coefs=int64_t[::1], offsets=int64_t[::1],
    done=int64_t,
)
cpdef void gather_inputs(
    object terms, const int64_t[:] chosen, int32_t[::1] child, int64_t[::1] coef, int64_t[::1] offset
)
@cython.locals(low=int64_t[::1], high=int64_t[::1])
cpdef void fill_bounds(
    object terms, const int32_t[:] term, const int64_t[:] coef, const int64_t[:] offset, int64_t[:, ::1] result
)
