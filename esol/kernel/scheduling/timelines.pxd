cimport cython
from libc.stdint cimport int32_t, int64_t

cdef struct Segment:
    int64_t begin, load
    int32_t cause  # a task that ends where it begins, or -1

cdef struct Timeline:
    int64_t first, count, reserved_first, reserved_count


@cython.final
cdef class Timelines:
    cdef Segment[::1] segments, reserved
    cdef Timeline[::1] lines
    cdef int32_t cause
    cdef int64_t work

    cdef void clear(self) noexcept nogil
    @cython.locals(at=int64_t, half=int64_t, size=int64_t)
    cdef inline int64_t _find(self, int32_t resource, int64_t time) noexcept nogil
    cdef int64_t earliest(self, int32_t resource, int64_t begin, int64_t length, int64_t room) noexcept nogil
    cdef void take(self, int32_t resource, int64_t begin, int64_t end, int64_t demand, int32_t task) noexcept nogil
    cdef inline void _split(self, int32_t resource, int64_t at, int64_t time) noexcept nogil
    cdef inline void _merge(self, int32_t resource, int64_t at) noexcept nogil
