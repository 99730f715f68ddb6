cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:  # as in role.py
    HELD = 1, SKIPPED = 2, SERVED = 4, NEXT = 8, PREVIOUS = 16, POSITION = 32, FIRST = 64, LAST = 128, PLACE = 256
    CLOCK = 512, READING = 1024, OTHER = 2048
    NONE = -1, MANY = -2

cdef struct Support:
    int32_t roles, low, high, stops, vehicle, clock


cdef inline int32_t _either(int32_t a, int32_t b) noexcept
cdef void _join(Support* ours, Support* theirs) noexcept

@cython.locals(
    op=uint8_t[::1], first=int64_t[::1], count=int32_t[::1], child=int32_t[::1], term=int64_t, is_pick=bint,
    is_return=bint,
)
cpdef object spread_supports(object terms, int64_t leaves, Support[::1] supports)
