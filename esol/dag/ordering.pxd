cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t


@cython.locals(
    first=int64_t[::1], count=int32_t[::1], child=int32_t[::1], mark=uint8_t[::1], order=int32_t[::1],
    stack=int32_t[::1], cursor=int32_t[::1], done=int64_t, depth=int64_t, term=int32_t, below=int32_t,
)
cpdef object children_first(object terms, const int32_t[:] tops, int32_t[::1] definition)


@cython.locals(start=int32_t[::1], order=int32_t[::1])
cpdef object group_by(const int32_t[:] keys, int64_t size)
